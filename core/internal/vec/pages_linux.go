package vec

import "syscall"

// adviseHugePages asks for huge pages under a part of the heap, which makes its first use several
// times cheaper. It is only advice, so a refusal does not matter.
func adviseHugePages(start, size uintptr) {
	const hugePage = 2 << 20
	from, to := start&^(hugePage-1), (start+size+hugePage-1)&^(hugePage-1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}

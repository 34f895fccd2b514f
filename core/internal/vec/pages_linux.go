package vec

import (
	"sync/atomic"
	"syscall"
)

// advisedEnd is the end of the last range that was advised. It spares small vectors the call.
var advisedEnd atomic.Uintptr

// adviseHugePages asks for huge pages under a part of the heap and the page after it, which makes
// their first use several times cheaper. It is only advice, so a refusal does not matter.
func adviseHugePages(start, size uintptr) {
	const hugePage = 2 << 20
	from, to := start&^(hugePage-1), (start+size+2*hugePage-1)&^(hugePage-1)
	if last := advisedEnd.Load(); to > last || size > hugePage/8 {
		advisedEnd.Store(max(last, to))
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
	}
}

package run

import (
	"syscall"
	"unsafe"
)

// UseHugePage moves the young heap onto a huge page. A short script otherwise spends much of its
// time on faults for small ones. It is only advice, so a refusal does not matter.
func UseHugePage() {
	const hugePage, madviseCollapse = 2 << 20, 25
	// An object this large is on the heap, and at its growing end.
	page := uintptr(unsafe.Pointer(unsafe.SliceData(make([]byte, 128<<10)))) &^ (hugePage - 1)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, page, 2*hugePage, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, page, hugePage, madviseCollapse)
}

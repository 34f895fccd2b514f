package vec

import "unsafe"

const (
	lineFloats = 8
	pageLines  = 64
	// staggerFrom is the length from which the allocator starts every vector on a page boundary.
	staggerFrom = 4096
)

// New returns n zeros, aligned to 64 bytes. Long vectors start at different places within a page,
// so that the same element of many does not fall in the same set of the cache.
func New(n int) []float64 {
	if n < staggerFrom {
		room := make([]float64, n+lineFloats)
		adviseHugePages(address(room), uintptr(8*len(room)))
		skip := int(-address(room) / 8 % lineFloats)
		return room[skip : skip+n : skip+n]
	}
	room := make([]float64, n+pageLines*lineFloats)
	adviseHugePages(address(room), uintptr(8*len(room)))
	// Fibonacci hashing spreads evenly spaced addresses evenly.
	line := int(uint64(address(room)>>13) * 0x9e3779b97f4a7c15 >> 58)
	return room[line*lineFloats:][:n:n]
}

func address(x []float64) uintptr {
	return uintptr(unsafe.Pointer(unsafe.SliceData(x)))
}

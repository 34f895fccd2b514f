//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func widestBelow(lanes int) *Set {
	switch {
	case lanes <= avx2.Lanes || !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return &portable
	case lanes <= avx512.Lanes || !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ:
		return &avx2
	}
	return &avx512
}

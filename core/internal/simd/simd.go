// Package simd holds serial kernels on blocks of any length, in AVX-512, AVX2 and plain Go.
//
// The length is that of dst, or of the first input where there is no dst. dst may be one of the
// inputs, but may not overlap one in part. No argument escapes to the heap.
package simd

//go:generate go run -C ../asmgen ./simd -out ../simd/kernels_amd64.s -stubs ../simd/kernels_amd64.go -dispatch ../simd -pkg simd

import "golang.org/x/sys/cpu"

type instructionSet int

const (
	useGo instructionSet = iota
	useAVX2
	useAVX512
)

// variant is changed only by tests. GODEBUG=cpu.avx512f=off or cpu.avx2=off lowers it.
var variant = detect()

func detect() instructionSet {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return useGo
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL && x.HasBMI2:
		return useAVX512
	default:
		return useAVX2
	}
}

// Add sets dst = x + y.
func Add(dst, x, y []float64) { addBest(dst, x[:len(dst)], y[:len(dst)]) }

// Sub sets dst = x - y.
func Sub(dst, x, y []float64) { subBest(dst, x[:len(dst)], y[:len(dst)]) }

// Mul sets dst = x∘y.
func Mul(dst, x, y []float64) { mulBest(dst, x[:len(dst)], y[:len(dst)]) }

// Div sets dst = x / y.
func Div(dst, x, y []float64) { divBest(dst, x[:len(dst)], y[:len(dst)]) }

// DivShift sets dst = x / (y + shift).
func DivShift(dst, x, y []float64, shift float64) {
	divShiftBest(dst, x[:len(dst)], y[:len(dst)], shift)
}

// Affine sets dst = a x + b.
func Affine(dst, x []float64, a, b float64) { affineBest(dst, x[:len(dst)], a, b) }

// MulAffine sets dst = a x∘y + b.
func MulAffine(dst, x, y []float64, a, b float64) {
	mulAffineBest(dst, x[:len(dst)], y[:len(dst)], a, b)
}

// MulAdd sets dst = x∘y + z.
func MulAdd(dst, x, y, z []float64) { mulAddBest(dst, x[:len(dst)], y[:len(dst)], z[:len(dst)]) }

// Axpby sets dst = a x + b y.
func Axpby(dst []float64, a float64, x []float64, b float64, y []float64) {
	axpbyBest(dst, x[:len(dst)], y[:len(dst)], a, b)
}

// Sqrt sets dst = √x.
func Sqrt(dst, x []float64) { sqrtBest(dst, x[:len(dst)]) }

// Abs sets dst = |x|.
func Abs(dst, x []float64) { absBest(dst, x[:len(dst)]) }

// Sum returns Σ x.
func Sum(x []float64) float64 { return sumBest(x) }

// Dot returns x·y.
func Dot(x, y []float64) float64 { return dotBest(x, y[:len(x)]) }

// Dot3 returns Σ x w y.
func Dot3(x, w, y []float64) float64 { return dot3Best(x, w[:len(x)], y[:len(x)]) }

// MaxAbs returns the largest |x|, or NaN if any x is.
func MaxAbs(x []float64) float64 { return maxAbsBest(x) }

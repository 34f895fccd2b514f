// Package fft provides separable, real, orthonormal transforms of arrays in C order. N points give
// exactly N coefficients in the same layout, so dot products need no weights and every symbol that
// is even in each wave number is a diagonal.
//
// # One axis
//
// Lines are transformed side by side, one to each lane of a vector: 8 with AVX-512, 4 with AVX2, 1 in
// plain Go. Each lane runs a mixed-radix FFT for real data, by decimation in time, so there is no
// Hermitian half to compute or separate. With butterflies of up to 20 real or 16 complex points, the usual
// lengths take two or three passes. The first reads the array, the last writes it, and any between
// work in a tile that stays in cache. Along the contiguous axis, blocks are transposed in registers on
// their way into and out of the tile. Butterflies find their rows through tables, so digit reversal and
// the order of the slots are free.
//
// Primes up to 13 have butterflies. The product of the larger ones is done as a dense matrix while that
// is small, and otherwise the whole length goes through Bluestein's convolution. Cosines and sines are
// a Fourier transform of the same length, with its points reordered in the tables and one more pass
// that rotates the slots. Every inverse is the transpose of its forward transform.
//
// A line that has no neighbours, as in one dimension, is laid out as a matrix whose columns and rows
// are batches (split.go).
//
// # Several axes
//
// A transform in two or three dimensions sweeps memory twice: over the rows or slabs, then along the
// outermost axis in panels. Multiply sweeps it three times. Its middle sweep inverts the outermost axis,
// applies the weight in registers and transforms back, and its last adds the diagonal term as it stores.
// On arrays too large for the cache, the kernels prefetch the next slab or panel as they work.
//
// Threads share out slabs and panels whose bounds depend on the shape alone, so results are the same to
// the bit for any number of threads. They differ in round-off between instruction sets.
//
// A constant gives exact zeros in the other Fourier and cosine slots, if no prime factor exceeds 13.
// NaN and Inf spread like any other value.
//
// The package batch builds the tables for one axis, and the package kernel holds the butterflies,
// which core/internal/asmgen/fft generates.
package fft

package batch

import (
	"math"

	"saddlelab/core/internal/fft/kernel"
)

// fourier adds the passes of an orthonormal Fourier transform of the signed points, by decimation
// in time on real data, and returns the rows of its slots.
func (net *network) fourier(points []int, signs []float64) []int {
	n := len(points)
	radices := newFactorer(net.set).best(n).radices
	// Only the last pass gives the real slots their smaller norm.
	edge := func(pass int) float64 {
		if pass == len(radices)-1 {
			return math.Sqrt2 / 2
		}
		return 1
	}
	r := radices[0]
	blocks, gains := make([][]int, n/r), make([][]float64, n/r)
	for b := range blocks {
		blocks[b], gains[b] = make([]int, r), make([]float64, r, r+1)
		for j := range r {
			k := b + j*len(blocks)
			blocks[b][j], gains[b][j] = points[k], signs[k]*math.Sqrt(2/float64(n))
		}
	}
	if rough(r) > 1 {
		net.denseLeaves(blocks, gains, edge(0))
	} else {
		leaves := newStep(net.set.Real[r], r, len(blocks))
		for b := range blocks {
			blocks[b] = net.apply(leaves, blocks[b], append(gains[b], edge(0))...)
		}
		net.addPass(leaves)
	}
	for i := 1; i < len(radices); i++ {
		blocks = net.merge(blocks, radices[i], edge(i))
	}
	return blocks[0]
}

// merge adds the pass that joins the spectra of interleaved sequences, r at a time:
// X[k+mq] = Σ_j exp(2πi jq/r) exp(2πi jk/rm) X_j[k], where only k ≤ m/2 is needed.
func (net *network) merge(blocks [][]int, r int, edge float64) [][]int {
	m := len(blocks[0])
	merged := make([][]int, len(blocks)/r)
	reals, halves := newStep(net.set.Real[r], r, len(merged)), newStep(net.set.Half[r], r, len(merged))
	complexes := newStep(net.set.Complex[r], 2*r, (m-1)/2*len(merged))
	gains := make([]float64, r+1)
	for j := range r {
		gains[j] = 1
	}
	gains[r] = edge
	twiddles := make([]float64, 0, m*r)
	for k := 1; 2*k < m; k++ {
		for j := 1; j < r; j++ {
			w := Root(j*k, r*m)
			twiddles = append(twiddles, real(w), imag(w))
		}
	}
	in := make([]int, 0, 2*r)
	for b := range merged {
		merged[b] = make([]int, r*m)
		for k := 0; 2*k <= m; k++ {
			in = in[:0]
			for j := range r {
				in = append(in, frequency(blocks[b+j*len(merged)], k)...)
			}
			var out []int
			switch 2 * k {
			case 0:
				out = net.apply(reals, in, gains...)
			case m:
				out = net.apply(halves, in, gains[r:r+r%2]...)
			default:
				out = net.apply(complexes, in, twiddles[(k-1)*(2*r-2):k*(2*r-2)]...)
			}
			for f := k; len(out) > 0; f += m {
				out = out[copy(frequency(merged[b], min(f, r*m-f)), out):]
			}
		}
	}
	net.addPass(reals, complexes, halves)
	return merged
}

// denseLeaves transforms blocks of any odd length p by folding each into its even and odd parts,
// and multiplying those by matrices of cosines and of sines.
func (net *network) denseLeaves(blocks [][]int, gains [][]float64, edge float64) {
	p := len(blocks[0])
	h := p / 2
	roots := make([]complex128, p)
	for k := range roots {
		roots[k] = Root(k, p)
	}
	// Slot 0 needs the factor edge. To keep the matrix symmetric, point 0 is divided by it first.
	cosines := packMatrix(h+1, func(j, k int) float64 {
		if j == 0 && k == 0 {
			return edge * edge
		}
		if j == 0 || k == 0 {
			return edge
		}
		return real(roots[j*k%p])
	})
	sines := packMatrix(h, func(j, k int) float64 { return imag(roots[(j+1)*(k+1)%p]) })
	firsts, pairs := newStep(net.set.Real[1], 1, len(blocks)), newStep(net.set.Real[2], 2, h*len(blocks))
	var products []*step
	for b, x := range blocks {
		even := &step{matrix: cosines, in: []int{x[0]}, out: []int{net.newRow()}}
		odd := &step{matrix: sines}
		net.apply(firsts, x[:1], gains[b][0], 1/edge)
		blocks[b] = []int{even.out[0]}
		for j := 1; j <= h; j++ {
			net.apply(pairs, []int{x[j], x[p-j]}, gains[b][j], gains[b][p-j], 1)
			c, s := net.newRow(), net.newRow()
			even.in, even.out = append(even.in, x[j]), append(even.out, c)
			odd.in, odd.out = append(odd.in, x[p-j]), append(odd.out, s)
			blocks[b] = append(blocks[b], c, s)
		}
		products = append(products, even, odd)
	}
	net.addPass(firsts, pairs)
	net.addPass(products...)
}

func packMatrix(size int, entry func(j, k int) float64) []float64 {
	packed := make([]float64, 0, size*(size+kernel.DenseRows))
	for _, first := range tiling(size, kernel.DenseRows) {
		for j := range size {
			for k := range kernel.DenseRows {
				packed = append(packed, entry(j, first+k))
			}
		}
	}
	return packed
}

// tiling returns the starts of blocks that cover n ≥ size items; the last may overlap the one before.
func tiling(n, size int) []int {
	starts := make([]int, 0, n/size+1)
	for first := 0; first < n; first += size {
		starts = append(starts, min(first, n-size))
	}
	return starts
}

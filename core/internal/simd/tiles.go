package simd

// The tile of products that fits in the registers.
const gramRows, gramColumns = 3, 4

// MixRows is the most outputs that Mix takes.
const MixRows = 4

// AddGram adds left[i][from:to]·right[j][from:to] to out[i*len(right)+j].
// With upper, entries below the diagonal may be left out.
func AddGram(out []float64, left, right [][]float64, from, to int, upper bool) {
	checkRange(left, from, to)
	checkRange(right, from, to)
	stride := len(right)
	out = out[:len(left)*stride]
	for i := 0; i < len(left); i += gramRows {
		rows := left[i:min(i+gramRows, len(left))]
		j := 0
		if upper {
			j = i
		}
		for ; j < stride; j += gramColumns {
			gramTileBest(out[i*stride+j:], stride, rows, right[j:min(j+gramColumns, stride)], from, to-from)
		}
	}
}

// Mix sets dst[i][from:to] = Σ_j coef[j*len(dst)+i] src[j][from:to], for 1 to MixRows outputs.
// A vector may be in both dst and src.
func Mix(dst, src [][]float64, coef []float64, from, to int) {
	if len(dst) == 0 || len(dst) > MixRows {
		panic("simd: wrong number of outputs")
	}
	checkRange(dst, from, to)
	checkRange(src, from, to)
	if len(src) > 0 {
		mixBest(dst, src, coef[:len(dst)*len(src)], from, to-from)
		return
	}
	for _, v := range dst {
		clear(v[from:to])
	}
}

// checkRange makes the bounds checks that the assembly does not.
func checkRange(vectors [][]float64, from, to int) {
	for _, v := range vectors {
		_ = v[from:to:len(v)]
	}
}

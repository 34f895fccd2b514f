package simd

import "math"

// portableBlock is the length of the buffers on the stack.
const portableBlock = 128

func addGo(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] + y[i]
	}
}

func subGo(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] - y[i]
	}
}

func mulGo(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

func divGo(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] / y[i]
	}
}

func divShiftGo(dst, x, y []float64, a float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = x[i] / (y[i] + a)
	}
}

func sqrtGo(dst, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = math.Sqrt(x[i])
	}
}

func absGo(dst, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = math.Abs(x[i])
	}
}

func affineGo(dst, x []float64, a, b float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] = a*x[i] + b
	}
}

func mulAddGo(dst, x, y, z []float64) {
	x, y, z = x[:len(dst)], y[:len(dst)], z[:len(dst)]
	for i := range dst {
		dst[i] = x[i]*y[i] + z[i]
	}
}

func mulAffineGo(dst, x, y []float64, a, b float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = a*x[i]*y[i] + b
	}
}

func axpbyGo(dst, x, y []float64, a, b float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

// The sums keep four totals, so that each addition need not wait for the last.

func sumGo(x []float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4; x = x[4:] {
		a, b, c, d = a+x[0], b+x[1], c+x[2], d+x[3]
	}
	for _, v := range x {
		a += v
	}
	return (a + b) + (c + d)
}

func dotGo(x, y []float64) float64 {
	var a, b, c, d float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		a, b, c, d = a+x[0]*y[0], b+x[1]*y[1], c+x[2]*y[2], d+x[3]*y[3]
	}
	for i, v := range x {
		a += v * y[i]
	}
	return (a + b) + (c + d)
}

func dot3Go(x, y, z []float64) float64 {
	var product [portableBlock]float64
	total := 0.0
	for from := 0; from < len(x); from += portableBlock {
		part := product[:min(portableBlock, len(x)-from)]
		mulGo(part, x[from:], y[from:])
		total += dotGo(part, z[from:])
	}
	return total
}

// maxAbsGo compares magnitudes as integers, by which NaN exceeds infinity.
func maxAbsGo(x []float64) float64 {
	var largest uint64
	for _, v := range x {
		largest = max(largest, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(largest >> 1)
}

func gramTileGo(out []float64, stride int, left, right [][]float64, from, count int) {
	for i, l := range left {
		for j, r := range right {
			out[i*stride+j] += dotGo(l[from:from+count], r[from:])
		}
	}
}

func mixGo(dst, src [][]float64, coef []float64, from, count int) {
	var totals [MixRows][portableBlock]float64
	for end := from + count; from < end; from += portableBlock {
		n := min(portableBlock, end-from)
		for i := range dst {
			total := totals[i][:n]
			clear(total)
			for j, source := range src {
				c := coef[j*len(dst)+i]
				for k, v := range source[from:][:n] {
					total[k] += c * v
				}
			}
		}
		for i, v := range dst {
			copy(v[from:], totals[i][:n])
		}
	}
}

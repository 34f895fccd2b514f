package kernel

import "unsafe"

// group returns the start of a group of one line; those never overlap.
func (v *View) group(g int) unsafe.Pointer { return unsafe.Add(v.base, g*v.step) }

func at(group unsafe.Pointer, offset uint32) *float64 {
	return (*float64)(unsafe.Add(group, 8*uintptr(offset)))
}

func portableDense(s *Step, src, dst, _ *View, _ *Queue) {
	for b := range s.Count {
		index := s.Index[b*(s.Terms+DenseRows):]
		coef := s.Coef[b*s.Terms*DenseRows:]
		for g := range src.Groups {
			x, y := src.group(g), dst.group(g)
			var y0, y1, y2, y3, y4, y5, y6, y7 float64
			for j, offset := range index[:s.Terms] {
				v, c := *at(x, offset), (*[DenseRows]float64)(coef[j*DenseRows:])
				y0, y1, y2, y3 = y0+c[0]*v, y1+c[1]*v, y2+c[2]*v, y3+c[3]*v
				y4, y5, y6, y7 = y4+c[4]*v, y5+c[5]*v, y6+c[6]*v, y7+c[7]*v
			}
			for k, v := range [DenseRows]float64{y0, y1, y2, y3, y4, y5, y6, y7} {
				*at(y, index[s.Terms+k]) = v
			}
		}
	}
}

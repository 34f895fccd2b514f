package flow

import (
	"math"
	"math/rand/v2"

	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
)

const (
	// The roughness of a step is the size of its correction over that of its prediction. Steps are
	// chosen for a mean of targetRoughness, and one that exceeds unstableRoughness is divided.
	targetRoughness   = 0.06
	unstableRoughness = 0.5
	// noisyRefresh is the number of steps on one Hessian diagonal and one step length.
	noisyRefresh = 16
	// A part that still leaves the domain after reflectDepth divisions draws new noise, up to
	// redrawLimit times: the edge of the domain reflects.
	reflectDepth = 6
	redrawLimit  = 20
	deepestPart  = 60
)

// noiseState is the memory of a flow with noise.
type noiseState struct {
	// Draws counts the vectors of normal numbers drawn. With the seed, it is the generator's state.
	Draws uint64
	// Parts are what remains of the step in progress, last first. The step ends at time End.
	Parts []part
	End   float64
	// Roughness is a running mean for each unit of step length, and Age counts steps since the last refresh.
	Roughness    float64
	Age, Redraws int
}

// part is an interval whose noise has been drawn.
type part struct {
	H      float64
	Depth  int
	Normal []float64
}

// tryNoisy tries the next part of a step with noise, and reports as tryDescent does.
//
// The length of a step never depends on its own noise, and a step that fails is halved along
// the same Brownian path: throwing the noise away would bias the statistics.
func (f *flow) tryNoisy() (complete, stuck bool) {
	s := &f.Noise
	if len(s.Parts) == 0 {
		f.beginNoisyStep()
	}
	next := &s.Parts[len(s.Parts)-1]
	step := f.noisyStep(next.H, next.Normal)
	roughness := step.error / (step.distance + errorFloor*f.Size)
	switch {
	case step.error == 0 || roughness <= unstableRoughness:
		f.accept(step.distance)
		f.Now += next.H
		if step.error > 0 {
			memory := float64(min(f.Steps+1, 4*noisyRefresh))
			s.Roughness += (roughness/next.H - s.Roughness) * math.Ldexp(1, -next.Depth) / memory
		}
		s.Parts, s.Redraws = s.Parts[:len(s.Parts)-1], 0
		if len(s.Parts) == 0 {
			f.Now = s.End
			return true, false
		}
	case math.IsNaN(roughness) && next.Depth >= reflectDepth && s.Redraws < redrawLimit:
		s.Redraws++
		f.draw(next.Normal)
	case next.Depth == deepestPart:
		return false, true
	default:
		f.halvePart()
	}
	return false, false
}

func (f *flow) beginNoisyStep() {
	s := &f.Noise
	if s.Age%noisyRefresh == 0 || s.Age < 4 {
		if f.Moved > 0 {
			f.refresh()
		}
		if f.Dt > 0 {
			f.H = f.Dt
		} else if h := f.noisyLength(); h < f.H/1.25 || h > f.H*1.25 {
			f.H = min(h, 2*f.H)
		}
	}
	s.Age++
	first := f.pushPart()
	first.H, s.End = f.fit(f.H)
	first.Depth = 0
	f.draw(first.Normal)
}

// noisyLength returns a step that resolves the soft modes, keeps the mean roughness on target, and
// keeps small in every coordinate the response to the curvature that the diagonal leaves out.
func (f *flow) noisyLength() float64 {
	const response = 0.1
	rate := max(f.softRate()/0.25, f.Noise.Roughness/targetRoughness, 100/f.Time)
	for i, d := range f.Curvature.Diagonal {
		rate = max(rate, f.mobility[i]*(f.Curvature.Spread/response-d))
	}
	return 1 / rate
}

// pushPart adds a part, reusing the vector of an earlier one.
func (f *flow) pushPart() *part {
	s := &f.Noise
	if n := len(s.Parts); n < cap(s.Parts) {
		s.Parts = s.Parts[:n+1]
	} else {
		s.Parts = append(s.Parts, part{})
	}
	added := &s.Parts[len(s.Parts)-1]
	if added.Normal == nil {
		added.Normal = vec.New(len(f.X))
	}
	return added
}

// halvePart splits the next part by a Brownian bridge.
func (f *flow) halvePart() {
	early := f.pushPart()
	late := &f.Noise.Parts[len(f.Noise.Parts)-2]
	late.H, late.Depth = late.H/2, late.Depth+1
	early.H, early.Depth = late.H, late.Depth
	f.draw(early.Normal)
	const half = math.Sqrt2 / 2
	both := [][]float64{late.Normal, early.Normal}
	vec.Combine(both, both, []float64{half, -half, half, half})
	if f.Moved > 0 {
		f.refresh()
	}
}

// draw fills dst with normal numbers. Each block has a stream of its own, so that neither the
// threads nor a restart change them.
func (f *flow) draw(dst []float64) {
	f.Noise.Draws++
	key := scramble(scramble(f.Seed) + f.Noise.Draws)
	eachBlock(len(dst), func(from, to int) {
		stream := rand.New(rand.NewPCG(key, scramble(key+uint64(from))))
		for i := from; i < to; i++ {
			dst[i] = stream.NormFloat64()
		}
	})
}

// scramble is SplitMix64's output function: near inputs give unrelated outputs.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// noisyStep predicts with the exact Ornstein-Uhlenbeck step of the diagonal, whose variance is
// 2 T h M φ₁(2z), and corrects with h M φ₂(z) times the force that the diagonal does not explain.
// The attempt holds the sizes of the two.
func (f *flow) noisyStep(h float64, normal []float64) attempt {
	w := f.weightsFor(h, 3, func(w [][]float64, from, to int) {
		for i := from; i < to; i++ {
			hm := h * f.mobility[i]
			exp, phi1, phi2, _ := phi(-hm * f.Curvature.Diagonal[i])
			w[0][i], w[1][i], w[2][i] = -hm*phi1, math.Sqrt(f.Temperature*hm*phi1*(1+exp)), hm*phi2
		}
		for _, i := range f.space.Frozen {
			if from <= i && i < to {
				w[1][i] = 0
			}
		}
	})
	v := f.vectors(3)
	move, correction, room := v[0], v[1], v[2]
	eachBlock(len(move), func(a, b int) {
		simd.Mul(move[a:b], w[1][a:], normal[a:])
		simd.MulAdd(move[a:b], w[0][a:], f.g[a:], move[a:])
	})
	f.conserve(move, w[0], room)
	vec.Axpby(f.trial, 1, f.X, 1, move)
	f.gradient(correction, f.trial)
	eachBlock(len(move), func(a, b int) {
		f.unexplained(correction, correction, move, a, b)
		simd.Mul(correction[a:b], correction[a:], w[2][a:])
	})
	f.conserve(correction, w[2], room)
	vec.Axpy(f.trial, 1, correction)
	if f.trialEnergy = f.evaluate(f.trialG, f.trial); math.IsNaN(f.trialEnergy) {
		return failed
	}
	return attempt{vec.Norm(move), vec.Norm(correction)}
}

// conserve adds to a move the response, through weight, to the force that keeps each conserved
// direction fixed. Unlike a plain projection, this leaves the diagonal's Gibbs distribution exact.
func (f *flow) conserve(move, weight, room []float64) {
	for _, c := range f.space.Conserved {
		vec.Mul(room, weight, c)
		vec.Axpy(move, -vec.Dot(c, move)/vec.Dot(c, room), room)
	}
}

package search

import (
	"errors"
	"math"
	"slices"

	"saddlelab/core/internal/eigen"
	"saddlelab/core/internal/vec"
)

const (
	// modeBytes bounds the memory that the modes of one result may take.
	modeBytes = 8 << 30
	// maxNeutral is the number of zero modes past which counting stops.
	maxNeutral = 256
)

// maxVectors is the number of modes that fit in modeBytes.
func (r *run) maxVectors() int {
	return max(8, modeBytes/(8*r.space.Dim))
}

// countRequest says how much of the spectrum is wanted.
type countRequest struct {
	// guesses are approximate low modes; they are copied.
	guesses         [][]float64
	count, maxIndex int
	// excusable is the curvature of a translation that may be put down to the residual.
	excusable float64
	// extra raises count and maxIndex to make up for modes that turn out to be neutral.
	extra int
}

// countModes returns the spectrum of the projected L² Hessian at the current state. Its index
// and zero modes hold for every metric, by Sylvester's law of inertia.
func (r *run) countModes(request countRequest) (Spectrum, error) {
	for {
		raw, err := r.solveModes(request)
		if err != nil || request.excusable > 0 {
			return raw, err
		}
		s := r.audit(raw, true)
		lost := len(raw.Eigenvalues) - len(s.Eigenvalues)
		short := len(s.Eigenvalues) < max(s.Index+1, request.count) && s.ZeroModes+len(s.Eigenvalues) < r.space.Free()
		if lost <= request.extra || !short || s.Index > request.maxIndex {
			return s, nil
		}
		// The audit has found modes neutral that had used up the count.
		request.extra = lost
		request.count = max(request.count, s.Index+1)
		r.release(s)
	}
}

// solveModes returns the spectrum as the threshold divides it.
func (r *run) solveModes(request countRequest) (Spectrum, error) {
	request.count += request.extra
	request.maxIndex += request.extra
	if r.hessianIsDiagonal() {
		return r.diagonalSpectrum(nil, request), nil
	}
	s := Spectrum{ZeroThreshold: r.zeroThreshold()}
	var guesses [][]float64
	s.Neutral, s.NeutralValues, guesses = r.sortTranslations(request.excusable)
	found, err := r.plain.Census(eigen.Request{
		Held: s.Neutral, Guesses: append(r.copies(request.guesses), guesses...),
		Zero: s.ZeroThreshold, Count: request.count, MaxNegative: request.maxIndex,
		MaxVectors: min(r.maxVectors(), max(request.maxIndex, request.count)+maxNeutral),
	})
	if err != nil && !errors.Is(err, eigen.ErrNotFinite) {
		return s, err
	}
	for i, value := range found.Values {
		if math.Abs(value) <= s.ZeroThreshold {
			s.Neutral, s.NeutralValues = append(s.Neutral, found.Vectors[i]), append(s.NeutralValues, value)
			continue
		}
		if value < 0 {
			s.Index++
		}
		s.Eigenvalues, s.Modes = append(s.Eigenvalues, value), append(s.Modes, found.Vectors[i])
	}
	s.ZeroModes, s.Complete = len(s.Neutral), found.Complete
	return s, nil
}

// inMetric replaces the L² eigenpairs of s by those of the metric.
func (r *run) inMetric(s Spectrum, request countRequest) (Spectrum, error) {
	if r.space.Mobility == nil || len(s.Modes) == 0 {
		return s, nil
	}
	if r.hessianIsDiagonal() {
		read := r.diagonalSpectrum(r.space.Mobility, request)
		if read.Index == s.Index && read.ZeroModes == s.ZeroModes {
			r.release(s)
			return read, nil
		}
		r.release(read)
	}
	m := r.newMetric()
	held := r.copies(s.Neutral)
	defer r.pool.Put(held...)
	m.enterBasis(held)
	// The positive modes differ too much between metrics to be worth refining.
	negative := min(s.Index, len(s.Modes))
	r.pool.Put(s.Modes[negative:]...)
	m.enter(s.Modes[:negative]...)
	wanted := len(s.Modes)
	if s.Complete {
		wanted = min(wanted, max(s.Index+1, request.count))
	}
	found, err := m.Census(eigen.Request{Held: held, Guesses: s.Modes[:negative], Count: wanted,
		MaxNegative: min(request.maxIndex, s.Index), MaxVectors: min(r.maxVectors(), wanted+maxNeutral)})
	if err != nil && !errors.Is(err, eigen.ErrNotFinite) {
		return s, err
	}
	s.Eigenvalues, s.Modes = found.Values, found.Vectors
	m.leave(s.Modes...)
	agreed := 0
	for i, mode := range s.Modes {
		vec.Normalize(mode)
		if s.Eigenvalues[i] < 0 {
			agreed++
		}
	}
	s.Complete = s.Complete && found.Complete && agreed == s.Index
	return s, nil
}

// widened returns the modes of s with those up to margin times the threshold among the neutral ones.
func (s Spectrum) widened(margin float64) Spectrum {
	wide := Spectrum{Neutral: slices.Clone(s.Neutral)}
	for i, mode := range s.Modes {
		if value := s.Eigenvalues[i]; margin > 1 && math.Abs(value) <= margin*s.ZeroThreshold {
			wide.Neutral = append(wide.Neutral, mode)
		} else {
			wide.Eigenvalues, wide.Modes = append(wide.Eigenvalues, value), append(wide.Modes, mode)
		}
	}
	return wide
}

// release gives the vectors of a spectrum back to the pool.
func (r *run) release(s Spectrum) {
	r.pool.Put(s.Modes...)
	r.pool.Put(s.Neutral...)
}

// orient gives a mode the sign that makes its largest coordinate positive.
func orient(mode []float64) {
	largest := 0.0
	for _, entry := range mode {
		if math.Abs(entry) > math.Abs(largest) {
			largest = entry
		}
	}
	if largest < 0 {
		vec.Scale(mode, -1, mode)
	}
}

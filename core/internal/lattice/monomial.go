package lattice

import "slices"

// maxMultipliers and maxOrder bound what one monomial can hold.
const (
	maxMultipliers = 8
	maxOrder       = 64
)

// Monomial is a product of commuting operators. The zero value is the identity.
type Monomial struct {
	// D counts first derivatives along each axis. They drop the Nyquist mode, are antisymmetric,
	// and turn cosines into sines and back.
	D [MaxAxes]uint8
	// R counts the symmetric remainders sqrt(k2 - d²) along each axis: what D misses of -∂².
	R [MaxAxes]uint8
	// K2 counts the factors -Δ.
	K2 uint8
	// Multipliers holds functions of -Δ by ascending rank, then nils.
	Multipliers [maxMultipliers]*Multiplier
}

// Derivative returns the first derivative along an axis.
func Derivative(axis int) Monomial {
	var m Monomial
	m.D[axis] = 1
	return m
}

// Remainder returns R along an axis.
func Remainder(axis int) Monomial {
	var m Monomial
	m.R[axis] = 1
	return m
}

// MinusLaplacian returns -Δ.
func MinusLaplacian() Monomial { return Monomial{K2: 1} }

// IsIdentity reports whether m has no factors.
func (m Monomial) IsIdentity() bool { return m == Monomial{} }

// Order returns the number of derivatives.
func (m Monomial) Order() int {
	order := 2 * int(m.K2)
	for a := range MaxAxes {
		order += int(m.D[a]) + int(m.R[a])
	}
	return order
}

// Degree returns the number of derivatives and multipliers.
func (m Monomial) Degree() int { return m.Order() + m.multiplierCount() }

func (m *Monomial) multiplierCount() int {
	if i := slices.Index(m.Multipliers[:], nil); i >= 0 {
		return i
	}
	return maxMultipliers
}

// Times returns the product, or false if it is too long to hold.
func (m Monomial) Times(other Monomial) (Monomial, bool) {
	count, more := m.multiplierCount(), other.multiplierCount()
	if count+more > maxMultipliers || m.Order()+other.Order() > maxOrder {
		return Monomial{}, false
	}
	for a := range MaxAxes {
		m.D[a] += other.D[a]
		m.R[a] += other.R[a]
	}
	m.K2 += other.K2
	for _, f := range other.Multipliers[:more] {
		i := count
		for ; i > 0 && m.Multipliers[i-1].Rank > f.Rank; i-- {
			m.Multipliers[i] = m.Multipliers[i-1]
		}
		m.Multipliers[i] = f
		count++
	}
	return m, true
}

// AdjointSign returns the s for which the adjoint of m is s·m.
func (m Monomial) AdjointSign() float64 {
	return 1 - 2*float64((m.D[0]+m.D[1]+m.D[2])%2)
}

// IsDiagonal reports whether m maps every basis function to a multiple of itself.
func (m Monomial) IsDiagonal() bool { return (m.D[0]|m.D[1]|m.D[2])%2 == 0 }

// Root returns the monomial whose square is m, if there is one without multipliers.
func (m Monomial) Root() (Monomial, bool) {
	odd := m.K2 % 2
	m.K2 /= 2
	for a := range MaxAxes {
		odd |= (m.D[a] | m.R[a]) % 2
		m.D[a] /= 2
		m.R[a] /= 2
	}
	return m, odd == 0 && m.Multipliers[0] == nil
}

// Image returns the basis into which m maps.
func (l *Lattice) Image(m Monomial, from Basis) Basis {
	for a, axis := range l.Axes {
		if !axis.Periodic() && m.D[a]%2 == 1 {
			from ^= 1 << a
		}
	}
	return from
}

// Vanishes reports whether a derivative or a remainder makes m zero on a basis.
func (l *Lattice) Vanishes(m Monomial, from Basis) bool {
	for a, axis := range l.Axes {
		hasNyquist := from.Sine(a) || axis.Periodic() && axis.N%2 == 0
		hasRemainder := hasNyquist && m.D[a] == 0 || l.Differences && axis.N > 1
		if m.D[a] > 0 && axis.period() <= 2 || m.R[a] > 0 && !hasRemainder {
			return true
		}
	}
	return false
}

// GradientParts returns the monomials whose squares add up to |∇u|² for u in a basis.
func (l *Lattice) GradientParts(from Basis) []Monomial {
	parts := make([]Monomial, 0, 2*len(l.Axes))
	for a := range l.Axes {
		for _, m := range [...]Monomial{Derivative(a), Remainder(a)} {
			if !l.Vanishes(m, from) {
				parts = append(parts, m)
			}
		}
	}
	return parts
}

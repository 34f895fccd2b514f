package flow

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"saddlelab/core/internal/simd"
	"saddlelab/core/internal/vec"
	"saddlelab/internal/float"
)

// Hairer and Wanner's RODAS, a stiffly accurate Rosenbrock method of order four. Stage i solves
//
//	(M⁻¹/(γh) + H) kᵢ = -g(x + Σ aᵢⱼ kⱼ) + M⁻¹ Σ cᵢⱼ kⱼ / h.
//
// The end is the last stage's point plus its k, and that k is the error.
const (
	rodasStages = 6
	rodasGamma  = 0.25
	// solveLimit bounds the iterations of one solve. A shorter step needs fewer.
	solveLimit = 400
	// fixedStepTolerance keeps the error of the solves below that of any likely fixed step.
	fixedStepTolerance = 1e-9
)

var rodasA = [rodasStages + 1][rodasStages]float64{
	{},
	{1.544},
	{0.9466785280815826, 0.2557011698983284},
	{3.314825187068521, 2.896124015972201, 0.9986419139977817},
	{1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
	{1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1},
	{1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1, 1},
}

var rodasC = [rodasStages][rodasStages]float64{
	{},
	{-5.6688},
	{-2.430093356833875, -0.2063599157091915},
	{-0.1073529058151375, -9.594562251023355, -20.47028614809616},
	{7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
	{8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054},
}

// stageSystem is the matrix drag + H of the stages on the allowed subspace, with room to solve it.
type stageSystem struct {
	*flow
	// drag is M⁻¹/(γh), and diagonal a positive approximation of the whole matrix.
	drag, diagonal           []float64
	response, along, product []float64
	// shift stands for drag in the problem's own preconditioner, where M is the identity.
	shift float64
	// target is the squared error, in the matrix's norm, at which a solve ends. The first sets it.
	target   float64
	products int
}

func (f *flow) implicitStep(h float64) attempt {
	f.refresh()
	v := f.vectors(2*rodasStages + 5)
	k, images, room := v[:rodasStages], v[rodasStages:2*rodasStages], v[2*rodasStages:]
	system := stageSystem{flow: f, drag: room[0], diagonal: room[1], response: room[2], along: room[3], product: room[4]}
	system.prepare(h)
	defer func() { f.Control.ImplicitCost = float64(3*rodasStages + system.products) }()

	// moveTo puts the point of a stage in trial, and leaves its offset from X in move.
	move, right := system.along, f.trialG
	moveTo := func(stage int) {
		vec.Combine([][]float64{move}, k, rodasA[stage][:])
		vec.Axpby(f.trial, 1, f.X, 1, move)
	}
	vec.Scale(right, -1, f.g)
	for stage := range rodasStages {
		if stage > 0 {
			moveTo(stage)
			f.gradient(right, f.trial)
			vec.Combine([][]float64{move}, k, rodasC[stage][:])
			vec.Mul(move, move, system.drag)
			vec.Axpby(right, rodasGamma, move, -1, right)
		}
		f.space.Project(right)
		vec.Copy(images[stage], right)
		guess(k[stage], right, k[:stage], images[:stage])
		if !system.solve(k[stage], right) {
			return failed
		}
		vec.Axpy(images[stage], -1, right)
	}
	moveTo(rodasStages)
	if f.trialEnergy = f.evaluate(f.trialG, f.trial); math.IsNaN(f.trialEnergy) {
		return failed
	}
	return attempt{vec.Norm(move), vec.Norm(k[rodasStages-1])}
}

func (s *stageSystem) prepare(h float64) {
	shift := max(-s.Curvature.Lowest, 0) + s.Curvature.Spread/4
	eachBlock(len(s.drag), func(a, b int) {
		simd.Affine(s.drag[a:b], s.mobility[a:], 0, 1/(rodasGamma*h))
		simd.Div(s.drag[a:b], s.drag[a:], s.mobility[a:])
		simd.Affine(s.diagonal[a:b], s.Curvature.Diagonal[a:], 1, shift)
		simd.Add(s.diagonal[a:b], s.diagonal[a:], s.drag[a:])
	})
	s.shift = shift + 1/(rodasGamma*h)
}

func (s *stageSystem) precondition(dst, r []float64) {
	if s.space.Mobility == nil {
		s.p.Precondition(dst, r, s.shift)
	} else {
		s.space.Solve(dst, r, s.diagonal, 0)
	}
}

// guess sets x to the best combination of earlier solutions, whose images under the matrix are
// known, and turns the right side r into its residual. In a slow flow the stages are nearly parallel.
func guess(x, r []float64, solutions, images [][]float64) {
	vec.Zero(x)
	n := len(solutions)
	if n == 0 {
		return
	}
	gram, along := make([]float64, n*n), make([]float64, n)
	vec.Gram(gram, solutions, images)
	vec.Gram(along, solutions, [][]float64{r})
	for i := range n {
		gram[i*n+i] *= 1 + 1e-10
	}
	factor, ok := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Upper, N: n, Stride: n, Data: gram})
	if !ok {
		return
	}
	lapack64.Potrs(factor, blas64.General{Rows: n, Cols: 1, Stride: 1, Data: along})
	vec.Combine([][]float64{x}, solutions, along)
	vec.Scale(along, -1, along)
	vec.Combine([][]float64{r}, append(images[:n:n], r), append(along, 1))
}

// solve improves x, whose residual is r, by conjugate gradients. It fails where the matrix is not
// positive, which means that the step is too long for a growing mode.
func (s *stageSystem) solve(x, r []float64) bool {
	s.precondition(s.along, r)
	size := vec.Dot(r, s.along)
	if s.target == 0 {
		tolerance := s.accuracy() / 20
		if s.Dt > 0 && !s.Control.Divided {
			tolerance = fixedStepTolerance
		}
		s.target = size * tolerance * tolerance
	}
	floor := max(float.Epsilon*s.Size, s.Control.RoundOff) / 16
	for range solveLimit {
		if size <= s.target {
			return true
		}
		s.p.Hessian(s.product, s.along)
		s.products++
		vec.MulAdd(s.product, s.drag, s.along, s.product)
		s.space.Project(s.product)
		curvature := vec.Dot(s.along, s.product)
		if !(curvature > 0) {
			return false
		}
		vec.Axpy(x, size/curvature, s.along)
		vec.Axpy(r, -size/curvature, s.product)
		s.precondition(s.response, r)
		var dots [2]float64
		vec.Dots(dots[:], [][]float64{r, s.response}, [][]float64{s.response, s.response})
		if math.Sqrt(dots[1]) <= floor {
			return true
		}
		vec.Axpby(s.along, 1, s.response, dots[0]/size, s.along)
		size = dots[0]
	}
	return false
}

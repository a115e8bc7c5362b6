package nonlinear

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// secant approximates the Hessian of the nonlinear parts by limited-memory BFGS,
// unrolled (Nocedal and Wright, procedure 7.6): B = σI + Σ (bᵢbᵢᵀ − aᵢaᵢᵀ).
type secant struct {
	steps, changes [][]float64 // of x and of the Lagrangian's gradient, oldest first
	sigma          float64
	curved         []bool // the variables whose derivatives have been seen to change
	learnt         bool
	columns        [][]float64 // a₁, b₁, a₂, ...
}

// rememberedSteps is the number of pairs that are kept.
const rememberedSteps = 15

func newSecant(n int) *secant { return &secant{sigma: 1, curved: make([]bool, n)} }

// forget begins again at B = I, and reports whether there was anything to forget.
func (s *secant) forget() bool {
	had := len(s.steps) > 0
	s.steps, s.changes, s.columns, s.sigma = s.steps[:0], s.changes[:0], s.columns[:0], 1
	return had
}

func (s *secant) addDiagonal(diagonal []float64) {
	for j, curved := range s.curved {
		if curved || !s.learnt {
			diagonal[j] += s.sigma
		}
	}
}

// learnCurvature adds the step to the trial point. The derivatives are those
// there, and before is the Lagrangian's gradient at the current point, with the same multipliers.
func (it *state) learnCurvature(before []float64) {
	s, step, change := it.secant, slices.Clone(it.trial.v[:it.n]), make([]float64, it.size)
	vector.AddScaled(step, -1, it.at.v[:it.n])
	it.lagrangianGradient(change, it.trial.y)
	change = change[:it.n]
	vector.AddScaled(change, -1, before[:it.n])
	// What is known exactly needs no approximation.
	addSymmetric(change, -1, it.model.hessian.Matrix, step)
	own := make([]float64, it.size)
	it.objective.curvature(own)
	for j := range change {
		change[j] -= own[j] * step[j]
		if s.curved[j] = s.curved[j] || change[j] != 0; !s.curved[j] {
			step[j] = 0
		}
	}
	s.learnt = true
	s.add(step, change)
}

// add keeps a pair, damped as Powell does so that B stays positive definite.
func (s *secant) add(step, change []float64) {
	const flat, leastShare = 1e-8, 0.2
	expected := s.times(step)
	curvature, promised := vector.Dot(step, change), vector.Dot(step, expected)
	if !(promised > 0) {
		return
	}
	if curvature <= flat*promised {
		weight := (1 - leastShare) * promised / (promised - curvature)
		vector.SetScaled(change, weight, change)
		vector.AddScaled(change, 1-weight, expected)
	}
	if len(s.steps) == rememberedSteps {
		s.steps, s.changes = slices.Delete(s.steps, 0, 1), slices.Delete(s.changes, 0, 1)
	}
	s.steps, s.changes = append(s.steps, step), append(s.changes, change)
	// σ is the geometric mean of Barzilai and Borwein's two choices.
	s.sigma = min(max(math.Sqrt(vector.Dot(change, change)/vector.Dot(step, step)), 1/multiplierRange), multiplierRange)
	s.unroll()
}

// unroll computes aᵢ = Bᵢsᵢ/√(sᵢᵀBᵢsᵢ) and bᵢ = yᵢ/√(sᵢᵀyᵢ).
func (s *secant) unroll() {
	s.columns = s.columns[:0]
	for i, step := range s.steps {
		a, b := s.times(step), slices.Clone(s.changes[i])
		curvature := vector.Dot(step, a)
		if !(curvature > 0) {
			s.forget() // rounding has made B indefinite
			return
		}
		vector.SetScaled(a, 1/math.Sqrt(curvature), a)
		vector.SetScaled(b, 1/math.Sqrt(vector.Dot(step, b)), b)
		s.columns = append(s.columns, a, b)
	}
}

// times returns B·x, for the B of the columns so far.
func (s *secant) times(x []float64) []float64 {
	product := scaledCopy(s.sigma, x)
	addLowRankProduct(product, 1, s.columns, x)
	return product
}

package nlp

import (
	"math"
	"slices"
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

var memory = int(knob("MEMORY", 15))

func newSecant(n int) *secant { return &secant{sigma: 1, curved: make([]bool, n)} }

func (s *secant) forget() { s.steps, s.changes, s.sigma = s.steps[:0], s.changes[:0], 1 }

func (s *secant) addDiagonal(diagonal []float64) {
	for j, curved := range s.curved {
		if curved || !s.learnt {
			diagonal[j] += s.sigma
		}
	}
}

// learnCurvature adds the step to the trial point. The derivatives are those
// there, and rhs holds the Lagrangian's gradient from before, with the same multipliers.
func (p *phase) learnCurvature() {
	s, step, change := p.secant, slices.Clone(p.trial.v[:p.n]), make([]float64, p.size)
	addScaled(step, -1, p.at.v[:p.n])
	p.lagrangianGradient(change, p.trial.y)
	change = change[:p.n]
	addScaled(change, -1, p.rhs[:p.n])
	// What is known exactly needs no approximation.
	addSymmetric(change, -1, p.model.hessian.Matrix, step)
	own := make([]float64, p.size)
	p.goal.curvature(own)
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
	const leastShare = 0.2
	expected := s.times(step, s.columns[:2*len(s.steps)])
	curvature, promised := dot(step, change), dot(step, expected)
	if !(promised > 0) {
		return
	}
	if curvature <= kDamp*promised {
		weight := (1 - leastShare) * promised / (promised - curvature)
		setScaled(change, weight, change)
		addScaled(change, 1-weight, expected)
		curvature = leastShare * promised
	}
	if len(s.steps) == memory {
		s.steps, s.changes = slices.Delete(s.steps, 0, 1), slices.Delete(s.changes, 0, 1)
	}
	s.steps, s.changes = append(s.steps, step), append(s.changes, change)
	switch kSigma {
	case 0:
		s.sigma = curvature / dot(step, step)
	case 1:
		s.sigma = dot(change, change) / curvature
	default:
		s.sigma = math.Sqrt(dot(change, change) / dot(step, step))
	}
	s.sigma = min(max(s.sigma, 1e-12), 1e12)
	s.unroll()
}

var kDamp, kSigma = knob("DAMP", 1e-8), knob("SIGMA", 2)

// unroll computes aᵢ = Bᵢsᵢ/√(sᵢᵀBᵢsᵢ) and bᵢ = yᵢ/√(sᵢᵀyᵢ).
func (s *secant) unroll() {
	s.columns = s.columns[:0]
	for i, step := range s.steps {
		a, b := s.times(step, s.columns), slices.Clone(s.changes[i])
		curvature := dot(step, a)
		if !(curvature > 0) {
			s.forget() // rounding has made B indefinite
			return
		}
		setScaled(a, 1/math.Sqrt(curvature), a)
		setScaled(b, 1/math.Sqrt(dot(step, b)), b)
		s.columns = append(s.columns, a, b)
	}
}

// times returns B·x, for the B of the given columns.
func (s *secant) times(x []float64, columns [][]float64) []float64 {
	product := scaledCopy(s.sigma, x)
	(&lowRank{columns: columns}).addProduct(product, 1, x)
	return product
}

func (s *secant) terms() [][]float64 { return s.columns[:2*len(s.steps)] }

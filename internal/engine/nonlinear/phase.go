package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// goal is what sets the main phase apart from the restoration phase.
type goal interface {
	// value and gradient evaluate the phase's objective.
	value(p *phase, v []float64) float64
	gradient(p *phase, v, gradient []float64)
	// curvature adds the diagonal part of its Hessian, and returns the weight of the model's objective.
	curvature(diagonal []float64) (weight float64)
	// reached is asked at each iterate, and ends the phase with an error.
	reached(p *phase) error
	// recover finds a new iterate when the line search has failed.
	recover(p *phase) error
}

// phase is one run of the method.
type phase struct {
	*solve
	*form
	goal goal

	at, trial *point
	gradient  []float64 // of the objective
	secant    *secant   // nil when the Hessian is exact
	residuals
	barrier
	regularisation
	filter filter

	diagonal    []float64 // Σ, and the goal's own curvature
	targets     []float64 // for the products of gap and multiplier
	rhs, rowRHS []float64
	violation   []float64 // what a second-order correction removes
	step, spare *direction
	corrected   bool // the step is Mehrotra's, not the plain Newton step

	primalStep, dualStep float64
	tinySteps, absorbed  int     // iterations in a row; see stall
	lastSaddle           float64 // the objective at the last stationary point that was left
}

// firstMu is that of a cold start in the monotone mode.
const firstMu = 0.1

func (s *solve) newPhase(t *form, g goal) *phase {
	zeros := func(n int) []float64 { return make([]float64, n) }
	p := &phase{solve: s, form: t, goal: g, at: t.newPoint(), trial: t.newPoint(), step: t.newDirection(), spare: t.newDirection(),
		gradient: zeros(t.size), diagonal: zeros(t.size), rhs: zeros(t.size), rowRHS: zeros(len(t.target)),
		targets: zeros(len(t.bounds)), violation: zeros(len(t.target)), lastSaddle: math.Inf(1)}
	p.stationarity = zeros(t.size)
	p.barrier = barrier{mu: firstMu, decrement: math.Inf(1), leastShare: firstLeastShare}
	if !s.model.f.HasHessian() {
		p.secant = newSecant(t.n)
	}
	return p
}

// iterate runs the method from p.at, and returns the error that ends it.
func (p *phase) iterate() error {
	p.measure()
	p.filter.start(p.at.theta)
	for {
		err := p.goal.reached(p)
		if err == nil {
			err = p.advance()
		}
		if err != nil && err != errMoved {
			return err
		}
		p.measure()
	}
}

// advance makes one iteration.
func (p *phase) advance() error {
	if err := p.checkLimits(); err != nil {
		return err
	}
	p.reviewBarrier()
	p.updateCurvature()
	if err := p.factor(); err != nil {
		return err
	}
	if err := p.findDirection(); err != nil {
		return err
	}
	if !p.rowsContradict() && p.search() {
		return nil
	}
	if err := p.ctx.Err(); err != nil {
		return err
	}
	return p.goal.recover(p)
}

func (s *solve) checkLimits() error {
	if s.iterations >= s.limit {
		return &ending{status: core.IterationLimit}
	}
	return s.ctx.Err()
}

// evaluate computes the functions at a point, and reports whether they are finite.
func (p *phase) evaluate(at *point) bool {
	if !vector.AllFinite(at.v) {
		at.f, at.theta = math.NaN(), math.NaN()
		return false
	}
	p.model.rowsAt(at.v, at.c)
	vector.AddScaled(at.c, -1, p.target)
	for k, s := range p.slacks {
		at.c[s.row] += s.sign * at.v[p.n+k]
	}
	at.f, at.theta = p.goal.value(p, at.v), norm1(at.c)
	p.sumGaps(at)
	if !vector.IsFinite(at.f + at.theta + at.logs) {
		at.theta = math.NaN() // so that no test passes
		return false
	}
	return true
}

// differentiate computes the first derivatives at a point, and reports whether they are finite.
func (p *phase) differentiate(at *point) bool {
	p.goal.gradient(p, at.v, p.gradient)
	return p.model.updateJacobian(at.v) && vector.AllFinite(p.gradient)
}

// jump makes the trial point, of which only v was changed, the iterate, if the functions are finite there.
func (p *phase) jump() bool {
	p.setGaps(p.trial)
	if !p.evaluate(p.trial) || !p.differentiate(p.trial) {
		p.differentiate(p.at)
		return false
	}
	p.at, p.trial = p.trial, p.at
	return true
}

// lagrangianGradient stores ∇f + Jᵀy.
func (p *phase) lagrangianGradient(into, y []float64) {
	copy(into, p.gradient)
	p.model.jacobian.MulTransAdd(into, 1, y)
	for k, s := range p.slacks {
		into[p.n+k] += s.sign * y[s.row]
	}
}

// updateCurvature evaluates W and Σ.
func (p *phase) updateCurvature() {
	clear(p.diagonal)
	p.model.updateHessian(p.at.v, p.goal.curvature(p.diagonal), p.at.y)
	for k := range p.bounds {
		p.diagonal[p.bounds[k].variable] += p.at.z[k] / p.at.gap[k]
	}
	if p.secant != nil {
		p.secant.addDiagonal(p.diagonal)
	}
}

// residuals are the errors in the optimality conditions at the current point.
type residuals struct {
	stationarity  []float64 // ∇f + Jᵀy − Σ side·z
	primal, dual  float64   // largest entries
	meanProduct   float64   // of gap and z
	dualMagnitude float64   // what large multipliers excuse in the dual error and the products
}

func (p *phase) measure() {
	const moderate = 100
	at := p.at
	p.lagrangianGradient(p.stationarity, at.y)
	for k := range p.bounds {
		p.stationarity[p.bounds[k].variable] -= p.bounds[k].side * at.z[k]
	}
	p.dualMagnitude = max(1, (norm1(at.y)+norm1(at.z))/(moderate*float64(max(1, len(at.y)+len(at.z)))))
	p.primal, p.dual = vector.NormInf(at.c), vector.NormInf(p.stationarity)/p.dualMagnitude
	p.meanProduct = dot(at.gap, at.z) / float64(max(1, len(at.z)))
}

package nlp

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/smooth"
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
	residuals
	barrier
	filter filter
	secant *secant // nil when the Hessian is exact

	regularisation
	diagonal             []float64 // Σ, and the goal's own curvature
	rhs, rowRHS, targets []float64
	step, spare          *direction
	corrected            bool // the step has a second-order term in its targets
	primalStep, dualStep float64
	tinySteps            int
	stuck int
	watchdog watchdog
	heldBack             bool
	bent                 []float64
	lastSaddle           float64 // the objective at the last stationary point that was left
}

func (s *solve) newPhase(t *form, g goal) *phase {
	vector := func(n int) []float64 { return make([]float64, n) }
	p := &phase{solve: s, form: t, goal: g, at: t.newPoint(), trial: t.newPoint(), step: t.newDirection(), spare: t.newDirection(),
		gradient: vector(t.size), diagonal: vector(t.size), rhs: vector(t.size), rowRHS: vector(len(t.target)),
		targets: vector(len(t.bounds)), lastSaddle: math.Inf(1)}
	p.stationarity = vector(t.size)
	if !s.model.f.HasHessian() {
		p.secant = newSecant(t.n)
	}
	return p
}

// iterate runs the method from p.at, and returns the error that ends it.
func (p *phase) iterate() error {
	p.measure()
	p.startBarrier()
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
	if p.isStuck() || !p.search() {
		return p.goal.recover(p)
	}
	return nil
}

var kStuck = knob("STUCK", 5)

// isStuck reports that δc has long absorbed nearly all the violation: the
// linearised rows contradict each other, and steps only raise the multipliers.
func (p *phase) isStuck() bool {
	const nearlyAll = 0.9
	if p.stuck++; p.deltaC*norm1(p.step.y) <= nearlyAll*p.at.theta || p.primal < 1e-6 {
		p.stuck = 0
	}
	return p.stuck > int(kStuck)
}

func (s *solve) checkLimits() error {
	if s.Iterations >= s.settings.Iterations(defaultIterations) {
		return &ending{status: core.IterationLimit}
	}
	return s.ctx.Err()
}

// evaluate computes the functions at a point, and reports whether they are finite.
func (p *phase) evaluate(at *point) bool {
	if !smooth.AllFinite(at.v) {
		return false
	}
	p.model.rowsAt(at.v, at.c)
	addScaled(at.c, -1, p.target)
	for k, s := range p.slacks {
		at.c[s.row] += s.sign * at.v[p.n+k]
	}
	at.f, at.theta = p.goal.value(p, at.v), norm1(at.c)
	p.sumGaps(at)
	return core.IsFinite(at.f + at.theta + at.logs)
}

// differentiate computes the first derivatives at a point, and reports whether they are finite.
func (p *phase) differentiate(at *point) bool {
	p.goal.gradient(p, at.v, p.gradient)
	return p.model.updateJacobian(at.v) && smooth.AllFinite(p.gradient)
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
	p.primal, p.dual = normInf(at.c), normInf(p.stationarity)/p.dualMagnitude
	p.meanProduct = dot(at.gap, at.z) / float64(max(1, len(at.z)))
}

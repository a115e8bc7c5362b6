package nonlinear

import (
	"cmp"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// goal is what sets the main phase apart from the restoration phase.
type goal interface {
	objective
	// reached is asked at each iterate, and ends the phase with an error.
	reached(p *phase) error
	// givesUp reports that the line search is not worth another try.
	givesUp(p *phase) bool
	// recover finds a new iterate when the line search has failed.
	recover(p *phase) error
}

// phase is one run of the method.
type phase struct {
	state
	goal    goal
	barrier barrier
	newton  newton
	search  lineSearch
	saddle  saddle
}

// firstMu is that of a cold start in the monotone mode.
const firstMu = 0.1

func (s *solve) newPhase(t *form, g goal) *phase {
	zeros := func(n int) []float64 { return make([]float64, n) }
	p := &phase{goal: g, state: state{solve: s, form: t, objective: g, at: t.newPoint(), trial: t.newPoint(),
		gradient: zeros(t.size), residuals: residuals{stationarity: zeros(t.size)}, work: zeros(max(t.size, len(t.target)))}}
	p.barrier = barrier{state: &p.state, mu: cmp.Or(s.settings.Nonlinear.FirstMu, firstMu), leastShare: firstLeastShare}
	p.newton = newton{state: &p.state, barrier: &p.barrier, step: t.newDirection(), spare: t.newDirection(),
		diagonal: zeros(t.size), rhs: zeros(t.size), rowRHS: zeros(len(t.target)), targets: zeros(len(t.bounds))}
	p.search = lineSearch{state: &p.state, barrier: &p.barrier, newton: &p.newton, violation: zeros(len(t.target))}
	p.saddle = saddle{state: &p.state, barrier: &p.barrier, newton: &p.newton, search: &p.search, last: math.Inf(1)}
	if !s.model.f.HasHessian() {
		p.secant = newSecant(t.n)
	}
	return p
}

// run runs the method from p.at, and returns the error that ends it.
func (p *phase) run() error {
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
	if p.barrier.review(p.newton.deltaW > 0, p.search.tinySteps > 0) {
		p.search.tinySteps = 0
	}
	p.newton.updateCurvature()
	if err := p.newton.factor(); err != nil {
		return err
	}
	if err := p.newton.findDirection(); err != nil {
		return err
	}
	if !p.goal.givesUp(p) && p.search.run() {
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
	if s.iterations >= s.turnEnds {
		return stalled("the iterates wander")
	}
	return s.ctx.Err()
}

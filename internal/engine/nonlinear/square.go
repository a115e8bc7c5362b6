package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// mostNewtonSteps ends a search for a start.
const mostNewtonSteps = 100

// solveSquare moves to a solution of as many equations as variables, if Newton's method finds one.
// Each variable stops short of its own bound, where a barrier step would stop them all, and a step is
// judged by the simplified Newton correction (Deuflhard 2004), which the rows' units do not affect.
func solveSquare(p *phase) error {
	const leastDamping = 1e-4
	first := p.newPoint()
	first.set(p.at)
	clear(p.newton.diagonal)
	clear(p.newton.rhs)
	clear(p.model.hessian.Value)
	weights, damping := make([]float64, p.size), 1.0
	correct := func(d *direction, at *point) float64 {
		vector.SetScaled(p.newton.rowRHS, -1, at.c)
		p.system.solve(p.newton.rhs, p.newton.rowRHS, d.v, d.y)
		return math.Sqrt(vector.WeightedDot(d.v, d.v, weights) / float64(p.size))
	}
	for range mostNewtonSteps {
		p.measure()
		p.record("", p.at.f, p.at.f, p.primal)
		if p.primal <= p.settings.Tolerance {
			return nil
		}
		if err := p.checkLimits(); err != nil {
			return err
		}
		found, err := p.system.factor(p.form, p.newton.diagonal, 0, 0)
		if err == nil && found != regular {
			found, err = p.system.factor(p.form, p.newton.diagonal, dualShift, dualShift)
		}
		if err != nil {
			return err
		}
		if found != regular {
			break
		}
		for j, v := range p.at.v {
			weights[j] = 1 / max(1, math.Abs(v))
		}
		length := correct(p.newton.step, p.at)
		for damping = min(1, 2*damping); damping >= leastDamping; damping /= 2 {
			if p.reachWithin(p.newton.step, damping) && correct(p.newton.spare, p.trial) < length && p.jump() {
				break
			}
		}
		if damping < leastDamping {
			break
		}
		p.primalStep, p.iterations = damping, p.iterations+1
	}
	p.trial.set(first)
	p.jump()
	return nil
}

// reachWithin evaluates the trial point α·d away, with each gap kept above a share of itself.
func (it *state) reachWithin(d *direction, alpha float64) bool {
	const kept = 0.1
	it.trial.set(it.at)
	vector.AddScaled(it.trial.v, alpha, d.v)
	for k, b := range it.bounds {
		if least := kept * it.at.gap[k]; b.side*(it.trial.v[b.variable]-b.limit) < least {
			it.trial.v[b.variable] = b.limit + b.side*least
		}
	}
	it.setGaps(it.trial)
	return it.evaluate(it.trial)
}

package classic

import (
	"cmp"

	"github.com/dikin-solver/dikin/internal/core"
)

// longStep is Castro's practical path following, from an infeasible start: one
// Newton step towards σμ, as long as the boundary allows. With γ > 0 it is his
// generic long-step method, whose one step length keeps each iterate in
//
//	N₋∞(γ) = {(x, y, s) : xⱼsⱼ ≥ γμ for all j}.
type longStep struct {
	sigmaMin, sigmaMax float64
	rho, gamma         float64
	start              float64 // of x and s; 0 asks for least squares
	muRatio            float64
}

func newLongStep(p *parameters) algorithm {
	m := longStep{sigmaMin: p.number("sigma", 0.1, fraction, "the share of μ that is aimed at")}
	m.sigmaMax = cmp.Or(p.number("sigma-max", 0, fraction, "lets σ rise this far after a short step"), m.sigmaMin)
	if m.sigmaMax < m.sigmaMin {
		p.refuse("sigma-max must be at least sigma, which is %g", m.sigmaMin)
	}
	m.rho = p.number("rho", 0.99, fraction, "the share of the way to the boundary")
	m.gamma = p.number("gamma", 0, fraction, "stay in N₋∞(γ)")
	m.start = p.numberOr("least-squares", "start", 100, positive, "the first x and s, or least-squares")
	m.muRatio = p.muRatio()
	return m
}

func (m longStep) solve(r *run) {
	r.muRatio = m.muRatio
	r.declare(core.Sigma)
	v, trial, d := m.startingPoint(r), r.newPoint(0), r.newDirection()
	for sigma := m.sigmaMin; r.visit(v); v, trial = trial, v {
		r.direct(d, v, sigma*v.mu())
		primal, dual := r.dampedSteps(v, d, m.rho)
		if m.gamma > 0 {
			primal = min(primal, dual)
			dual = primal
		}
		const shorter = 0.9
		r.backtrack(shorter, func(share float64) bool {
			trial.moveFrom(v, d, share*primal, share*dual)
			return m.isInNeighbourhood(trial) && (r.standard.smooth == nil || r.evaluate(trial))
		})
		// The shorter the step was, the more the next one centres.
		sigma = m.sigmaMin + (m.sigmaMax-m.sigmaMin)*(1-min(trial.primalStep, trial.dualStep))
	}
}

func (m longStep) startingPoint(r *run) (v *point) {
	if m.start > 0 {
		v = r.uniformStart(m.start)
	} else {
		v = r.mehrotraStart()
	}
	if !m.isInNeighbourhood(v) {
		reciprocal(v.s, v.mu(), v.x)
	}
	return v
}

func (m longStep) isInNeighbourhood(v *point) bool {
	floor := m.gamma * v.mu()
	for j, s := range v.s {
		if v.x[j]*s < floor {
			return false
		}
	}
	return true
}

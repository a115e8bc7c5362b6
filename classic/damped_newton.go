package classic

import "github.com/dikin-solver/dikin/internal/core"

// dampedNewton is Castro's KKT-DAMPED-NEWTON: Newton's method on the optimality
// conditions themselves, XSe = 0, with steps cut short to keep (x, s) > 0. It runs
// into the boundary and then crawls, which is the reason for the central path.
type dampedNewton struct{ start, rho float64 }

func newDampedNewton(p *parameters) algorithm {
	return dampedNewton{
		start: p.number("start", 10, positive, "the first x and s"),
		rho:   p.number("rho", 0.9999, fraction, "the share of the step that is taken"),
	}
}

func (m dampedNewton) solve(r *run) {
	r.declare(core.Sigma)
	v, d := r.newPoint(m.start), r.newDirection()
	for i := range v.y {
		v.y[i] = 1
	}
	r.standard.overlay(v, r.settings.Start)
	for r.visit(v) {
		r.direct(d, v, 0)
		primal, dual := v.largestSteps(d)
		alpha := m.rho * min(1, primal, dual)
		v.move(d, alpha, alpha)
	}
}

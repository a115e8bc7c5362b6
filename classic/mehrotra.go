package classic

import "math"

// mehrotra is the predictor-corrector method, as Castro derives it and as
// Giammarinaro and Gullotto code it. One factor serves two solves: the predictor
// shows how much centring is needed, and what the linearisation left out.
type mehrotra struct{ eta, muRatio float64 }

func newMehrotra(p *parameters) algorithm {
	return mehrotra{eta: p.number("eta", 0.9, fraction), muRatio: p.number("mu-ratio", 0, fraction)}
}

// mostEta keeps a step off the boundary when 1 − μ would round to 1.
const mostEta = 1 - 1e-12

func (m mehrotra) solve(r *run) {
	r.muRatio = m.muRatio
	v, predicted := r.mehrotraStart(), r.newPoint(0)
	affine, d := r.newDirection(), r.newDirection()
	for r.visit(v) {
		mu := v.mu()
		r.direct(affine, v, 0)
		primal, dual := r.dampedSteps(v, affine, 1)
		predicted.moveFrom(v, affine, primal, dual)
		sigma := math.Pow(predicted.mu()/mu, 3)

		change := r.towards(v, sigma*mu)
		for j := range change {
			change[j] -= affine.x[j] * affine.s[j]
		}
		r.solve(d, v.rc, v.rb, change)
		primal, dual = r.dampedSteps(v, d, max(min(1-mu, mostEta), m.eta))
		v.move(d, primal, dual)
	}
}

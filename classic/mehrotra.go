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
	v, d := r.mehrotraStart(), r.newDirection()
	for r.visit(v) {
		mu := v.mu()
		r.direct(d, v, 0) // the predictor
		primal, dual := r.dampedSteps(v, d, 1)
		predicted := 0.0
		for j, s := range v.s {
			predicted += (v.x[j] + primal*d.x[j]) * (s + dual*d.s[j])
		}
		sigma := math.Pow(predicted/v.gap(), 3)

		change := r.towards(v, sigma*mu)
		for j := range change {
			change[j] -= d.x[j] * d.s[j]
		}
		r.solve(d, v.rc, v.rb, change)
		primal, dual = r.dampedSteps(v, d, max(min(1-mu, mostEta), m.eta))
		v.move(d, primal, dual)
	}
}

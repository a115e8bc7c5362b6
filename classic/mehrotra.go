package classic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// mehrotra is the predictor-corrector method, as Castro derives it and as
// Giammarinaro and Gullotto code it. One factor serves two solves: the predictor
// shows how much centring is needed, and what the linearisation left out.
type mehrotra struct{ eta, muRatio float64 }

func newMehrotra(p *parameters) algorithm {
	return mehrotra{eta: p.number("eta", 0.9, fraction, "the least share of the way to the boundary"), muRatio: p.muRatio()}
}

// mostEta keeps a step off the boundary when 1 − μ would round to 1.
const mostEta = 1 - 1e-12

func (m mehrotra) solve(r *run) {
	r.muRatio = m.muRatio
	r.declare(core.Sigma, core.AffineMu)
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
		r.note(core.Sigma, sigma)
		r.note(core.AffineMu, predicted/float64(r.n))

		change := r.towards(v, sigma*mu)
		for j := range change {
			change[j] -= d.x[j] * d.s[j]
		}
		r.solve(d, v.rc, v.rb, change)
		primal, dual = r.dampedSteps(v, d, max(min(1-mu, mostEta), m.eta))
		v.move(d, primal, dual)
	}
}

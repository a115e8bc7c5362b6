package classic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

// shortStep is Castro's short-step path following. From a point of
//
//	N₂(θ) = {strictly feasible (x, y, s) : ‖XSe − μe‖ ≤ θμ},
//
// the full Newton step towards σμ, with σ = 1 − δ/√n, stays in N₂(θ) and multiplies μ
// by exactly σ. That gives the best bound known, O(√n log 1/ε) iterations.
type shortStep struct{ theta, delta float64 }

func newShortStep(p *parameters) algorithm {
	return shortStep{
		theta: p.number("theta", 0.4, fraction, "start in N₂(θ)"),
		delta: p.number("delta", 0.4, fraction, "the rate, in σ = 1 − δ/√n"),
	}
}

func (m shortStep) solve(r *run) {
	rate := m.delta / math.Sqrt(float64(max(r.n, 1)))
	r.expectRate(rate)
	r.declare(core.Sigma)
	v, d := r.centredStart(m.theta), r.newDirection()
	for r.visit(v) {
		r.direct(d, v, (1-rate)*v.mu())
		if primal, dual := v.largestSteps(d); min(primal, dual) <= 1 {
			r.giveUp("the full step leaves the interior: theta or delta is too large, or the problem too close to having no interior")
		}
		v.move(d, 1, 1)
	}
}

package classic

import (
	"math"
	"strings"

	"github.com/dikin-solver/dikin/internal/core"
	"gonum.org/v1/gonum/floats"
)

// potential is Gordon and Tibshirani's potential reduction. Their slacks and duals,
// m of each, are x and s here. It lowers
//
//	p(x, s) = (n + k) ln xᵀs − Σ ln xⱼ − Σ ln sⱼ
//
// along the minimiser of a quadratic upper bound. With g = (n + k)XSe/xᵀs − e that is
//
//	gᵀX⁻¹Δx + gᵀS⁻¹Δs + τ/2 (‖X⁻¹Δx‖² + ‖S⁻¹Δs‖²),
//
// which falls apart into a primal and a dual projection, each with a factor of its own.
type potential struct {
	k        float64 // 0 is √n
	kIsShare bool    // k is a multiple of n
	tau      float64
	feasible bool
}

func newPotential(p *parameters) algorithm {
	var m potential
	if text, given := p.text("k", "", "the weight beyond m: √m, a number, or a multiple such as 0.999m"); given {
		number, isShare := strings.CutSuffix(text, "m")
		k, valid := positive.parse(number)
		if m.k, m.kIsShare = k, isShare; !valid {
			p.refuse("k must be %v, or a multiple of m such as 0.999m, not %q", positive, text)
		}
	}
	m.tau = p.number("tau", 2, aboveOne, "the curvature of the upper bound")
	m.feasible = choice(p, "start", "feasible or infeasible", "feasible", "infeasible") == "feasible"
	return m
}

// weight returns n + k.
func (m potential) weight(n float64) float64 {
	switch {
	case m.kIsShare:
		return n + m.k*n
	case m.k > 0:
		return n + m.k
	}
	return n + math.Sqrt(n)
}

func (m potential) solve(r *run) {
	n := float64(max(r.n, 1))
	weight := m.weight(n)
	r.expectRate(min(weight-n, math.Sqrt(n)) / (m.tau * n))
	r.declare(core.Potential)
	var v *point
	if m.feasible {
		v = r.centredStart(1)
	} else {
		v = r.mehrotraStart()
	}
	d, dual, scaled := r.newDirection(), r.newDirection(), r.newPoint(0)
	notePotential := func() { r.note(core.Potential, weight*math.Log(v.gap())-logSum(v.signed())-logSum(v.s)) }
	notePotential()
	for feasible := m.feasible; r.visit(v); notePotential() {
		// With S = μX⁻¹, or X = μS⁻¹, Newton's system for −μg/τ is the projection.
		mu := v.mu()
		change := r.towards(v, n*mu/weight)
		floats.Scale(weight/(n*m.tau), change)
		copy(scaled.gradient, v.gradient)

		scaled.moveFrom(v, d, 0, 0)
		reciprocal(scaled.s, mu, v.x)
		r.factor(scaled)
		r.solve(d, nil, v.rb, change)

		reciprocal(scaled.signed(), mu, v.s)
		copy(scaled.s, v.s)
		r.factor(scaled)
		r.solve(dual, v.rc, nil, change)
		d.y, d.s, dual.y, dual.s = dual.y, dual.s, d.y, d.s

		if feasible = feasible || r.infeasibilityOf(v).isGone(); feasible {
			alpha := m.lineSearch(v, d, weight)
			v.move(d, alpha, alpha)
		} else { // the potential means nothing yet
			primal, dual := r.dampedSteps(v, d, towardsFeasibility)
			v.move(d, primal, dual)
		}
	}
}

// lineSearch returns the step, at most 1, of least potential.
func (potential) lineSearch(v *point, d *direction, weight float64) float64 {
	// ΔxᵀΔs = 0, so the gap is linear in the step.
	gap, gapSlope := v.gap(), floats.Dot(v.signed(), d.s)+floats.Dot(v.s, d.signed())
	primal, dual := v.largestSteps(d)
	return bestStep(min(1, nearBoundary*min(primal, dual)), func(alpha float64) float64 {
		return weight*gapSlope/(gap+alpha*gapSlope) - logSlope(v.signed(), d.x, alpha) - logSlope(v.s, d.s, alpha)
	})
}

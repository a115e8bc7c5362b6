package classic

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// affineScaling is Dikin's method, as Murty gives it. It minimises cᵀx over the
// ellipsoid ‖X⁻¹Δx‖ ≤ 1 within Ax = b, and follows that direction, −X²s, for a
// share α of the way to the boundary.
type affineScaling struct{ alpha float64 }

func newAffineScaling(p *parameters) algorithm {
	return affineScaling{alpha: p.number("alpha", 0.95, fraction, "the share of the way to the boundary")}
}

func (m affineScaling) solve(r *run) {
	v, scaling := r.interiorStart(), r.newScaling()
	for scaling.project(v); r.visit(v); scaling.project(v) {
		d := scaling.descent
		theta := largestStep(v.signed(), d.x)
		if math.IsInf(theta, 1) { // s ≤ 0
			r.tryUnbounded(r.standard.userDirection(d.x))
			r.giveUp("no bound limits the step, but its direction is no proof of unboundedness")
		}
		floats.AddScaled(v.x, m.alpha*theta, d.x)
		v.primalStep, v.dualStep = m.alpha, 1
		scaling.restore(v)
	}
}

// scaling projects onto the null space of AX, for the methods that scale x to e.
type scaling struct {
	*run
	// tau is about ‖Xs‖. It only gives the directions the size of x.
	tau float64
	// descent has Δx = −X²s/τ.
	descent, correction *direction
}

func (r *run) newScaling() *scaling {
	return &scaling{run: r, descent: r.newDirection(), correction: r.newDirection()}
}

// project sets v's duals to the tentative y = (AX²Aᵀ)⁻¹AX²c and s = c − Aᵀy,
// so that Xs is the projection of Xc.
func (sc *scaling) project(v *point) {
	size := 0.0
	for j, s := range v.s {
		size = max(size, math.Abs(v.x[j]*s))
	}
	clear(v.s)
	sc.evaluate(v)
	if size > 0 && sc.tau > 0 {
		sc.tau = size
	} else {
		sc.tau = v.termSize()
	}
	reciprocal(v.s, sc.tau, v.x)
	sc.factor(v)
	sc.solve(sc.descent, v.rc, nil, nil)
	floats.Add(v.y, sc.descent.y)
	copy(v.s, sc.descent.s)
}

// restore takes x back to Ax = b, from which long steps along rounded directions drift.
func (sc *scaling) restore(v *point) {
	sc.evaluatePrimal(v)
	sc.solve(sc.correction, nil, v.rb, nil)
	floats.AddScaled(v.x, min(1, largestStep(v.signed(), sc.correction.x)/2), sc.correction.x)
}

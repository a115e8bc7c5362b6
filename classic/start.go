package classic

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// uniformStart returns x = s = value and y = 0, with the user's start laid over it.
func (r *run) uniformStart(value float64) *point {
	if r.standard.smooth != nil {
		return r.domainStart(value)
	}
	v := r.newPoint(value)
	r.standard.overlay(v, r.settings.Start)
	return v
}

// leastSquares returns the x of least norm with Ax = b, and the (y, s) of least
// ‖s‖ with Aᵀy + s = ∇f(x). Neither x nor s need be positive.
func (r *run) leastSquares() *point {
	v, d := r.newPoint(1), r.newDirection()
	r.evaluate(v)
	r.factor(v) // with X = S = I, of AAᵀ
	clear(v.x)
	clear(v.s)
	r.evaluate(v)
	r.solve(d, nil, v.rb, nil)
	copy(v.x, d.x)
	r.evaluate(v)
	r.solve(d, v.rc, nil, nil)
	copy(v.y, d.y)
	copy(v.s, d.s)
	return v
}

// mehrotraStart moves the least-squares point into the interior, far enough to
// balance x and s (Mehrotra 1992), and lays the user's start over it.
func (r *run) mehrotraStart() *point {
	if r.standard.smooth != nil {
		return r.domainStart(1)
	}
	v := r.leastSquares()
	x, s := v.signed(), v.s
	floats.AddConst(max(-1.5*least(x), 0), x)
	floats.AddConst(max(-1.5*least(s), 0), s)
	// Where b = 0, or c is in the range of Aᵀ, there is nothing to balance.
	const vanishing = 1e-10
	if v.mu() <= vanishing*v.termSize() {
		floats.AddConst(1, x)
		floats.AddConst(1, s)
	}
	gap, sumX, sumS := v.gap(), floats.Sum(x), floats.Sum(s)
	floats.AddConst(gap/(2*sumS), x)
	floats.AddConst(gap/(2*sumX), s)
	r.standard.overlay(v, r.settings.Start)
	return v
}

// feasibleToRounding is the relative residual at which a given start counts as feasible.
const feasibleToRounding = 1e-12

// infeasibility is the share of its first residual that a point still has.
// A step of length α leaves 1 − α of it, so a full step leaves none.
type infeasibility struct{ primal, dual float64 }

func (r *run) infeasibilityOf(v *point) infeasibility {
	left := infeasibility{1, 1}
	r.evaluate(v)
	primal, dual := r.residuals(v)
	if primal <= feasibleToRounding {
		left.primal = 0
	}
	if dual <= feasibleToRounding {
		left.dual = 0
	}
	return left
}

func (left infeasibility) isGone() bool { return left == infeasibility{} }

// shrink notes the steps that led to v. If they have removed a residual to the last
// digit, and yet no full step fitted, the feasible set is all boundary, and r ends.
func (left *infeasibility) shrink(r *run, v *point) {
	const lastDigit = 1e-15
	left.primal *= max(0, 1-v.primalStep)
	left.dual *= max(0, 1-v.dualStep)
	if 0 < left.primal && left.primal < lastDigit {
		r.giveUp(noInterior("problem"))
	}
	if 0 < left.dual && left.dual < lastDigit {
		r.giveUp(noInterior("dual problem"))
	}
}

const (
	noConvergence = "the centring does not converge"
	noPath        = "the problem or its dual seems to have no interior, and so no central path"
)

func noInterior(problem string) string {
	return fmt.Sprintf("the %s has no interior, as far as rounding lets one tell, and a strictly feasible point is needed", problem)
}

// centre takes damped Newton steps on Castro's KKT-τ, until v is strictly feasible
// and ‖XSe − τe‖ ≤ θτ. It reports whether it got there.
func (r *run) centre(v *point, tau, theta float64) bool {
	const rho, mostSteps = 0.9, 200
	d, left := r.newDirection(), r.infeasibilityOf(v)
	r.suspicion = noPath
	for steps := 0; !left.isGone() || !(norm(r.towards(v, tau)) <= theta*tau); steps++ {
		if steps == mostSteps {
			r.stall(noConvergence)
		}
		if !r.visit(v) {
			return false
		}
		r.direct(d, v, tau)
		primal, dual := r.dampedSteps(v, d, rho)
		v.move(d, primal, dual)
		left.shrink(r, v)
	}
	return !r.stopped()
}

// centredStart returns a strictly feasible point in N₂(θ).
func (r *run) centredStart(theta float64) *point {
	r.enter(starting)
	defer r.enter(iterating)
	v := r.mehrotraStart()
	if left := r.infeasibilityOf(v); !left.isGone() || !(norm(r.towards(v, v.mu())) <= theta*v.mu()) {
		// Within θ/2 of τ is within θ of the point's own μ.
		r.centre(v, v.mu(), theta/2)
	}
	return v
}

// interiorStart returns a linear program's x > 0 with Ax = b: the user's, or else
// one near the analytic centre. A slight cost on each variable, which pulls like
// the barrier at the size of the data, gives an unbounded set a centre too.
func (r *run) interiorStart() *point {
	r.enter(starting)
	defer r.enter(iterating)
	v := r.mehrotraStart()
	if r.settings.Start != nil && r.infeasibilityOf(v).primal == 0 {
		return v
	}
	pull := make([]float64, len(v.x))
	floats.AddConst(1/math.Max(1, meanSize(v.signed())), pull[:r.n])
	shown := r.newPoint(0)
	search := r.auxiliary(r.withLinearCost(pull), func(v *point) *point {
		copy(shown.x, v.x)
		copy(shown.y, v.y)
		copy(shown.s, v.s)
		return shown
	})
	search.newton = r.newton.on(search.form)
	clear(v.y)
	reciprocal(v.s, 1, v.x)
	search.centre(v, 1, 1)
	clear(v.y)
	return v
}

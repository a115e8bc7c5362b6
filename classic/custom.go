package classic

import "fmt"

// Point is an iterate (x, y, s) of the standard form, or a direction. The first len(S)
// entries of X have to stay positive, as S has; any others are free.
type Point struct{ X, Y, S []float64 }

// Step is one iteration of a method: at the iterate v it chooses a direction, the step
// length for X, and that for Y and S.
//
// Each call of newton returns the solution of
//
//	AᵀΔy + Δs − QΔx = −r_c,   AΔx = −r_b,   SΔx + XΔs = change,
//
// so that change = σμe − XSe aims at the central path. All calls in one step share one
// factor, of v as it is at the first: a primal method may set S = μX⁻¹e before that.
type Step func(v Point, newton func(change []float64) Point) (d Point, primalStep, dualStep float64)

// Custom returns a method that repeats step, from the user's start or else Mehrotra's. It has the
// standard form, the sparse Newton system, the history, the limits and the check of the other methods.
// A step that leaves the interior ends the solve as stalled.
func Custom(name string, step Step) *Method {
	if step == nil {
		return nil
	}
	return &Method{entry: entry{name: name, widest: convex}, algorithm: step, system: automatic}
}

func (step Step) solve(r *run) {
	for v := r.mehrotraStart(); r.visit(v); {
		factored := false
		d, primal, dual := step(Point{v.x, v.y, v.s}, func(change []float64) Point {
			if !factored {
				r.evaluate(v)
				r.factor(v)
				factored = true
			}
			if len(change) != r.n {
				r.giveUp(fmt.Sprintf("the change has %d entries, but there are %d products", len(change), r.n))
			}
			d := r.newDirection()
			r.solve(d, v.rc, v.rb, change)
			return Point{d.x, d.y, d.s}
		})
		if len(d.X) != len(v.x) || len(d.Y) != len(v.y) || len(d.S) != len(v.s) {
			r.giveUp("the direction does not have the sizes of the point")
			return
		}
		if v.move(&direction{d.X, d.Y, d.S}, primal, dual); !(min(least(v.signed()), least(v.s)) > 0) {
			r.giveUp("the step leaves the interior: x and s must stay positive")
		}
	}
}

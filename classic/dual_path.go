package classic

// dualPath is Gordon and Tibshirani's "simple algorithm". Their duals y are s here.
// For growing t it finds the point of the dual central path,
//
//	maximise t·bᵀy + Σ ln sⱼ  subject to  Aᵀy + s = c,
//
// by infeasible-start Newton. The multipliers x of that problem are then primal
// feasible, and the gap is n/t.
type dualPath struct{ t, alpha, start float64 }

func newDualPath(p *parameters) algorithm {
	return dualPath{
		t:     p.number("t", 1, positive, "the first t"),
		alpha: p.number("alpha", 10, aboveOne, "the factor of t"),
		start: p.number("start", 1, positive, "the first s"),
	}
}

func (m dualPath) solve(r *run) {
	r.expectRate(1 - 1/m.alpha)
	r.declare(centringMeasures...)
	v := r.uniformStart(m.start)
	left := infeasibility{dual: r.infeasibilityOf(v).dual}
	r.suspicion = noPath
	for t := m.t; m.centre(r, v, t, &left); t *= m.alpha {
		r.suspicion = ""
	}
}

// centre reports whether it brought v to the path.
func (dualPath) centre(r *run, v *point, t float64, left *infeasibility) bool {
	d := r.newDirection()
	for step := 1; r.visit(v); step++ {
		// The barrier's Hessian is S⁻², which is Newton's system at X = S⁻¹/t.
		reciprocal(v.signed(), 1/t, v.s)
		r.evaluate(v)
		r.factor(v)
		r.solve(d, v.rc, v.rb, nil)

		decrement := scaledSquare(d.s, v.s)
		r.noteCentring(t, step, decrement)
		v.move(d, 1, barrierStep(v.s, d.s, decrement, *left))
		if left.shrink(r, v); decrement <= centred {
			return true
		}
	}
	return false
}

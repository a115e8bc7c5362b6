package classic

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// domainStart returns an interior point at which a nonlinear problem's functions
// have values: the user's start, or x = value, if either will do.
func (r *run) domainStart(value float64) *point {
	st := r.standard
	v := st.probe(value, 0)
	start := cmp.Or(r.settings.Start, new(core.Point))
	if st.overlay(v, &core.Point{X: st.justInside(start.X)}); !r.evaluate(v) {
		r.findDomain(v)
	}
	st.completeStart(v)
	st.overlay(v, &core.Point{Y: start.Y, Z: start.Z})
	return v
}

// justInside moves each value that is on or beyond a bound a little way within.
// The middle of a wide interval may be where a function is astronomical.
func (st *standard) justInside(x []float64) []float64 {
	const share = 0.1
	inside := slices.Clone(x)
	for j, value := range x {
		lower, upper := st.problem.Lower[j], st.problem.Upper[j]
		if margin := min(1, share*(upper-lower)); value <= lower {
			inside[j] = lower + margin
		} else if value >= upper {
			inside[j] = upper - margin
		}
	}
	return inside
}

// probe returns the point with the value bounded in each variable that has a bound,
// and free in the others. Between two bounds, the value is the ratio of the distances.
func (st *standard) probe(bounded, free float64) *point {
	v := st.newPoint(bounded)
	for _, q := range st.quantities {
		if q.room != absent {
			v.x[q.column], v.x[q.room] = q.width*bounded/(1+bounded), q.width/(1+bounded)
		} else if q.column >= st.n {
			v.x[q.column] = free
		}
	}
	return v
}

// completeStart gives each row's slack its true value where that is positive, and centres s.
func (st *standard) completeStart(v *point) {
	if !st.evaluate(v) {
		return
	}
	n := len(st.problem.Cost)
	for i, row := range st.rowOf {
		if q := st.quantities[n+i]; q.column != absent {
			slack := v.x[q.column] + q.sign*v.rb[row]
			if q.room == absent {
				v.x[q.column] = max(v.x[q.column], -slack)
			}
			st.setValue(v, n+i, q.shift+q.sign*slack)
		}
	}
	reciprocal(v.s, v.termSize(), v.x)
}

// findDomain moves v to where all functions have values, or ends the run.
//
// It probes points of many sizes. If none serves all functions, it takes Betcke's
// way: each function gets a copy x + zᵢ of the variables, which starts in its own
// domain, and infeasible-start Newton drives the zᵢ to zero.
func (r *run) findDomain(v *point) {
	st := r.standard
	user := st.functions.(*nonlinear)
	c := &copies{base: st.smooth, owner: vector.Filled(len(st.rowOf)+1, absent)}
	var starts []float64
	consider := func(probe *point) bool {
		if st.evaluate(probe) {
			copy(v.x, probe.x)
			return true
		}
		if c.adopt(append(slices.Clone(user.rows), probe.objective)) {
			starts = append(starts, user.x...)
		}
		return false
	}
	consider(v)
	for _, exponent := range []int{0, 1, -1, 2, -2, 4, -4, 8, -8} {
		if size := math.Pow10(exponent); consider(st.probe(size, size)) || consider(st.probe(size, -size)) {
			return
		}
	}
	if slices.Contains(c.owner, absent) || c.count == 1 {
		r.giveUp("no point was found at which the functions and their derivatives have values; give a start")
		return
	}
	lifted, err := c.standard()
	if err != nil {
		r.fail(err)
		return
	}
	u, x := lifted.probe(1, 0), make([]float64, len(starts))
	lifted.overlay(u, &core.Point{X: starts})
	lifted.completeStart(u)
	place := func(u *point) *point {
		lifted.userValues(u.x, x)
		st.overlay(v, &core.Point{X: x[:len(user.x)]})
		return v
	}
	search := r.auxiliary(lifted.form, place).newCentring(u)
	search.suffices = func(u *point) bool { return st.evaluate(place(u)) }
	search.centre(u, 1/u.termSize())
}

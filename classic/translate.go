package classic

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// userValues stores the user's variables at x.
func (st *standard) userValues(x, values []float64) {
	for j := range values {
		q := st.quantities[j]
		if values[j] = q.shift; q.column != absent {
			values[j] += q.sign * x[q.column]
		}
	}
}

// userDirection returns the change in the user's variables along dx.
func (st *standard) userDirection(dx []float64) []float64 {
	d := make([]float64, len(st.problem.Cost))
	for j := range d {
		if q := st.quantities[j]; q.column != absent {
			d[j] = q.sign * dx[q.column]
		}
	}
	return d
}

// userDuals stores the duals of the user's rows.
func (st *standard) userDuals(y, duals []float64) {
	for i, row := range st.rowOf {
		if duals[i] = 0; row != absent {
			duals[i] = y[row]
		}
	}
}

// userPoint stores v, which was the last to be evaluated, in the user's terms.
func (st *standard) userPoint(v *point, into *core.Point) {
	p := st.problem
	st.userValues(v.x, into.X)
	st.userDuals(v.y, into.Y)
	for j := range into.Z {
		switch q := st.quantities[j]; {
		case q.column == absent && st.smooth != nil:
			user := st.functions.(*nonlinear)
			into.Z[j] = user.gradient[j] - user.jacobian.Dot(j, into.Y)
		case q.column == absent:
			into.Z[j] = p.Cost[j] + p.Q.Dot(j, into.X) - p.A.Dot(j, into.Y)
		case q.column >= st.n:
			into.Z[j] = 0
		case q.room != absent:
			into.Z[j] = v.s[q.column] - v.s[q.room]
		default:
			into.Z[j] = q.sign * v.s[q.column]
		}
	}
}

// overlay writes into v what the user's start knows, as far as that is strictly
// within the bounds. The rest of v stays.
func (st *standard) overlay(v *point, start *core.Point) {
	if start == nil {
		return
	}
	p := st.problem
	m, n := p.Size()
	for j, x := range start.X {
		st.setValue(v, j, x)
	}
	if len(start.X) > 0 && st.smooth == nil {
		rows := make([]float64, m)
		p.A.MulAdd(rows, 1, start.X)
		for i, value := range rows {
			st.setValue(v, n+i, value)
		}
	}
	for j, z := range start.Z {
		st.setDual(v, j, p.Sense()*z)
	}
	for i, y := range start.Y {
		if row := st.rowOf[i]; row != absent && vector.IsFinite(y) {
			v.y[row] = p.Sense() * y
			st.setDual(v, n+i, v.y[row])
		}
	}
}

func (st *standard) setValue(v *point, k int, value float64) {
	q := st.quantities[k]
	x := q.sign * (value - q.shift)
	if q.column == absent || !vector.IsFinite(x) || q.column < st.n && x <= 0 || q.room != absent && x >= q.width {
		return
	}
	if v.x[q.column] = x; q.room != absent {
		v.x[q.room] = q.width - x
	}
}

func (st *standard) setDual(v *point, k int, dual float64) {
	switch q := st.quantities[k]; {
	case q.column == absent || q.column >= st.n || !vector.IsFinite(dual):
	case q.sign*dual > 0:
		v.s[q.column] = q.sign * dual
	case dual < 0 && q.room != absent:
		v.s[q.room] = -dual
	}
}

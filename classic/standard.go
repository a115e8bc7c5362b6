package classic

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// standard is the user's problem in standard form, with the way there and back.
//
// The user's variables and the values of the user's rows are treated alike, as
// quantities with bounds. A fixed one is a constant. One with a bound is measured
// from it. One with two gets the row x + w = upper − lower. A free one stays free,
// since the two halves of a split variable would leave the dual without an interior.
type standard struct {
	*form
	problem    *core.Problem
	quantities []quantity // the variables, and then the rows
	rowOf      []int      // by row of the user: its row here, or absent
	smooth     *smooth.Functions
}

// quantity is shift + sign·x[column], or shift if column is absent.
type quantity struct {
	column      int
	shift, sign float64
	// With two bounds, their distance and the column of w. Otherwise room is absent.
	width float64
	room  int
}

const absent = -1

// newStandard takes the functions of a nonlinear problem, and otherwise nil.
func newStandard(p *core.Problem, f *smooth.Functions) *standard {
	st := &standard{form: new(form), problem: p, smooth: f}
	jacobian := p.A
	if f != nil {
		jacobian = f.JacobianPattern
	}
	st.numberColumns(st.numberRows(jacobian))
	var origins []int
	st.a, origins = st.constraintMatrix(jacobian)
	if f != nil {
		st.takeNonlinear(origins)
	} else {
		st.takePolynomial()
	}
	return st
}

// numberRows leaves out the rows that say nothing: those without bounds, and those
// that hold with fixed variables alone. It returns the bounds of all quantities.
func (st *standard) numberRows(jacobian *core.Matrix) (lower, upper []float64) {
	p := st.problem
	m, n := p.Size()
	varies, constant := make([]bool, m), make([]float64, m)
	for j := range n {
		rows, values := jacobian.Column(j)
		for k, i := range rows {
			if p.Lower[j] < p.Upper[j] || st.smooth != nil {
				varies[i] = true
			} else {
				constant[i] += values[k] * p.Lower[j]
			}
		}
	}
	lower, upper = slices.Concat(p.Lower, p.RowLower), slices.Concat(p.Upper, p.RowUpper)
	st.rowOf = make([]int, m)
	for i := range m {
		l, u := p.RowLower[i], p.RowUpper[i]
		if math.IsInf(l, -1) && math.IsInf(u, 1) || !varies[i] && st.smooth == nil && l <= constant[i] && constant[i] <= u {
			st.rowOf[i], lower[n+i], upper[n+i] = absent, 0, 0
			continue
		}
		st.rowOf[i], st.b = len(st.b), append(st.b, 0)
	}
	return lower, upper
}

// numberColumns puts the bounded quantities first, then their w, then the free ones.
func (st *standard) numberColumns(lower, upper []float64) {
	st.quantities = make([]quantity, len(lower))
	columns := 0
	next := func() int { columns++; return columns - 1 }
	for k := range st.quantities {
		q := quantity{column: absent, shift: lower[k], sign: 1, room: absent}
		switch {
		case lower[k] == upper[k]:
		case vector.IsFinite(lower[k]):
			q.column = next()
		case vector.IsFinite(upper[k]):
			q.column, q.shift, q.sign = next(), upper[k], -1
		}
		st.quantities[k] = q
	}
	for k := range st.quantities {
		if width := upper[k] - lower[k]; width > 0 && vector.IsFinite(width) {
			st.quantities[k].room, st.quantities[k].width = next(), width
		}
	}
	st.n = columns
	for k := range st.quantities {
		if q := &st.quantities[k]; math.IsInf(q.shift, 0) {
			q.column, q.shift = next(), 0
		}
	}
}

// constraintMatrix returns A, and for each entry its index in jacobian or absent.
// It completes b, except for the shifts of the variables.
func (st *standard) constraintMatrix(jacobian *core.Matrix) (a *core.Matrix, origins []int) {
	a, n := core.NewMatrix(0, 0), jacobian.Columns
	add := func(row int, value float64, origin int) {
		a.Append(int32(row), value)
		origins = append(origins, origin)
	}
	addColumn := func(k int, q quantity) {
		if k >= n {
			add(st.rowOf[k-n], -q.sign, absent)
		} else {
			for at := jacobian.Start[k]; at < jacobian.Start[k+1]; at++ {
				if row := st.rowOf[jacobian.Index[at]]; row != absent {
					add(row, q.sign*jacobian.Value[at], at)
				}
			}
		}
		if q.room != absent {
			add(len(st.b), 1, absent)
			st.b = append(st.b, q.width)
		}
		a.EndColumn()
	}
	firstWidth := len(st.b)
	for k, q := range st.quantities {
		if q.column != absent && q.column < st.n {
			addColumn(k, q)
		}
		if k >= n && st.rowOf[k-n] != absent {
			st.b[st.rowOf[k-n]] = q.shift
		}
	}
	for row := firstWidth; row < len(st.b); row++ {
		add(row, 1, absent)
		a.EndColumn()
	}
	for k, q := range st.quantities {
		if q.column >= st.n {
			addColumn(k, q)
		}
	}
	a.Rows = len(st.b)
	return a, origins
}

// hessianMatrix returns the user's symmetric matrix, given whole or as its lower
// triangle, in the columns of the form, and for each entry its index and its sign.
func (st *standard) hessianMatrix(given *core.Matrix) (q *core.Matrix, origins []int, signs []float64) {
	type place struct {
		row, origin int
		sign        float64
	}
	columns := make([][]place, st.a.Columns)
	for j := range given.Columns {
		for at := given.Start[j]; at < given.Start[j+1]; at++ {
			i := int(given.Index[at])
			u, v := st.quantities[i], st.quantities[j]
			if i < j || u.column == absent || v.column == absent {
				continue
			}
			columns[v.column] = append(columns[v.column], place{u.column, at, u.sign * v.sign})
			if i != j {
				columns[u.column] = append(columns[u.column], place{v.column, at, u.sign * v.sign})
			}
		}
	}
	q = core.NewMatrix(len(columns), 0)
	for _, column := range columns {
		slices.SortFunc(column, func(u, v place) int { return u.row - v.row })
		for _, e := range column {
			q.Append(int32(e.row), e.sign*given.Value[e.origin])
			origins, signs = append(origins, e.origin), append(signs, e.sign)
		}
		q.EndColumn()
	}
	return q, origins, signs
}

// takePolynomial moves the shifts into b, c and the offset.
func (st *standard) takePolynomial() {
	p := st.problem
	shifts := make([]float64, len(p.Cost))
	for j := range shifts {
		shifts[j] = st.quantities[j].shift
	}
	st.q, _, _ = st.hessianMatrix(p.Q)
	c := make([]float64, st.a.Columns)
	for j, q := range st.quantities[:len(shifts)] {
		if q.column != absent {
			c[q.column] = q.sign * (p.Cost[j] + p.Q.Dot(j, shifts))
		}
		rows, values := p.A.Column(j)
		for k, i := range rows {
			if row := st.rowOf[i]; row != absent {
				st.b[row] -= values[k] * q.shift
			}
		}
	}
	st.functions = &polynomial{p.Objective(shifts), c, st.a, st.q}
}

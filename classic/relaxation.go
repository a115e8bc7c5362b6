package classic

import (
	"maps"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

// relaxation is phase I's problem. Its variables are some extra ones and then u,
// with x = u − sₖ for the variables of group k, where sₖ = extraₖ − floor. It minimises
// the sum of the extras. With a ceiling M it has the further row f(x) + slack = M,
// whose slack is the last extra.
//
// The functions are linear in the variables of the groups. So they are evaluated
// at u, and the extras add columns that are constant.
type relaxation struct {
	*form
	base           *form
	groups         [][]int
	floor, ceiling float64

	extra              *core.Matrix // the extras' columns
	gradient, jacobian []float64    // of the base
	shown              *point
}

func (rx *relaxation) hasCeiling() bool { return !math.IsInf(rx.ceiling, 1) }

// build makes the form. The base must have been evaluated.
func (rx *relaxation) build() {
	base, m := rx.base, len(rx.base.b)
	rx.gradient, rx.jacobian = make([]float64, base.a.Columns), make([]float64, base.a.Nonzeros())
	b := slices.Clone(base.b)
	if rx.hasCeiling() {
		b = append(b, rx.ceiling)
	}
	rx.extra = rx.extraColumns(len(b))
	for k := range rx.groups {
		rows, values := rx.extra.Column(k)
		for at, i := range rows {
			b[i] += rx.floor * values[at]
		}
	}
	extras := rx.extra.Columns
	a := &core.Matrix{Rows: len(b), Columns: extras, Start: slices.Clone(rx.extra.Start), Index: slices.Clone(rx.extra.Index), Value: slices.Clone(rx.extra.Value)}
	q := core.NewMatrix(extras+base.a.Columns, extras)
	for j := range base.a.Columns {
		rows, values := base.a.Column(j)
		a.Index, a.Value = append(a.Index, rows...), append(a.Value, values...)
		if rx.hasCeiling() {
			a.Append(int32(m), 0)
		}
		a.EndColumn()
		rows, _ = base.q.Column(j)
		for _, i := range rows {
			q.Append(i+int32(extras), 0)
		}
		q.EndColumn()
	}
	rx.form = &form{functions: rx, a: a, q: q, b: b, n: extras + base.n}
	for _, c := range base.curved {
		rx.curved = append(rx.curved, curve{c.row, extras + c.slack, c.sign})
	}
	if rx.hasCeiling() {
		rx.curved = append(rx.curved, curve{m, extras - 1, 1})
	}
}

// extraColumns returns minus the sum of each group's columns, and the ceiling's slack.
func (rx *relaxation) extraColumns(rows int) *core.Matrix {
	extra, last := core.NewMatrix(rows, 0), int32(rows-1)
	for _, group := range rx.groups {
		sum := map[int32]float64{}
		for _, j := range group {
			rows, values := rx.base.a.Column(j)
			for at, i := range rows {
				sum[i] -= values[at]
			}
			if objective, known := rx.base.functions.(*polynomial); known && rx.hasCeiling() {
				sum[last] -= objective.c[j]
			}
		}
		for _, i := range slices.Sorted(maps.Keys(sum)) {
			extra.Append(i, sum[i])
		}
		extra.EndColumn()
	}
	if rx.hasCeiling() {
		extra.Append(last, 1)
		extra.EndColumn()
	}
	return extra
}

func (rx *relaxation) values(x, rows []float64) float64 {
	m := len(rx.base.b)
	objective := rx.base.values(x[rx.extra.Columns:], rows[:m])
	if rx.hasCeiling() {
		rows[m] = objective
	}
	rx.extra.MulAdd(rows, 1, x)
	sum := 0 * objective // NaN outside the objective's domain
	for _, extra := range x[:len(rx.groups)] {
		sum += extra
	}
	return sum
}

func (rx *relaxation) derivatives(x, gradient, jacobian []float64) {
	extras := rx.extra.Columns
	rx.base.derivatives(x[extras:], rx.gradient, rx.jacobian)
	clear(gradient)
	for k := range rx.groups {
		gradient[k] = 1
	}
	for j, g := range rx.gradient {
		column := jacobian[rx.a.Start[extras+j]:rx.a.Start[extras+j+1]]
		copy(column, rx.jacobian[rx.base.a.Start[j]:])
		if rx.hasCeiling() {
			column[len(column)-1] = g
		}
	}
}

func (rx *relaxation) curvature(x []float64, _ float64, y, hessian []float64) {
	m, weight := len(rx.base.b), 0.0
	if rx.hasCeiling() {
		weight = -y[m]
	}
	rx.base.curvature(x[rx.extra.Columns:], weight, y[:m], hessian)
}

// toStandard returns the point of the base that u stands for.
func (rx *relaxation) toStandard(u *point) *point {
	v, extras := rx.shown, rx.extra.Columns
	copy(v.x, u.x[extras:])
	copy(v.y, u.y)
	copy(v.s, u.s[extras:])
	for k, group := range rx.groups {
		for _, j := range group {
			v.x[j] -= u.x[k] - rx.floor
		}
	}
	v.primalStep, v.dualStep = u.primalStep, u.dualStep
	return v
}

package nonlinear

import (
	"slices"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// model is the user's problem scaled, and without fixed variables and free rows.
type model struct {
	f *smooth.Functions
	scales
	n, m      int
	variables []int32 // the user's index of each variable
	rows      []int32 // and of each row

	jacobian extract
	hessian  extract // the lower triangle, with every diagonal entry

	// In the user's terms.
	x, gradient, values, y []float64

	clock *core.Stopwatch
}

// extract is a scaled part of one of the user's matrices.
type extract struct {
	*core.Matrix
	whole  *core.Matrix
	from   []int32
	factor []float64
}

func newExtract(whole *core.Matrix, rows, columns, entries int) extract {
	part := &core.Matrix{Rows: rows, Start: make([]int, 1, columns+1), Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}
	return extract{part, whole, make([]int32, 0, entries), make([]float64, 0, entries)}
}

// add appends the k-th entry of the whole, or a zero if k is negative.
func (e *extract) add(row int32, k int, factor float64) {
	e.Append(row, 0)
	e.from, e.factor = append(e.from, int32(k)), append(e.factor, factor)
}

func (e *extract) refresh() {
	for k, from := range e.from {
		e.Value[k] = 0
		if from >= 0 {
			e.Value[k] = e.factor[k] * e.whole.Value[from]
		}
	}
}

func newModel(f *smooth.Functions, x []float64, s scales, clock *core.Stopwatch) *model {
	m, n := f.Size()
	d := &model{f: f, scales: s, clock: clock,
		x: slices.Clone(x), gradient: make([]float64, n), values: make([]float64, m), y: make([]float64, m)}
	var variableOf, rowOf []int32
	d.variables, variableOf = selected(n, func(j int) bool { return f.Lower[j] < f.Upper[j] })
	d.rows, rowOf = selected(m, func(i int) bool { return vector.IsFinite(f.RowLower[i]) || vector.IsFinite(f.RowUpper[i]) })
	d.n, d.m = len(d.variables), len(d.rows)

	jacobian, hessian := f.NewJacobian(), f.NewHessian()
	d.jacobian = newExtract(jacobian, d.m, d.n, jacobian.Nonzeros())
	d.hessian = newExtract(hessian, d.n, d.n, hessian.Nonzeros()+d.n)
	for own, j := range d.variables {
		for k := jacobian.Start[j]; k < jacobian.Start[j+1]; k++ {
			if i := jacobian.Index[k]; rowOf[i] >= 0 {
				d.jacobian.add(rowOf[i], k, s.row[i]*s.variable[j])
			}
		}
		if rows, _ := hessian.Column(int(j)); len(rows) == 0 || rows[0] != j {
			d.hessian.add(int32(own), -1, 0)
		}
		for k := hessian.Start[j]; k < hessian.Start[j+1]; k++ {
			if i := hessian.Index[k]; variableOf[i] >= 0 {
				d.hessian.add(variableOf[i], k, s.variable[i]*s.variable[j])
			}
		}
		d.jacobian.EndColumn()
		d.hessian.EndColumn()
	}
	d.jacobian.refresh()
	return d
}

// selected lists the indices below n that are kept, and gives each its place in the list, or −1.
func selected(n int, keep func(int) bool) (list, place []int32) {
	list, place = make([]int32, 0, n), vector.Filled[int32](n, -1)
	for k := range n {
		if keep(k) {
			place[k], list = int32(len(list)), append(list, int32(k))
		}
	}
	return list, place
}

// moveTo sets the user's x. This is the one way to the user's functions, and it keeps their bounds.
func (d *model) moveTo(v []float64) {
	for k, j := range d.variables {
		d.x[j] = d.f.Clamp(int(j), v[k]*d.variable[j])
	}
}

// complete gives the variables that stand for long operands their values.
func (d *model) complete(v []float64) {
	if d.f.Definitions == 0 {
		return
	}
	d.moveTo(v)
	d.f.Complete(d.x)
	for k := d.n - d.f.Definitions; k < d.n; k++ {
		v[k] = d.x[d.variables[k]] / d.variable[d.variables[k]]
	}
}

// completeMultipliers makes those of the definitions the adjoints of their operands. With
// complete, that makes each step Newton's for the problem as it was written.
func (d *model) completeMultipliers(gradient, y []float64) {
	for back := 1; back <= d.f.Definitions; back++ {
		j, i := d.n-back, d.m-back
		rows, values := d.jacobian.Column(j)
		own, _ := slices.BinarySearch(rows, int32(i))
		y[i] -= (gradient[j] + d.jacobian.Dot(j, y)) / values[own]
	}
}

func (d *model) objectiveAt(v []float64) float64 {
	defer d.clock.Charge("evaluate", time.Now())
	d.moveTo(v)
	return d.objective * d.f.Objective(d.x)
}

func (d *model) rowsAt(v, values []float64) {
	if d.m == 0 {
		return
	}
	defer d.clock.Charge("evaluate", time.Now())
	d.moveTo(v)
	d.f.Rows(d.x, d.values)
	for k, i := range d.rows {
		values[k] = d.row[i] * d.values[i]
	}
}

func (d *model) gradientAt(v, gradient []float64) {
	defer d.clock.Charge("evaluate", time.Now())
	d.moveTo(v)
	d.f.Gradient(d.x, d.gradient)
	for k, j := range d.variables {
		gradient[k] = d.objective * d.variable[j] * d.gradient[j]
	}
}

// updateJacobian reports whether the Jacobian at v is finite.
func (d *model) updateJacobian(v []float64) bool {
	if d.f.HasLinearRows() {
		return true
	}
	defer d.clock.Charge("evaluate", time.Now())
	d.moveTo(v)
	d.f.Jacobian(d.x, d.jacobian.whole)
	d.jacobian.refresh()
	return vector.AllFinite(d.jacobian.Value)
}

// updateHessian evaluates the Hessian of weight·f + yᵀc. An entry that is not
// finite, as that of x^1.5 at 0, counts as zero: a step needs no exact curvature.
func (d *model) updateHessian(v []float64, weight float64, y []float64) {
	defer d.clock.Charge("evaluate", time.Now())
	d.moveTo(v)
	for k, i := range d.rows {
		d.y[i] = -d.row[i] * y[k]
	}
	d.f.Hessian(d.x, weight*d.objective, d.y, d.hessian.whole)
	d.hessian.refresh()
	for k, h := range d.hessian.Value {
		if !vector.IsFinite(h) {
			d.hessian.Value[k] = 0
		}
	}
}

// form gives each inequality a slack.
func (d *model) form() *form {
	t := &form{n: d.n, target: make([]float64, d.m), bounds: make([]bound, 0, d.n+d.m)}
	for _, j := range d.variables {
		t.addVariable(d.f.Lower[j]/d.variable[j], d.f.Upper[j]/d.variable[j])
	}
	for k, i := range d.rows {
		lower, upper := d.row[i]*d.f.RowLower[i], d.row[i]*d.f.RowUpper[i]
		if lower == upper {
			t.target[k] = lower
		} else {
			t.addSlack(k, -1, lower, upper)
		}
	}
	return t
}

// export stores a point of the method in the user's terms. Its multipliers are
// those of an objective that was scaled by weight.
func (d *model) export(t *form, at *point, weight float64, into *core.Point) {
	d.moveTo(at.v)
	copy(into.X, d.x)
	clear(into.Y)
	clear(into.Z)
	for k, i := range d.rows {
		into.Y[i] = -at.y[k] * d.row[i] / weight
	}
	for k := range t.bounds {
		if b := &t.bounds[k]; int(b.variable) < d.n {
			j := d.variables[b.variable]
			into.Z[j] += b.side * at.z[k] / (d.variable[j] * weight)
		}
	}
}

// Package dualise turns a problem with matrix variables into its dual, which has matrix inequalities.
// The engine's Schur complement has a row for each variable of a matrix inequality: n²/2 of them
// for a matrix variable of order n, and in the dual one for each constraint on it.
//
// The dual maximises Σ bound·y, with y in the dual cones and Aᵀy + z = c. A row of a cone that only
// repeats a variable is paired with it: that column's equation then gives the row's y.
package dualise

import (
	"math"

	"github.com/dikin-solver/dikin/internal/cone"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Dual is the dual of a problem, as a minimisation, and the way back.
type Dual struct {
	Problem *core.Problem

	primal  *core.Problem
	columns []column // the primal's
	owners  []int32  // of each dual variable: a row, or the number of rows plus a variable
}

// column is the dual's row for one variable. If that is paired, the row is weight·y for the paired row's y.
type column struct {
	row, paired         int32 // paired is −1 for an equation
	coefficient, weight float64
}

// IfCheaper returns the dual of p if its Schur complement takes much less work, and otherwise nil.
func IfCheaper(p *core.Problem) *Dual {
	const clearly = 4
	byRows := p.A.Transpose()
	if p.IsQuadratic() || !hasMatrixVariable(p, byRows) {
		return nil
	}
	if d := New(p); clearly*schurWork(d.Problem, d.Problem.A.Transpose()) < schurWork(p, byRows) {
		return d
	}
	return nil
}

func hasMatrixVariable(p *core.Problem, byRows *core.Matrix) bool {
	for _, c := range p.Cones {
		if c.Kind == core.Semidefinite && 2*(byRows.Start[c.End()]-byRows.Start[c.First]) >= c.Size && 2*variablesIn(c, byRows, map[int32]bool{}) >= c.Size {
			return true
		}
	}
	return false
}

func variablesIn(c core.Cone, byRows *core.Matrix, seen map[int32]bool) int {
	before := len(seen)
	for _, j := range byRows.Index[byRows.Start[c.First]:byRows.Start[c.End()]] {
		seen[j] = true
	}
	return len(seen) - before
}

// schurWork is that of factoring each matrix's complement, or all as one if that is less.
func schurWork(p *core.Problem, byRows *core.Matrix) (work float64) {
	all := map[int32]bool{}
	for _, c := range p.Cones {
		if c.Kind == core.Semidefinite {
			variablesIn(c, byRows, all)
			work += math.Pow(float64(variablesIn(c, byRows, map[int32]bool{})), 3)
		}
	}
	return min(work, math.Pow(float64(len(all)), 3))
}

// New returns the dual of a problem without Q.
func New(p *core.Problem) *Dual {
	m, n := p.Size()
	d := &Dual{primal: p, columns: make([]column, n), Problem: &core.Problem{Offset: -p.Offset}}
	byRows := p.A.Transpose()
	unpaired := d.pair(byRows)
	q := d.Problem
	q.A = core.NewMatrix(len(q.Apex), 0)
	for _, own := range unpaired {
		q.A.Append(own.row, own.weight)
		d.addVariable(byRows, int(own.paired), p.Apex[own.paired], math.Inf(-1), math.Inf(1))
	}
	for owner := range m + n {
		var lower, upper float64
		if owner < m {
			lower, upper = p.RowLower[owner], p.RowUpper[owner]
		} else {
			lower, upper = p.Lower[owner-m], p.Upper[owner-m]
		}
		if lower == upper {
			d.addVariable(byRows, owner, lower, math.Inf(-1), math.Inf(1))
			continue
		}
		if vector.IsFinite(lower) {
			d.addVariable(byRows, owner, lower, 0, math.Inf(1))
		}
		if vector.IsFinite(upper) {
			d.addVariable(byRows, owner, upper, math.Inf(-1), 0)
		}
	}
	q.A, q.Q = q.A.Canonical(), core.NewMatrix(len(q.Cost), len(q.Cost))
	return d
}

// pair lays out the dual's rows: those of the cones, and then an equation for each
// variable that is not paired. It returns the cones' rows that are not.
func (d *Dual) pair(byRows *core.Matrix) (unpaired []column) {
	p, q := d.primal, d.Problem
	for j := range d.columns {
		d.columns[j].paired = -1
	}
	for _, c := range p.Cones {
		dual := cone.Dual(c)
		dual.First = len(q.Apex)
		q.Cones = append(q.Cones, dual)
		weights := vector.Filled(c.Size, 1.0)
		if c.Kind == core.Semidefinite {
			vector.Fill(weights, 0.5)
			cone.Inward(c, func(k int, _ float64) { weights[k] = 1 })
		}
		for k, weight := range weights {
			own, apex := column{row: int32(len(q.Apex)), paired: int32(c.First + k), weight: weight}, 0.0
			if columns, values := byRows.Column(c.First + k); len(columns) == 1 && values[0] != 0 && d.columns[columns[0]].paired < 0 {
				own.coefficient = values[0]
				d.columns[columns[0]], apex = own, -weight*p.Cost[columns[0]]/values[0]
				q.Offset -= p.Apex[own.paired] * p.Cost[columns[0]] / values[0]
			} else {
				unpaired = append(unpaired, own)
			}
			q.Apex = append(q.Apex, apex)
		}
	}
	q.RowLower, q.RowUpper = vector.Filled(len(q.Apex), math.Inf(-1)), vector.Filled(len(q.Apex), math.Inf(1))
	for j, c := range p.Cost {
		if d.columns[j].paired < 0 {
			d.columns[j].row = int32(len(q.Apex))
			q.Apex, q.RowLower, q.RowUpper = append(q.Apex, 0), append(q.RowLower, c), append(q.RowUpper, c)
		}
	}
	return unpaired
}

// addVariable adds the multiplier of one bound.
func (d *Dual) addVariable(byRows *core.Matrix, owner int, bound, lower, upper float64) {
	q := d.Problem
	columns, values := []int32{int32(owner - byRows.Columns)}, []float64{1}
	if owner < byRows.Columns {
		columns, values = byRows.Column(owner)
	}
	for k, j := range columns {
		if c := d.columns[j]; c.paired < 0 {
			q.A.Append(c.row, values[k])
		} else {
			q.A.Append(c.row, -c.weight*values[k]/c.coefficient)
			bound -= d.primal.Apex[c.paired] * values[k] / c.coefficient
		}
	}
	q.A.EndColumn()
	d.owners, q.Cost, q.Lower, q.Upper = append(d.owners, int32(owner)), append(q.Cost, -bound), append(q.Lower, lower), append(q.Upper, upper)
}

// Undo returns the primal's point, for one of the dual.
func (d *Dual) Undo(v *core.Point) *core.Point {
	p := d.primal
	m, n := p.Size()
	duals := make([]float64, m+n)
	for k, owner := range d.owners {
		duals[owner] += v.X[k]
	}
	w := &core.Point{X: make([]float64, n), Y: duals[:m:m], Z: duals[m:]}
	for j, c := range d.columns {
		if w.X[j] = -v.Y[c.row]; c.paired >= 0 {
			w.X[j] = (p.Apex[c.paired] + c.weight*v.Y[c.row]) / c.coefficient
			w.Y[c.paired] = (p.Cost[j] - w.Z[j] - p.A.Dot(j, w.Y)) / c.coefficient
		}
	}
	return w
}

// Do is the inverse of Undo.
func (d *Dual) Do(w *core.Point) *core.Point {
	p, q := d.primal, d.Problem
	v := core.NewPoint(q.Size())
	slack := make([]float64, len(w.Y))
	p.A.MulAdd(slack, 1, w.X)
	for k, c := range p.Cones {
		into := q.Cones[k].Of(v.Y)
		copy(into, c.Of(slack))
		if vector.AddScaled(into, -1, c.Of(p.Apex)); c.Kind == core.Semidefinite {
			vector.SetScaled(into, 2, into)
			cone.Inward(c, func(k int, _ float64) { into[k] /= 2 })
		}
	}
	for j, c := range d.columns {
		if c.paired < 0 {
			v.Y[c.row] = -w.X[j]
		}
	}
	for k, owner := range d.owners {
		if int(owner) < len(w.Y) {
			v.X[k] = vector.Clamp(w.Y[owner], q.Lower[k], q.Upper[k])
		} else {
			v.X[k] = vector.Clamp(w.Z[int(owner)-len(w.Y)], q.Lower[k], q.Upper[k])
		}
		v.Z[k] = q.Cost[k] - q.A.Dot(k, v.Y)
	}
	return v
}

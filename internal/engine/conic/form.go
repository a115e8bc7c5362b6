package conic

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// span is a run of the form's rows.
type span struct{ from, to int }

func (s span) of(v []float64) []float64 { return v[s.from:s.to] }
func (s span) size() int                { return s.to - s.from }

// placed is one of the problem's cones, among the form's rows.
type placed struct {
	core.Cone
	span
	columns []int32 // that its rows have
}

// form is the problem as Gx − h ∈ K. Its rows are, in this order, those that
// the Newton system keeps, and those that it has eliminated.
type form struct {
	problem *core.Problem
	n, rows int

	g, byRows *core.Matrix
	h         []float64
	origin    *core.Matrix // column k makes row k from the problem's rows and then its variables

	equations, inequalities, bounds span
	// A small cone is condensed onto its variables if no other cone has them.
	small, long, condensed, matrices []placed
	kept                             int // the rows of the Newton system among them
}

// largestSmall is the size up to which a cone's scaling is a dense block.
const largestSmall = 8

func newForm(p *core.Problem) *form {
	m, n := p.Size()
	f := &form{problem: p, n: n, origin: core.NewMatrix(m+n, 0)}
	a := p.A.Transpose()
	f.sortCones(a)
	f.equations = f.add(func() {
		f.addEquations(0, p.RowLower, p.RowUpper)
		f.addEquations(m, p.Lower, p.Upper)
	})
	f.inequalities = f.add(func() { f.addSides(0, p.RowLower, p.RowUpper) })
	f.addCones(f.small)
	f.addCones(f.long)
	f.kept = len(f.h)
	f.addCones(f.condensed)
	f.bounds = f.add(func() { f.addSides(m, p.Lower, p.Upper) })
	f.addCones(f.matrices)
	f.rows = len(f.h)

	f.byRows = &core.Matrix{Rows: n, Start: make([]int, 1, f.rows+1)}
	f.byRows.Index, f.byRows.Value = make([]int32, 0, a.Nonzeros()+f.bounds.size()), make([]float64, 0, a.Nonzeros()+f.bounds.size())
	for k := range f.rows {
		sources, factors := f.origin.Column(k)
		for at, i := range sources {
			if int(i) >= m {
				f.byRows.Append(i-int32(m), factors[at])
				continue
			}
			columns, values := a.Column(int(i))
			for e, j := range columns {
				f.byRows.Append(j, factors[at]*values[e])
			}
		}
		f.byRows.EndColumn()
	}
	f.g = f.byRows.Transpose()
	if !f.g.IsCanonical() {
		f.g.SumRepeated()
		f.g.TransposeInto(f.byRows)
	}
	return f
}

// sortCones decides how each cone enters the Newton system.
func (f *form) sortCones(a *core.Matrix) {
	p := f.problem
	all, owners, seen := make([]placed, len(p.Cones)), make([]int32, f.n), make([]int32, f.n)
	var columns []int32
	for k, c := range p.Cones {
		first := len(columns)
		for _, j := range a.Index[a.Start[c.First]:a.Start[c.End()]] {
			if seen[j] != int32(k+1) {
				seen[j], columns = int32(k+1), append(columns, j)
				owners[j]++
			}
		}
		slices.Sort(columns[first:])
		all[k] = placed{Cone: c, columns: slices.Clip(columns[first:])}
	}
	isShared := func(j int32) bool { return owners[j] > 1 || p.Q.Count(int(j)) > 0 }
	for _, c := range all {
		const mostFill = 4 // of a dense block, over the entries of its rows
		entries := a.Start[c.End()] - a.Start[c.First]
		switch {
		case c.Kind == core.Semidefinite && c.Size > 3:
			f.matrices = append(f.matrices, c)
		case c.Size <= largestSmall && len(c.columns) <= c.Size && !slices.ContainsFunc(c.columns, isShared):
			f.condensed = append(f.condensed, c)
		case c.Size <= 3 || c.Size <= largestSmall && c.Size*len(c.columns) <= mostFill*entries:
			f.small = append(f.small, c)
		default:
			f.long = append(f.long, c)
		}
	}
}

func (f *form) add(rows func()) span {
	from := len(f.h)
	rows()
	return span{from, len(f.h)}
}

func (f *form) addRow(source int, factor, bound float64) {
	f.origin.Append(int32(source), factor)
	f.origin.EndColumn()
	f.h = append(vector.Grow(f.h, 1), factor*bound)
}

func (f *form) addEquations(first int, lower, upper []float64) {
	for k, bound := range lower {
		if bound == upper[k] {
			f.addRow(first+k, 1, bound)
		}
	}
}

func (f *form) addSides(first int, lower, upper []float64) {
	for k := range lower {
		if lower[k] != upper[k] && vector.IsFinite(lower[k]) {
			f.addRow(first+k, 1, lower[k])
		}
		if lower[k] != upper[k] && vector.IsFinite(upper[k]) {
			f.addRow(first+k, -1, upper[k])
		}
	}
}

func (f *form) addCones(cones []placed) {
	for k := range cones {
		c := &cones[k]
		c.from = len(f.h)
		apex, mixed := c.Of(f.problem.Apex), standardMap(c.Cone)
		for _, row := range mixed {
			h := 0.0
			for i, factor := range row {
				if factor != 0 {
					f.origin.Append(int32(c.First+i), factor)
					h += factor * apex[i]
				}
			}
			f.origin.EndColumn()
			f.h = append(f.h, h)
		}
		for i := len(mixed); i < c.Size; i++ {
			f.addRow(c.First+i, 1, apex[i])
		}
		c.to = len(f.h)
	}
}

// standardMap returns the first rows of the map that takes a cone onto a second-order,
// an exponential or a power cone. The other rows are those of the identity.
func standardMap(c core.Cone) [][3]float64 {
	const r = 1 / math.Sqrt2
	switch {
	case c.Kind == core.Rotated:
		return [][3]float64{{r, r}, {r, -r}}
	case c.Kind == core.DualExponential:
		return [][3]float64{{1, 0, 0}, {0, 0, -1}, {0, -1, 1}}
	case c.Kind == core.DualPower:
		return [][3]float64{{1 / c.Exponent}, {0, 1 / (1 - c.Exponent)}}
	case c.Kind == core.Semidefinite && c.Size == 3:
		return [][3]float64{{r, 0, r}, {r, 0, -r}, {0, math.Sqrt2, 0}}
	}
	return nil
}

// export sets v to the problem's point with these x and z.
func (f *form) export(x, z []float64, v *core.Point) {
	m := len(f.problem.RowLower)
	duals := vector.Resize(v.Y, m+f.n)
	clear(duals)
	f.origin.MulAdd(duals, 1, z)
	v.X, v.Y, v.Z = append(v.X[:0], x...), duals[:m], duals[m:]
}

// duals is the inverse of export. Of a row's two sides, one gets a negative dual.
func (f *form) duals(v *core.Point, z []float64) {
	f.origin.Products(z, 0, slices.Concat(v.Y, v.Z))
	for _, c := range slices.Concat(f.small, f.condensed) {
		y, z := c.Of(v.Y), c.of(z)
		switch c.Kind { // the maps that are not orthogonal
		case core.DualExponential:
			z[1], z[2] = -y[1]-y[2], -y[1]
		case core.DualPower:
			z[0], z[1] = y[0]*c.Exponent, y[1]*(1-c.Exponent)
		case core.Semidefinite:
			if c.Size == 3 {
				z[2] /= 2
			}
		}
	}
}

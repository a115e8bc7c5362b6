package explain

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/cone"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// elastic is a problem in which some bounds may give, at a price of 1. Its first
// variables and all its rows are the original's.
type elastic struct {
	problem  *core.Problem
	original *core.Problem
	bounds   []core.Bound // for each further variable
}

// newElastic lets every finite bound of a row give, and every nonzero one of a
// variable: a bound of zero says what a variable is, and is no advice to drop.
func newElastic(p *core.Problem) *elastic {
	var bounds []core.Bound
	for _, row := range []bool{true, false} {
		lower, upper := p.Lower, p.Upper
		if row {
			lower, upper = p.RowLower, p.RowUpper
		}
		for index := range lower {
			for side, bound := range [2]float64{lower[index], upper[index]} {
				if vector.IsFinite(bound) && (row || bound != 0 && p.A.Count(index) > 0) {
					bounds = append(bounds, core.Bound{Row: row, Index: index, Upper: side == 1})
				}
			}
		}
	}
	m, n := p.Size()
	a := &core.Matrix{Rows: m, Columns: n, Start: slices.Clone(p.A.Start), Index: slices.Clone(p.A.Index), Value: slices.Clone(p.A.Value)}
	cost := make([]float64, n, n+len(bounds))
	for _, b := range bounds {
		if b.Row {
			a.Append(int32(b.Index), -outwards(b))
		} else {
			appendColumn(a, p.A, b.Index, 0, outwards(b))
		}
		a.EndColumn()
		cost = append(cost, 1)
	}
	// A cone's apex gives along its inward direction. A cone of variables says what they are.
	for _, c := range p.Cones {
		if price := 0.0; !c.OnVariables {
			cone.Inward(c, func(k int, entry float64) {
				a.Append(int32(c.First+k), entry)
				price += math.Abs(entry)
			})
			a.EndColumn()
			cost, bounds = append(cost, price), append(bounds, core.Bound{Row: true, Index: c.First})
		}
	}
	return &elastic{original: p, bounds: bounds, problem: &core.Problem{
		Cones: p.Cones, Apex: p.Apex,
		Cost: cost, A: a.Canonical(), Q: core.NewMatrix(a.Columns, a.Columns), RowLower: p.RowLower, RowUpper: p.RowUpper,
		Lower: slices.Concat(p.Lower, make([]float64, len(bounds))),
		Upper: slices.Concat(p.Upper, vector.Filled(len(bounds), math.Inf(1))),
	}}
}

// outwards is the sign of a move across the bound.
func outwards(b core.Bound) float64 {
	if b.Upper {
		return 1
	}
	return -1
}

// appendColumn appends factor times a column of from, with its rows moved down by offset.
func appendColumn(to, from *core.Matrix, j, offset int, factor float64) {
	rows, values := from.Column(j)
	for k, i := range rows {
		to.Append(i+int32(offset), factor*values[k])
	}
}

// values returns the original's variables at a point of the elastic problem.
func (e *elastic) values(point []float64) []float64 {
	n := len(e.original.Cost)
	x := slices.Clone(point[:n])
	for k, b := range e.bounds {
		if !b.Row {
			x[b.Index] += outwards(b) * point[n+k]
		}
	}
	return x
}

package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// linearMeasures are those of a linear or quadratic problem.
type linearMeasures struct {
	p             *core.Problem
	rows, columns []yardstick
	valueUnit     float64 // of a variable
	productUnit   float64 // of the objective
	curvature     Curvature
	inCone        []bool // nil without cones
	coneMeasures

	activity []vector.Sum // Ax, at the last point
	last     *core.Point
	// How far the optimum may lie from the objective there, and what that is measured against.
	doubt, objectiveSize float64
	slight               bool // the last ray is
}

// yardstick is what the residual of a row or a column is measured against.
type yardstick struct {
	unit  float64 // 1, or scale if that is smaller
	scale float64 // the largest of its own numbers
	share float64 // of its terms
}

const (
	// termShare of its terms is added to a residual's unit: at the default tolerance
	// they excuse 1e-12 of themselves, which is rounding, and no error.
	termShare = 1e-4
	// A column's excuse less still: its residual is multiplied by a move of unknown length.
	dualTermShare = 1e-6
	// They count up to farthest times its scale. Otherwise any conflict would
	// vanish far enough out along a null space.
	farthest = 1e6
)

func (y yardstick) size(terms float64) float64 {
	return y.unit + vector.Smaller(y.share*terms, farthest*y.scale)
}

// reset makes c measure p, in the same storage. The rest of the problem can make
// a unit smaller, if all its numbers are small, but never larger.
func (c *linearMeasures) reset(p *core.Problem) {
	m, n := p.Size()
	c.p, c.curvature, c.last, c.activity = p, Curvature{}, nil, vector.Resize(c.activity, m)
	c.rows, c.columns = vector.Resize(c.rows, m), vector.Resize(c.columns, n)
	if c.inCone = nil; p.Cones != nil {
		c.inCone = p.InCones()
	}
	clear(c.rows)
	var values, costs, prices float64 // the largest that the data suggest
	for j := range n {
		rows, entries := p.A.Column(j)
		largest := 0.0
		for k, i := range rows {
			v := math.Abs(entries[k])
			largest, c.rows[i].scale = vector.Larger(largest, v), vector.Larger(c.rows[i].scale, v)
		}
		cost := vector.Larger(math.Abs(p.Cost[j]), math.Abs(p.Q.Diagonal(j)))
		c.columns[j], costs = yardstick{unit: cost, scale: largest}, vector.Larger(costs, cost)
		values = vector.Larger(values, reach(p.Lower[j], p.Upper[j]))
		if largest > 0 {
			prices = vector.Larger(prices, cost/largest)
		}
	}
	for i, row := range c.rows {
		if row.scale > 0 {
			values = vector.Larger(values, reach(p.RowLower[i], p.RowUpper[i])/row.scale)
			if p.Cones != nil {
				values = vector.Larger(values, math.Abs(p.Apex[i])/row.scale)
			}
		}
	}
	const vanishing = 1e-3
	c.valueUnit, c.productUnit = unit(values), unit(vanishing*costs*values)
	for i, row := range c.rows {
		c.rows[i] = yardstick{c.valueUnit, c.valueUnit, termShare} // an empty row has no unit of its own
		if row.scale > 0 {
			scale := vector.Larger(row.scale*c.valueUnit, math.Abs(vector.Clamp(0, p.RowLower[i], p.RowUpper[i])))
			c.rows[i] = yardstick{unit(scale), scale, termShare}
		}
	}
	for j, column := range c.columns {
		scale := vector.Larger(column.unit, column.scale*unit(prices))
		own := min(unit(costs), unit(scale))
		c.columns[j] = yardstick{own, vector.Larger(own, scale), dualTermShare}
	}
}

// unit returns 1, or scale if that is smaller and known.
func unit(scale float64) float64 {
	if scale > 0 && scale < 1 {
		return scale
	}
	return 1
}

// reach returns the largest magnitude of a finite bound.
func reach(lower, upper float64) float64 {
	most := 0.0
	if vector.IsFinite(lower) {
		most = math.Abs(lower)
	}
	if vector.IsFinite(upper) {
		most = vector.Larger(most, math.Abs(upper))
	}
	return most
}

// violation returns how far v lies outside its bounds.
func violation(v, lower, upper float64) float64 {
	return vector.Larger(vector.Larger(0, lower-v), v-upper)
}

// restingBound returns the bound that a dual's sign names, and whether it exists.
func restingBound(dual, lower, upper float64) (float64, bool) {
	switch {
	case dual > 0:
		return lower, vector.IsFinite(lower)
	case dual < 0:
		return upper, vector.IsFinite(upper)
	}
	return 0, true
}

func (c *linearMeasures) multiply(x []float64) {
	clear(c.activity)
	for j, xj := range x {
		if xj != 0 {
			rows, values := c.p.A.Column(j)
			for k, i := range rows {
				c.activity[i].AddProduct(values[k], xj)
			}
		}
	}
}

// rowViolation returns how far row i lies outside its bounds at the last point.
func (c *linearMeasures) rowViolation(i int) float64 {
	return vector.Larger(vector.Larger(0, -c.activity[i].Minus(c.p.RowLower[i])), c.activity[i].Minus(c.p.RowUpper[i]))
}

// boundSize is what the violation of a variable's bound is measured against.
func (c *linearMeasures) boundSize(x float64) float64 { return c.valueUnit + termShare*math.Abs(x) }

// feasibility returns the worst relative violation of a row or a bound.
func (c *linearMeasures) feasibility(x []float64) float64 {
	c.multiply(x)
	if !vector.AllFinite(x) {
		return math.Inf(1)
	}
	worst := 0.0
	for i, sum := range c.activity {
		if !vector.IsFinite(sum.Terms) {
			return math.Inf(1)
		}
		// Even twice the precision has an end.
		worst = vector.Larger(worst, (c.rowViolation(i)+unresolved(sum.Terms, c.rows[i]))/c.rows[i].size(sum.Terms))
	}
	for j, v := range x {
		if by := violation(v, c.p.Lower[j], c.p.Upper[j]); by > 0 {
			worst = vector.Larger(worst, by/c.boundSize(v))
		}
	}
	return max(worst, c.coneFeasibility())
}

// unresolved returns what the rounding of an accurate sum could hide, where that is not negligible.
func unresolved(terms float64, y yardstick) float64 {
	const epsilon = 0x1p-52
	if epsilon*terms < y.scale {
		return 0
	}
	return epsilon * epsilon * terms
}

// violations returns the bounds that x misses by more than the tolerance. Each amount
// is rounded so that the bound, moved by it, holds.
func (c *linearMeasures) violations(x []float64, tolerance float64) []core.Relaxation {
	p := c.p
	c.multiply(x)
	var found []core.Relaxation
	add := func(bound core.Bound, by, lower, upper float64) {
		from := -lower
		if bound.Upper {
			from = upper
		}
		if (from+by)-from < by {
			by = max(math.Nextafter(from+by, math.Inf(1))-from, by)
		}
		found = append(found, core.Relaxation{Bound: bound, By: by})
	}
	for i, sum := range c.activity {
		if by := c.rowViolation(i); by > tolerance*c.rows[i].size(sum.Terms) {
			add(core.Bound{Row: true, Index: i, Upper: sum.Minus(p.RowUpper[i]) > 0}, by, p.RowLower[i], p.RowUpper[i])
		}
	}
	for j, v := range x {
		if by := violation(v, p.Lower[j], p.Upper[j]); by > tolerance*c.boundSize(v) {
			add(core.Bound{Index: j, Upper: v > p.Upper[j]}, by, p.Lower[j], p.Upper[j])
		}
	}
	return append(found, c.coneViolations(tolerance)...)
}

func (c *linearMeasures) objective(x []float64) (objective vector.Sum) {
	p := c.p
	objective.Add(p.Offset)
	for j, cost := range p.Cost {
		objective.AddProduct(cost, x[j])
		if p.Q.Count(j) > 0 {
			objective.AddScaled(x[j]/2, p.Q.AccurateDot(j, x))
		}
	}
	return objective
}

func (c *linearMeasures) complete(r *core.Result) {
	p, x := c.p, r.Point.X
	r.Objective, r.RowValues = c.objective(x).Value(), vector.Resize(r.RowValues, len(p.RowLower))
	clear(r.RowValues)
	p.A.MulAdd(r.RowValues, 1, x)
}

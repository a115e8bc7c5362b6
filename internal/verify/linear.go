package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// linearMeasures are those of points and rays of one linear or quadratic problem.
type linearMeasures struct {
	p *core.Problem

	// A figure is relative to a unit plus its own terms. The unit is 1, or the
	// problem's own scale where that is smaller.
	rowUnit, columnUnit    []float64
	valueUnit, productUnit float64

	rowReach []float64 // the terms that the data suggest for each row

	activity, rowTerms []float64 // Ax and |A||x| of the last call
}

// reset makes c measure p, in the same storage.
func (c *linearMeasures) reset(p *core.Problem) {
	m, n := p.Size()
	c.p, c.activity, c.rowTerms = p, vector.Resize(c.activity, m), vector.Resize(c.rowTerms, m)
	c.rowUnit, c.columnUnit = vector.Resize(c.rowUnit, m), vector.Resize(c.columnUnit, n)
	c.rowReach = vector.Resize(c.rowReach, m)
	clear(c.rowUnit)
	var values, costs, prices float64 // the largest that the data suggest
	for j := range n {
		rows, entries := p.A.Column(j)
		largest := 0.0
		for k, i := range rows {
			v := math.Abs(entries[k])
			largest, c.rowUnit[i] = vector.Larger(largest, v), vector.Larger(c.rowUnit[i], v)
		}
		cost := vector.Larger(math.Abs(p.Cost[j]), math.Abs(p.Q.Diagonal(j)))
		c.columnUnit[j], costs = largest, vector.Larger(costs, cost)
		values = vector.Larger(values, reach(p.Lower[j], p.Upper[j]))
		if largest > 0 {
			prices = vector.Larger(prices, cost/largest)
		}
	}
	for i, largest := range c.rowUnit {
		if largest > 0 {
			values = vector.Larger(values, reach(p.RowLower[i], p.RowUpper[i])/largest)
		}
	}
	for i, largest := range c.rowUnit {
		c.rowUnit[i], c.rowReach[i] = unit(largest*values), largest*values
	}
	for j, largest := range c.columnUnit {
		c.columnUnit[j] = min(unit(costs), unit(largest*prices))
	}
	const vanishing = 1e-3
	c.valueUnit, c.productUnit = unit(values), unit(vanishing*costs*values)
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
	clear(c.rowTerms)
	for j, xj := range x {
		rows, values := c.p.A.Column(j)
		for k, i := range rows {
			term := values[k] * xj
			c.activity[i] += term
			c.rowTerms[i] += math.Abs(term)
		}
	}
}

// dotAndTerms returns aⱼᵀy and |aⱼ|ᵀ|y|.
func dotAndTerms(a *core.Matrix, j int, y []float64) (dot, terms float64) {
	for at, end := a.Start[j], a.Start[j+1]; at < end; at++ {
		term := a.Value[at] * y[a.Index[at]]
		dot, terms = dot+term, terms+math.Abs(term)
	}
	return dot, terms
}

// rowSize is what a row's violation is measured against: its terms, up to a
// point. Otherwise any conflict would vanish far enough out along a null space.
func (c *linearMeasures) rowSize(i int) float64 {
	const plausible = 1e6
	return c.rowUnit[i] + min(c.rowTerms[i], plausible*(c.rowUnit[i]+c.rowReach[i]))
}

// feasibility returns the worst relative violation of a row or a bound.
func (c *linearMeasures) feasibility(x []float64) float64 {
	p, worst := c.p, 0.0
	c.multiply(x)
	if !vector.AllFinite(x) || !vector.AllFinite(c.rowTerms) {
		return math.Inf(1)
	}
	for i, v := range c.activity {
		by, size := violation(v, p.RowLower[i], p.RowUpper[i]), c.rowSize(i)
		if c.rowTerms[i] > size { // so far out, rounding could have erased a violation
			doubt := 0x1p-53 * c.rowTerms[i]
			by = violation(v, p.RowLower[i]+doubt, p.RowUpper[i]-doubt)
		}
		worst = vector.Larger(worst, by/size)
	}
	for j, v := range x {
		if by := violation(v, p.Lower[j], p.Upper[j]); by > 0 {
			worst = vector.Larger(worst, by/(c.valueUnit+math.Abs(v)))
		}
	}
	return worst
}

// violations returns the bounds that x misses by more than the tolerance.
func (c *linearMeasures) violations(x []float64, tolerance float64) []core.Relaxation {
	p := c.p
	c.multiply(x)
	var found []core.Relaxation
	check := func(bound core.Bound, v, lower, upper, size float64) {
		if by := violation(v, lower, upper); by > tolerance*size {
			bound.Upper = v > upper
			found = append(found, core.Relaxation{Bound: bound, By: by})
		}
	}
	for i, v := range c.activity {
		check(core.Bound{Row: true, Index: i}, v, p.RowLower[i], p.RowUpper[i], c.rowSize(i))
	}
	for j, v := range x {
		check(core.Bound{Index: j}, v, p.Lower[j], p.Upper[j], c.valueUnit+math.Abs(v))
	}
	return found
}

func (c *linearMeasures) isLocal(core.Status) bool { return false }

func (c *linearMeasures) complete(r *core.Result) {
	r.Objective, r.RowValues = c.p.Objective(r.Point.X), vector.Resize(r.RowValues, len(c.p.RowLower))
	clear(r.RowValues)
	c.p.A.MulAdd(r.RowValues, 1, r.Point.X)
}

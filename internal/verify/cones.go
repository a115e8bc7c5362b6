package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/cone"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// A cone's rows are measured together: by the move that brings them into the cone, against
// their largest terms. Duals are moved into the dual cone, and the columns then show the error.

// coneMeasures is the workspace for a problem's cones.
type coneMeasures struct {
	ruler        cone.Ruler
	slack, duals []float64
	moves        []float64 // by cone, at the last point
}

// measureCones finds each cone's move at the last activity, from the apex or for a ray from the origin.
func (c *linearMeasures) measureCones(isRay bool) {
	p := c.p
	c.slack, c.moves = vector.Resize(c.slack, len(p.Apex)), vector.Resize(c.moves, len(p.Cones))
	for k, own := range p.Cones {
		for i := own.First; i < own.End(); i++ {
			if c.slack[i] = c.activity[i].Minus(p.Apex[i]); isRay {
				c.slack[i] = c.activity[i].Value()
			}
		}
		c.moves[k] = c.ruler.Distance(own, own.Of(c.slack))
	}
}

// coneTerms returns a cone's yardstick, and the largest terms of its rows.
func (c *linearMeasures) coneTerms(own core.Cone) (y yardstick, terms float64) {
	y.share = termShare
	for i := own.First; i < own.End(); i++ {
		if apex := math.Abs(c.p.Apex[i]); c.activity[i].Terms > 0 || apex > 0 {
			y.scale, terms = max(y.scale, c.rows[i].scale, apex), max(terms, c.activity[i].Terms)
		}
	}
	y.unit = unit(y.scale)
	return y, terms
}

func (c *linearMeasures) coneFeasibility() (worst float64) {
	c.measureCones(false)
	for k, own := range c.p.Cones {
		// The move is found from rounded entries, which far out can hide all of it.
		y, terms := c.coneTerms(own)
		worst = max(worst, (c.moves[k]+0x1p-52*max(0, terms-farthest*y.scale))/y.size(terms))
	}
	return worst
}

// intoDualCones returns y with each cone's part moved into the dual cone.
func (c *linearMeasures) intoDualCones(y []float64) []float64 {
	c.duals = append(c.duals[:0], y...)
	for _, own := range c.p.Cones {
		duals := own.Of(c.duals)
		if move := c.ruler.DualDistance(own, duals); move != 0 {
			cone.Inward(cone.Dual(own), func(k int, entry float64) { duals[k] += move * entry })
		}
	}
	return c.duals
}

// coneGap returns the cones' part of the gap, and what their violations could hide in it.
func (c *linearMeasures) coneGap(y []float64) (gap, hidden float64) {
	var sum vector.Sum
	for k, own := range c.p.Cones {
		for i := own.First; i < own.End(); i++ {
			sum.AddProduct(y[i], c.slack[i])
		}
		if c.moves[k] != 0 {
			cone.Inward(own, func(at int, entry float64) { hidden += c.moves[k] * math.Abs(entry*y[own.First+at]) })
		}
	}
	return sum.Value(), hidden
}

// wholeRay gives the rows that repeat variables whatever the user's rows leave in their
// columns, and moves the result into the dual cones.
func (c *linearMeasures) wholeRay(ray []float64) []float64 {
	p := c.p
	given := p.GivenRows()
	y := append(make([]float64, 0, len(p.Apex)), ray[:given]...)[:len(p.Apex)]
	for _, own := range p.Cones {
		if move := c.ruler.DualDistance(own, own.Of(y)); move != 0 {
			cone.Inward(cone.Dual(own), func(k int, entry float64) { y[own.First+k] += move * entry })
		}
	}
	for k, j := range p.Repeated {
		y[given+k] = -p.A.AccurateDot(int(j), y).Value()
	}
	return c.intoDualCones(y)
}

// coneViolations lists the moves of the apexes that bring the last point into the cones of the user's rows.
func (c *linearMeasures) coneViolations(tolerance float64) (found []core.Relaxation) {
	const margin = 1 + 1e-12 // for the rounding of the move itself
	c.ruler.Exact = true
	c.measureCones(false)
	c.ruler.Exact = false
	for k, own := range c.p.Cones {
		if y, terms := c.coneTerms(own); !own.OnVariables && c.moves[k] > tolerance*y.size(terms) {
			cone.Inward(own, func(at int, entry float64) {
				found = append(found, core.Relaxation{Bound: core.Bound{Row: true, Index: own.First + at, Upper: entry < 0}, By: margin * c.moves[k] * math.Abs(entry)})
			})
		}
	}
	return found
}

// restingRow is restingBound for a row's dual. A cone's, once in the dual cone, rests on its apex.
func (c *linearMeasures) restingRow(i int, dual float64) (float64, bool) {
	if c.inCone != nil && c.inCone[i] {
		return c.p.Apex[i], true
	}
	return restingBound(dual, c.p.RowLower[i], c.p.RowUpper[i])
}

package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// optimality measures a primal-dual point.
func (c *linearMeasures) optimality(v *core.Point) core.Accuracy {
	p := c.p
	accuracy := core.Accuracy{Primal: c.feasibility(v.X)}
	if !vector.AllFinite(v.Y) || !vector.AllFinite(v.Z) || math.IsInf(accuracy.Primal, 1) {
		accuracy.Dual, accuracy.Gap = math.Inf(1), math.Inf(1)
		return accuracy
	}
	// The gap is Σ dual·(value − bound) + xᵀr, summed so, since the difference of
	// the two objectives would cancel. hidden is |y|ᵀ|r_p| + |x|ᵀ|r_d|.
	var gap, hidden, objective, objectiveTerms, dualTerms float64
	stray := false
	for i, y := range v.Y {
		bound, rests := restingBound(y, p.RowLower[i], p.RowUpper[i])
		if stray = stray || !rests; rests {
			gap += y * (c.activity[i] - bound)
			hidden += math.Abs(y) * violation(c.activity[i], p.RowLower[i], p.RowUpper[i])
		}
	}
	for j, x := range v.X {
		curvature, curvatureTerms := dotAndTerms(p.Q, j, v.X)
		price, priceTerms := dotAndTerms(p.A, j, v.Y)
		z, dropped := v.Z[j], 0.0
		if stray {
			price, dropped = c.restingPrice(j, v.Y)
		}
		if bound, rests := restingBound(z, p.Lower[j], p.Upper[j]); rests {
			gap += z * (x - bound)
			hidden += math.Abs(z) * violation(x, p.Lower[j], p.Upper[j])
		} else {
			z, dropped = 0, dropped+math.Abs(z)
		}
		residual := p.Cost[j] + curvature - price - z
		gap += x * residual
		residual = max(math.Abs(residual), dropped)
		hidden += math.Abs(x) * residual
		accuracy.Dual = max(accuracy.Dual, residual/(c.columnUnit[j]+math.Abs(p.Cost[j])+curvatureTerms+priceTerms))
		dualTerms += math.Abs(x) * priceTerms
		objective += x * (p.Cost[j] + curvature/2)
		objectiveTerms += math.Abs(x) * (math.Abs(p.Cost[j]) + curvatureTerms/2)
	}
	accuracy.Gap = max(math.Abs(gap), hidden) / c.objectiveSize(objective, objectiveTerms, dualTerms)
	if !vector.IsFinite(objectiveTerms) {
		accuracy.Gap = math.Inf(1)
	}
	return accuracy
}

// restingPrice splits aⱼᵀy into the part whose duals have a bound to rest on,
// and the magnitude of the rest, which counts as an error.
func (c *linearMeasures) restingPrice(j int, y []float64) (price, dropped float64) {
	rows, values := c.p.A.Column(j)
	for k, i := range rows {
		if _, rests := restingBound(y[i], c.p.RowLower[i], c.p.RowUpper[i]); rests {
			price += values[k] * y[i]
		} else {
			dropped += math.Abs(values[k] * y[i])
		}
	}
	return price, dropped
}

// objectiveSize is what the gap is measured against: the objective without its
// constant. Where the constant cancels most of it, what is left needs its digits
// too, as far as rounding leaves any in the terms of the gap. An objective whose
// terms vanish is held to a small share of the data's scale.
func (c *linearMeasures) objectiveSize(objective, terms, dualTerms float64) float64 {
	const leftByRounding = 1e-7
	rounded := leftByRounding * (terms + dualTerms)
	return min(math.Abs(objective), max(math.Abs(objective+c.p.Offset), rounded)) + min(1, terms+rounded+c.productUnit)
}

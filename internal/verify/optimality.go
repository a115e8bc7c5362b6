package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Curvature says in what sense a quadratic objective is convex. The zero value says: everywhere.
type Curvature struct {
	// AlongEquations says that it is so only where the equations and the fixed variables hold.
	AlongEquations bool
	// Deficit is the share of Q's diagonal that would have to be added to make it so.
	Deficit float64
	Q       *core.Matrix // the problem's, or what it is along the equations
}

// SetCurvature takes what the test of convexity found. It holds until the next Reset.
func (c *Checker) SetCurvature(curvature Curvature) { c.linear.curvature = curvature }

// ObjectiveRange returns where the optimum lies, by a point that was judged optimal, of
// a problem without a nonlinear part. The range is wider by the margin, a relative gap.
func (c *Checker) ObjectiveRange(v *core.Point, margin float64) core.Interval {
	m := &c.linear
	m.optimality(v)
	objective := m.objective(v.X)
	doubt := m.doubt + margin*m.objectiveSize + 0x1p-52*objective.Terms
	return core.Interval{Lower: objective.Value() - doubt, Upper: objective.Value() + doubt}
}

// optimality measures a primal-dual point.
func (c *linearMeasures) optimality(v *core.Point) core.Accuracy {
	p := c.p
	accuracy := core.Accuracy{Primal: c.feasibility(v.X)}
	if c.last = v; !vector.AllFinite(v.Y) || !vector.AllFinite(v.Z) || math.IsInf(accuracy.Primal, 1) {
		accuracy.Dual, accuracy.Gap = math.Inf(1), math.Inf(1)
		return accuracy
	}
	// The gap is Σ dual·(value − bound) + xᵀr, summed so, since the difference of
	// the two objectives would cancel. hidden is |y|ᵀ|r_p| + |x|ᵀ|r_d|.
	var gap, hidden, objective, objectiveTerms, dualTerms float64
	duals, stray := v.Y, false
	if p.Cones != nil {
		duals = c.intoDualCones(v.Y)
		gap, hidden = c.coneGap(duals)
	}
	for i, y := range duals {
		if p.Cones != nil && c.inCone[i] {
			continue
		}
		bound, rests := restingBound(y, p.RowLower[i], p.RowUpper[i])
		if stray = stray || !rests; rests {
			gap += y * c.activity[i].Minus(bound)
			hidden += math.Abs(y) * c.rowViolation(i)
		}
	}
	for j, x := range v.X {
		price, dropped := p.A.AccurateDot(j, duals), 0.0
		if stray {
			price, dropped = c.restingPrice(j, duals)
		}
		var sum vector.Sum // c + Qx − Aᵀy − z
		if p.Q.Count(j) > 0 {
			sum = p.Q.AccurateDot(j, v.X)
		}
		objective += x * (p.Cost[j] + sum.Value()/2)
		objectiveTerms += math.Abs(x) * (math.Abs(p.Cost[j]) + sum.Terms/2)
		dualTerms += math.Abs(x) * price.Terms
		sum.Add(p.Cost[j])
		sum.AddScaled(-1, price)
		z := v.Z[j]
		if bound, rests := restingBound(z, p.Lower[j], p.Upper[j]); rests {
			gap += z * (x - bound)
			hidden += math.Abs(z) * violation(x, p.Lower[j], p.Upper[j])
		} else {
			z, dropped = 0, dropped+math.Abs(z)
		}
		residual := sum.Minus(z)
		gap += x * residual
		residual = max(math.Abs(residual), dropped) + unresolved(sum.Terms, c.columns[j])
		hidden += math.Abs(x) * residual
		accuracy.Dual = max(accuracy.Dual, residual/c.columns[j].size(sum.Terms))
	}
	c.doubt, c.objectiveSize = math.Abs(gap)+hidden, c.sizeOf(objective, objectiveTerms, dualTerms)
	// The rounding of x and y themselves leaves a few units in the last place of their terms.
	const mostRounding = 100 // times the objective's size
	rounding := min(leftByRounding*(objectiveTerms+dualTerms), mostRounding*c.objectiveSize)
	if accuracy.Gap = max(math.Abs(gap), hidden) / max(c.objectiveSize, rounding); !vector.IsFinite(objectiveTerms) {
		accuracy.Gap = math.Inf(1)
	}
	return accuracy
}

// restingPrice splits aⱼᵀy into the part whose duals have a bound to rest on,
// and the magnitude of the rest, which counts as an error.
func (c *linearMeasures) restingPrice(j int, y []float64) (price vector.Sum, dropped float64) {
	rows, values := c.p.A.Column(j)
	for k, i := range rows {
		if _, rests := c.restingRow(int(i), y[i]); rests {
			price.AddProduct(values[k], y[i])
		} else {
			dropped += math.Abs(values[k] * y[i])
		}
	}
	return price, dropped
}

// leftByRounding, times the default tolerance, is the share of the gap's terms that rounding leaves.
const leftByRounding = 1e-7

// sizeOf returns what the gap is measured against: the objective without its
// constant. Where the constant cancels most of it, what is left needs its digits
// too, as far as rounding leaves any in the terms of the gap. An objective whose
// terms vanish is held to a small share of the data's scale.
func (c *linearMeasures) sizeOf(objective, terms, dualTerms float64) float64 {
	rounded := leftByRounding * (terms + dualTerms)
	return min(math.Abs(objective), max(math.Abs(objective+c.p.Offset), rounded)) + min(1, terms+rounded+c.productUnit)
}

// isLocal reports whether a Q that is not quite semidefinite could gain more than
// the tolerance leaves: up to ½·deficit·Σ Qⱼⱼ·Δⱼ², over the moves Δ that the bounds allow.
func (c *linearMeasures) isLocal(status core.Status, tolerance float64) bool {
	if status != core.Optimal || c.curvature.Deficit == 0 {
		return false
	}
	gain := 0.0
	for j, x := range c.last.X {
		if diagonal := c.curvature.Q.Diagonal(j); diagonal != 0 {
			move := max(x-c.p.Lower[j], c.p.Upper[j]-x)
			gain += c.curvature.Deficit / 2 * diagonal * move * move
		}
	}
	return gain > tolerance*c.objectiveSize
}

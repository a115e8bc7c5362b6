package verify

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

func (c *nonlinearMeasures) infeasibility(_ core.Claim, accuracy core.Accuracy, tolerance float64) core.Fault {
	switch {
	case accuracy.Primal <= tolerance:
		return core.Fault{What: "the point is feasible"}
	case !vector.IsFinite(accuracy.Primal):
		return core.Fault{What: "the rows are not defined at the point"}
	}
	return exceeds("the share of the violation that a move could remove", c.removable(), removableShare)
}

func (c *nonlinearMeasures) unboundedness(ray []float64, _ float64) core.Fault {
	if !c.runsAway(ray) {
		return core.Fault{What: "the objective has not run away along a ray that the bounds allow"}
	}
	return core.Fault{}
}

// isLocal is false only for a conflict of linear rows, whose multipliers are a Farkas certificate.
func (c *nonlinearMeasures) isLocal(status core.Status, _ float64) bool {
	return status != core.Infeasible || !c.f.HasLinearRows()
}

// removableShare of a violation leaves the rest standing for moves up to a million
// times the variables' sizes, as far as first derivatives tell.
const removableShare = 1e-6

// removable returns what moves of the variables' own sizes, within their bounds,
// could gain to first order, against the violation that the duals weigh. For
// linear rows a result of 0 is Farkas's lemma.
func (c *nonlinearMeasures) removable() float64 {
	violation := 0.0
	for i, y := range c.y {
		switch {
		case y > 0:
			violation += y * (c.f.RowLower[i] - c.rows[i])
		case y < 0:
			violation += y * (c.f.RowUpper[i] - c.rows[i])
		}
	}
	gain := 0.0
	for j, x := range c.x {
		pull, terms := c.pull(j)
		room := c.f.Upper[j] - x
		if pull < 0 {
			room = x - c.f.Lower[j]
		}
		if room > 0 {
			gain += max(0, math.Abs(pull)-roundingOfTerms*(terms+c.curvature[j])) * min(room, max(c.sizes[j], min(c.extent, farthest)))
		}
	}
	if !(violation > 0 && gain >= 0) {
		return math.Inf(1)
	}
	return gain / violation
}

// The objective has run away when it is below −runaway, with a variable beyond
// farOut times its size. An exponential alone can be that low at a plain optimum.
// Along a parabola it falls only like the root of a variable, which then has to pass runaway.
const runaway, farOut = 1e15, 1e10

// runsAway reports whether the objective has run away and still falls along the ray,
// which no bound ends. That is evidence, not proof: no finite point can give one.
func (c *nonlinearMeasures) runsAway(ray []float64) bool {
	if len(ray) != len(c.x) {
		return false
	}
	slope, farthestOut := 0.0, 0.0
	for j, d := range ray {
		if d > 0 && vector.IsFinite(c.f.Upper[j]) || d < 0 && vector.IsFinite(c.f.Lower[j]) {
			return false
		}
		if d != 0 {
			slope += d * c.gradient[j]
			farthestOut = max(farthestOut, math.Abs(c.x[j])/min(c.extent, farthest))
		}
	}
	fall := (c.f.Offset - c.objective) / floorOf(c.variation.Objective)
	return slope < 0 && (fall > runaway && (farthestOut > farOut || c.overflowsAlong(ray)) || farthestOut > runaway && fall > math.Sqrt(farthestOut)/100)
}

// overflowsAlong reports whether the objective falls to −∞ at ever longer steps, while no row's violation grows.
func (c *nonlinearMeasures) overflowsAlong(ray []float64) bool {
	x, rows, last := make([]float64, len(c.x)), make([]float64, len(c.rows)), c.objective
	for step := 1 / vector.Largest(ray); step*vector.Largest(ray) < farOut; step *= 2 {
		copy(x, c.x)
		vector.AddScaled(x, step, ray)
		c.f.Rows(x, rows)
		for i, value := range rows {
			if lower, upper := c.f.RowLower[i], c.f.RowUpper[i]; math.IsNaN(value) || violation(value, lower, upper) > violation(c.rows[i], lower, upper) {
				return false
			}
		}
		next := c.f.Objective(x)
		if !(next < last) || math.IsInf(next, -1) {
			return math.IsInf(next, -1)
		}
		last = next
	}
	return false
}

// violations returns the bounds of rows that x misses.
func (c *nonlinearMeasures) violations(x []float64, tolerance float64) []core.Relaxation {
	if !slices.Equal(x, c.measured.X) {
		c.feasibility(x)
	}
	var repair []core.Relaxation
	for i, value := range c.rows {
		if c.rowViolation(i) > tolerance {
			over, under := value-c.f.RowUpper[i], c.f.RowLower[i]-value
			repair = append(repair, core.Relaxation{Bound: core.Bound{Row: true, Index: i, Upper: over > 0}, By: max(over, under)})
		}
	}
	return repair
}

// complete gives the point the duals that were measured: none on a bound that is
// absent, and for a fixed variable whatever its condition leaves.
func (c *nonlinearMeasures) complete(r *core.Result) {
	v, status := &r.Point, r.Status
	if !slices.Equal(v.X, c.measured.X) || !slices.Equal(v.Y, c.measured.Y) {
		c.optimality(v)
	}
	r.Objective, r.RowValues = c.objective, append(r.RowValues[:0], c.rows...)
	copy(v.Y, c.y)
	for j, g := range c.gradient {
		if c.f.Lower[j] == c.f.Upper[j] {
			pull, _ := c.pull(j)
			if v.Z[j] = g - pull; status == core.Infeasible {
				v.Z[j] = -pull
			}
		}
	}
}

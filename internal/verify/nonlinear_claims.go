package verify

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Claim is what was found at a point for which a status was claimed.
type Claim struct {
	Accuracy core.Accuracy
	Fault    string // what keeps the point from proving the status, or ""
}

// Check measures v, and whether it proves the status.
func (c *NonlinearChecker) Check(status core.Status, v *core.Point, ray []float64, tolerance float64) Claim {
	accuracy := c.Optimality(v)
	exceeds := func(what string, measured, limit float64) string {
		if measured <= limit {
			return ""
		}
		return fmt.Sprintf("%s is %.2g, above the tolerance of %g", what, measured, limit)
	}
	primal, fault := exceeds("the primal error", accuracy.Primal, tolerance), ""
	switch {
	case status == core.Optimal:
		fault = cmp.Or(primal, exceeds("the dual error", accuracy.Dual, tolerance), exceeds("the gap", accuracy.Gap, tolerance))
	case status == core.Infeasible && primal == "":
		fault = "the point is feasible"
	case status == core.Infeasible && math.IsInf(accuracy.Primal, 1):
		fault = "the rows are not defined at the point"
	case status == core.Infeasible:
		fault = exceeds("the share of the violation that a move could remove", c.removable(), removableShare)
	case status == core.Unbounded && c.runsAway(ray):
		fault = primal
	case status == core.Unbounded:
		fault = "the objective has not run away along a ray that the bounds allow"
	default:
		fault = fmt.Sprintf("the status %q claims nothing", status)
	}
	return Claim{accuracy, fault}
}

// removableShare of a violation leaves the rest standing for moves up to a million
// times the variables' sizes, as far as first derivatives tell.
const removableShare = 1e-6

// removable returns what moves of the variables' own sizes, within their bounds,
// could gain to first order, against the violation that the duals weigh. For
// linear rows a result of 0 is Farkas's lemma.
func (c *NonlinearChecker) removable() float64 {
	violation := 0.0
	for i, y := range c.y {
		switch {
		case y > 0:
			violation += y * (c.f.RowLower[i] - c.Rows[i])
		case y < 0:
			violation += y * (c.f.RowUpper[i] - c.Rows[i])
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
			gain += max(0, math.Abs(pull)-roundingOfTerms*terms) * min(room, c.sizes[j])
		}
	}
	if !(violation > 0 && gain >= 0) {
		return math.Inf(1)
	}
	return gain / violation
}

// The objective has run away when it is below −runaway, with a variable beyond
// farOut times its size. An exponential alone can be that low at a plain optimum.
const runaway, farOut = 1e15, 1e10

// runsAway reports whether the objective has run away and still falls along the ray,
// which no bound ends. That is evidence, not proof: no finite point can give one.
func (c *NonlinearChecker) runsAway(ray []float64) bool {
	if len(ray) != len(c.x) {
		return false
	}
	slope, far := 0.0, false
	for j, d := range ray {
		if d > 0 && vector.IsFinite(c.f.Upper[j]) || d < 0 && vector.IsFinite(c.f.Lower[j]) {
			return false
		}
		if d != 0 {
			slope += d * c.gradient[j]
			far = far || math.Abs(c.x[j]) > farOut*cmp.Or(c.typical[j], c.common)
		}
	}
	return far && slope < 0 && c.Objective-c.f.Offset < -runaway*floorOf(c.variation.Objective)
}

// Violations returns the bounds of rows that the last point misses.
func (c *NonlinearChecker) Violations(tolerance float64) []core.Relaxation {
	var repair []core.Relaxation
	for i, value := range c.Rows {
		if c.rowViolation(i) > tolerance {
			over, under := value-c.f.RowUpper[i], c.f.RowLower[i]-value
			repair = append(repair, core.Relaxation{Bound: core.Bound{Row: true, Index: i, Upper: over > 0}, By: max(over, under)})
		}
	}
	return repair
}

// CompleteDuals gives v, the last point, the duals that were measured: none on a
// bound that is absent, and for a fixed variable whatever its condition leaves.
func (c *NonlinearChecker) CompleteDuals(status core.Status, v *core.Point) {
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

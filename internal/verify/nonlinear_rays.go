package verify

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/smooth"
)

// Infeasibility measures how well the multipliers v.Y show that no point near v.X
// is feasible: the violation that they weigh must be real, and no move within the
// bounds may lower it to first order. The result is what moves of the variables'
// own sizes could gain, against that violation; or +Inf if the rows hold to the tolerance.
// For linear rows this is Farkas's lemma.
func (c *NonlinearChecker) Infeasibility(v *core.Point, tolerance float64) float64 {
	if worst := c.Feasibility(v.X); worst <= tolerance || math.IsInf(worst, 1) || !smooth.AllFinite(v.Y) {
		return math.Inf(1)
	}
	violation := 0.0
	for i, y := range v.Y {
		c.y[i], _ = restingDual(y, c.Rows[i], c.f.RowLower[i], c.f.RowUpper[i])
		switch {
		case c.y[i] > 0:
			violation += y * (c.f.RowLower[i] - c.Rows[i])
		case c.y[i] < 0:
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

// Runaway is how far the objective must fall to count as unbounded.
const Runaway = 1e15

// Unboundedness returns the violation at x, if the objective there is below
// −Runaway and still falls along the ray, which no bound ends; and otherwise +Inf.
// That is evidence, not proof: no finite point can give one.
func (c *NonlinearChecker) Unboundedness(x, ray []float64) float64 {
	violation, slope := c.Feasibility(x), 0.0
	for j, d := range ray {
		if d > 0 && core.IsFinite(c.f.Upper[j]) || d < 0 && core.IsFinite(c.f.Lower[j]) {
			return math.Inf(1)
		}
		if d != 0 {
			slope += d * c.gradient[j]
		}
	}
	if !(slope < 0 && c.Objective-c.f.Offset < -Runaway) {
		return math.Inf(1)
	}
	return violation
}

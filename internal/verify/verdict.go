// Package verify judges a claim on the problem as the user gave it. [Checker.Check]
// alone may call an answer optimal, infeasible or unbounded.
//
// A residual over the norm of the whole problem passes wrong answers, since one
// large row excuses every other. So each row and column has the tolerance in its
// own unit, and its terms excuse no more than rounding. Sums are compensated, and
// the gap includes what the residuals could hide in it.
package verify

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/vector"
)

// measures are the figures of one kind of problem.
type measures interface {
	// optimality measures a primal-dual point. The next two may rely on that call.
	optimality(v *core.Point) core.Accuracy
	infeasibility(claim core.Claim, accuracy core.Accuracy, tolerance float64) core.Fault
	unboundedness(ray []float64, tolerance float64) core.Fault
	isLocal(status core.Status, tolerance float64) bool
	violations(x []float64, tolerance float64) []core.Relaxation
	complete(r *core.Result)
}

// Checker judges claims about one problem.
type Checker struct {
	measures
	linear  linearMeasures
	crossed []core.Relaxation
}

// New returns a checker of a problem without a nonlinear part.
func New(p *core.Problem) *Checker {
	c := new(Checker)
	c.Reset(p, nil)
	return c
}

// Reset makes c a checker of p, in the same storage. f is nil without a nonlinear part,
// or until its derivatives are prepared.
func (c *Checker) Reset(p *core.Problem, f *smooth.Functions) {
	switch c.crossed = crossed(p); {
	case p.Nonlinear == nil:
		c.linear.reset(p)
		c.measures = &c.linear
	case f == nil || c.crossed != nil:
		c.measures = undefined{}
	default:
		c.measures = newNonlinear(f)
	}
}

// Check judges a claim. A loose tolerance asks for fewer digits of an optimum, and
// is no reason to believe that there is none.
func (c *Checker) Check(claim core.Claim, tolerance float64) core.Verdict {
	v := core.Verdict{Accuracy: core.UnknownAccuracy()}
	if claim.Point != nil {
		v.Accuracy = c.optimality(claim.Point)
	}
	strict := RayTolerance(tolerance)
	switch a := v.Accuracy; {
	case c.crossed != nil && claim.Status == core.Infeasible:
		return v
	case c.crossed != nil:
		v.Fault.What = "a lower bound lies above its upper bound"
	case claim.Status == core.Optimal:
		v.Fault = cmp.Or(exceeds("the primal error", a.Primal, tolerance), exceeds("the dual error", a.Dual, tolerance), exceeds("the gap", a.Gap, tolerance))
	case claim.Status == core.Infeasible:
		v.Fault = c.infeasibility(claim, a, strict)
	case claim.Status == core.Unbounded:
		v.Fault = cmp.Or(exceeds("the primal error", a.Primal, strict), c.unboundedness(claim.Ray, strict))
	default:
		v.Fault.What = fmt.Sprintf("the status %q claims nothing", claim.Status)
	}
	v.Slight = v.Holds() && claim.Status != core.Optimal && c.measures == &c.linear && c.linear.slight
	v.Local = v.Holds() && c.isLocal(claim.Status, tolerance)
	return v
}

// RayTolerance is what the proof of an infeasible or unbounded problem has to meet.
func RayTolerance(tolerance float64) float64 { return min(tolerance, core.DefaultTolerance) }

func exceeds(what string, measured, limit float64) core.Fault {
	if measured <= limit {
		return core.Fault{}
	}
	return core.Fault{What: what, Measured: measured, Limit: limit}
}

// Measure returns the accuracy of a point, and claims nothing.
func (c *Checker) Measure(v *core.Point) core.Accuracy { return c.optimality(v) }

// Violations returns the bounds that x misses by more than the tolerance.
func (c *Checker) Violations(x []float64, tolerance float64) []core.Relaxation {
	return c.violations(x, tolerance)
}

// Complete sets what follows from a result's point: the objective, the rows'
// values, and any dual that the engine had no variable for.
func (c *Checker) Complete(r *core.Result) { c.complete(r) }

// Crossed returns the repair of bounds that contradict each other, or nil.
func (c *Checker) Crossed() []core.Relaxation { return c.crossed }

func crossed(p *core.Problem) []core.Relaxation {
	var repair []core.Relaxation
	find := func(row bool, lower, upper []float64) {
		for index := range lower {
			if by := lower[index] - upper[index]; by > 0 {
				repair = append(repair, core.Relaxation{Bound: core.Bound{Row: row, Index: index, Upper: true}, By: by})
			}
		}
	}
	find(true, p.RowLower, p.RowUpper)
	find(false, p.Lower, p.Upper)
	return repair
}

// undefined stands for functions that may not be evaluated, since they are not prepared or
// no point lies within the bounds. Crossed bounds settle every claim before a ray is measured.
type undefined struct{ measures }

func (undefined) optimality(*core.Point) core.Accuracy { return core.UnknownAccuracy() }

func (undefined) complete(r *core.Result) {
	r.Objective, r.RowValues = math.NaN(), vector.Filled(len(r.Point.Y), math.NaN())
}

// AgainstOptimum judges a point by its primal error and its objective alone, where an equivalent problem has a proved optimum.
func AgainstOptimum(primal, objective float64, proved *core.Result, tolerance float64) core.Verdict {
	if proved.Status != core.Optimal {
		return core.Verdict{Fault: core.Fault{What: "the problem has no optimum that could be proved"}}
	}
	a := core.Accuracy{Primal: primal, Dual: proved.Accuracy.Dual, Gap: max(proved.Accuracy.Gap, math.Abs(objective-proved.Objective)/(1+math.Abs(objective)))}
	return core.Verdict{Accuracy: a, Fault: cmp.Or(exceeds("the primal error", a.Primal, tolerance), exceeds("the gap", a.Gap, tolerance))}
}

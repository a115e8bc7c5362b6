// Package explain finds out why a problem has no optimum, from two linear
// programs that always have one themselves.
//
// The elastic problem minimises the sum of violations: its primal is a least
// repair, and its dual a Farkas certificate. The recession problem finds the
// steepest direction of unit 1-norm along which the objective falls for ever,
// which is an extreme ray and so names few variables.
package explain

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Goal reports whether a point of an auxiliary problem is good enough.
type Goal func(v *core.Point, accuracy core.Accuracy) bool

// Solve iterates on lp until the goal is met or the iterates stall, and returns the best point.
type Solve func(ctx context.Context, lp *core.Problem, goal Goal) (*core.Point, error)

// Explanation is a claim that the checker has upheld, with the repair of an infeasible problem.
type Explanation struct {
	core.Claim
	Relaxations []core.Relaxation
}

// Explainer explains one problem.
type Explainer struct {
	Problem   *core.Problem
	Checker   *verify.Checker
	Solve     Solve
	Tolerance float64 // that of a ray
}

// Explain looks for a proof of infeasibility, and then for one of unboundedness.
// It returns nil if it finds neither.
func (e *Explainer) Explain(ctx context.Context) (*Explanation, error) {
	x, ray, err := e.minimiseViolation(ctx)
	switch {
	case ray != nil:
		x, repair := e.findRepair(ctx, x)
		return &Explanation{core.Claim{Status: core.Infeasible, Point: e.point(x), Ray: ray}, repair}, nil
	case x == nil || err != nil:
		return nil, err
	}
	return e.proveUnbounded(ctx, e.point(x))
}

// point returns x without duals.
func (e *Explainer) point(x []float64) *core.Point {
	v := core.NewPoint(e.Problem.Size())
	v.X = slices.Clone(x)
	return v
}

func (e *Explainer) prove(status core.Status, v *core.Point, ray []float64) []float64 {
	return Clean(ray, func(ray []float64) bool {
		return e.Checker.Check(core.Claim{Status: status, Point: v, Ray: ray}, e.Tolerance).Holds()
	})
}

// minimiseViolation returns a Farkas ray with a point of least violation, or else
// a feasible point, or neither.
func (e *Explainer) minimiseViolation(ctx context.Context) (x, ray []float64, err error) {
	elastic := newElastic(e.Problem)
	var feasible []float64
	best, err := e.Solve(ctx, elastic.problem, func(v *core.Point, accuracy core.Accuracy) bool {
		if ray == nil {
			ray = e.prove(core.Infeasible, nil, v.Y)
		}
		if ray != nil {
			return accuracy.Primal <= e.Tolerance
		}
		// A huge x would pass on relative terms alone, so the violations must vanish too.
		violations := elastic.problem.Objective(v.X)
		if x := elastic.values(v.X); violations <= e.Tolerance && e.Checker.Measure(e.point(x)).Primal <= e.Tolerance {
			feasible = x
		}
		const beyondDoubt = 1e-4 // a conflict can be smaller than the tolerance
		return feasible != nil && violations <= beyondDoubt*e.Tolerance
	})
	if ray == nil && feasible == nil {
		ray = e.prove(core.Infeasible, nil, best.Y)
	}
	if ray == nil {
		return feasible, nil, err
	}
	return elastic.values(best.X), ray, nil
}

// findRepair returns what x violates, or another point that violates fewer bounds by as little.
func (e *Explainer) findRepair(ctx context.Context, x []float64) ([]float64, []core.Relaxation) {
	// The bounds that give within the tolerance are left out.
	violations := func(x []float64) []core.Relaxation {
		if found := e.Checker.Violations(x, e.Tolerance); found != nil {
			return LargestFirst(found)
		}
		found := LargestFirst(e.Checker.Violations(x, 0))
		return found[:min(len(found), 1)]
	}
	repair := violations(x)
	if len(repair) > 1 {
		narrowed := narrowed(e.Problem, repair)
		best, err := e.Solve(ctx, narrowed.problem, func(_ *core.Point, accuracy core.Accuracy) bool {
			const breaksTies = 1e-12 // the ties differ by little, so the gap has to be less still
			return accuracy.Primal <= e.Tolerance && accuracy.Gap <= breaksTies
		})
		if other := narrowed.values(best.X); err == nil && isBetterRepair(violations(other), repair) {
			return other, violations(other)
		}
	}
	return x, repair
}

func isBetterRepair(repair, than []core.Relaxation) bool {
	total := func(repair []core.Relaxation) (sum float64) {
		for _, r := range repair {
			sum += r.By
		}
		return sum
	}
	return len(repair) > 0 && len(repair) < len(than) && total(repair) <= 1.02*total(than)
}

func (e *Explainer) proveUnbounded(ctx context.Context, feasible *core.Point) (*Explanation, error) {
	recession := newRecession(e.Problem)
	var ray []float64
	_, err := e.Solve(ctx, recession.problem, func(v *core.Point, accuracy core.Accuracy) bool {
		ray = e.prove(core.Unbounded, feasible, recession.direction(v.X))
		const conclusive = 1e-12 // that nothing is gained
		return ray != nil || accuracy.Worst() <= conclusive && recession.problem.Objective(v.X) > -e.Tolerance
	})
	if ray == nil {
		return nil, err
	}
	return &Explanation{Claim: core.Claim{Status: core.Unbounded, Point: feasible, Ray: ray}}, nil
}

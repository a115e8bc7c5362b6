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
	"github.com/dikin-solver/dikin/internal/stage/crossover"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Goal reports whether a point of an auxiliary problem is good enough.
type Goal func(v *core.Point, accuracy core.Accuracy) bool

// Solve iterates on lp until the goal is met or the iterates stall, and returns the best point.
// The purpose names those iterations in the history.
type Solve func(ctx context.Context, purpose string, lp *core.Problem, goal Goal) (*core.Point, error)

// Explanation is a claim that the checker has upheld, with the repair of an infeasible problem.
type Explanation struct {
	core.Claim
	Repair Repair
}

// Explainer explains one problem.
type Explainer struct {
	Problem     *core.Problem
	Checker     *verify.Checker
	Solve       Solve
	Tolerance   float64 // that of a ray
	MemoryLimit int64
}

// Explain looks for a proof of infeasibility, and then for one of unboundedness.
// It returns nil if it finds neither. An error may come with an explanation, whose repair it cut short.
func (e *Explainer) Explain(ctx context.Context) (*Explanation, error) {
	least, err := e.minimiseViolation(ctx)
	switch {
	case least.ray != nil:
		return &Explanation{core.Claim{Status: core.Infeasible, Point: e.point(least.x), Ray: least.ray}, e.repair(least)}, err
	case !least.feasible || err != nil:
		return nil, err
	}
	return e.proveUnbounded(ctx, e.point(least.x))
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

// vertex goes on from an interior point of lp to an optimal vertex that is good
// enough, or else returns nil. A vertex has a ray's zeros, and its last digits.
func (e *Explainer) vertex(ctx context.Context, lp *core.Problem, from *core.Point, sparse int, suffices func(*core.Point) bool) *core.Point {
	if lp.Cones != nil {
		return nil
	}
	checker := verify.New(lp)
	found, err := crossover.FindVertex(ctx, lp, from, crossover.Options{MemoryLimit: e.MemoryLimit, Unasked: true, Sparse: sparse}, func(v *core.Point) core.Verdict {
		verdict := checker.Check(core.Claim{Status: core.Optimal, Point: v}, e.Tolerance)
		if !suffices(v) {
			verdict.Fault.What = "it proves nothing"
		}
		return verdict
	})
	if err != nil {
		return nil
	}
	return &found.Point
}

// leastViolation is what the elastic problem has shown.
type leastViolation struct {
	x, ray   []float64
	feasible bool // x is
	solved   bool // no point violates less
}

func (e *Explainer) minimiseViolation(ctx context.Context) (least leastViolation, err error) {
	elastic := newElastic(e.Problem)
	decides := func(v *core.Point) bool {
		if least.ray == nil {
			least.ray = e.prove(core.Infeasible, nil, v.Y)
		}
		if x := elastic.values(v.X); least.ray == nil && e.Checker.Measure(e.point(x)).Primal <= e.Tolerance {
			least.x, least.feasible = x, true
		}
		return least.ray != nil || least.feasible
	}
	best, err := e.Solve(ctx, "least violation", elastic.problem, func(v *core.Point, accuracy core.Accuracy) bool {
		const beyondDoubt = 1e-4 // a conflict can be smaller than the tolerance
		const nearVertex = 1e-4  // simplex steps do the rest
		if decides(v) && least.ray == nil {
			return elastic.problem.Objective(v.X) <= beyondDoubt*e.Tolerance
		}
		least.solved = accuracy.Worst() <= e.Tolerance
		return least.ray != nil && (least.solved || accuracy.Worst() <= nearVertex && e.Problem.Cones == nil)
	})
	if least.feasible && least.ray == nil || decides(best) && least.ray == nil {
		return least, err
	}
	// An interior point spreads a repair over all the bounds that tie.
	if least.x = elastic.values(best.X); err == nil && (least.ray == nil || !least.solved || len(e.Checker.Violations(least.x, 0)) > 1) {
		if vertex := e.vertex(ctx, elastic.problem, best, len(elastic.bounds), decides); vertex != nil {
			least.x, least.solved = elastic.values(vertex.X), true
		}
		err = ctx.Err()
	}
	return least, err
}

func (e *Explainer) proveUnbounded(ctx context.Context, feasible *core.Point) (*Explanation, error) {
	const conclusive = 1e-12 // that nothing is gained
	recession := newRecession(e.Problem)
	var ray []float64
	finds := func(v *core.Point) bool {
		if ray == nil {
			ray = e.prove(core.Unbounded, feasible, recession.direction(v.X))
		}
		return ray != nil
	}
	gains := func(v *core.Point) bool { return recession.problem.Objective(v.X) < -conclusive }
	best, err := e.Solve(ctx, "search for a ray", recession.problem, func(v *core.Point, accuracy core.Accuracy) bool {
		return finds(v) || accuracy.Worst() <= conclusive && !gains(v)
	})
	if ray == nil && err == nil && gains(best) {
		e.vertex(ctx, recession.problem, best, 0, finds)
		err = ctx.Err()
	}
	if ray == nil {
		return nil, err
	}
	return &Explanation{Claim: core.Claim{Status: core.Unbounded, Point: feasible, Ray: ray}}, nil
}

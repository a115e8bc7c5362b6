package pipeline

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/explain"
)

// explain looks for a proof of infeasibility, and then for one of unboundedness.
// The status stays Stalled if there is neither.
func (s *Solver) explain(ctx context.Context) error {
	defer s.Lap("explain")
	feasible, err := s.proveInfeasible(ctx)
	if feasible == nil || err != nil {
		return err
	}
	return s.proveUnbounded(ctx, feasible)
}

// auxiliary solves lp until goal is met or the iterates stall, and returns its best point.
func (s *Solver) auxiliary(ctx context.Context, lp *core.Problem, goal func(*core.Point, core.Accuracy) bool) (*core.Point, error) {
	settings := core.Settings{Tolerance: s.Settings.RayTolerance(), Threads: s.Settings.Threads, MemoryLimit: s.Settings.MemoryLimit}
	child := &Solver{Settings: settings, parent: s, goal: goal}
	child.reset(lp)
	err := child.run(ctx, false)
	if child.Status == core.IterationLimit && !s.Status.IsVerdict() {
		s.Status = core.IterationLimit
	}
	child.finishPoint(false)
	return &child.Point, err
}

// proveInfeasible solves the elastic problem. If that shows a feasible point instead, it returns it.
func (s *Solver) proveInfeasible(ctx context.Context) (feasible []float64, err error) {
	elastic, tolerance := explain.NewElastic(s.problem), s.Settings.RayTolerance()
	isCertificate := func(y []float64) bool { return s.checker.Infeasibility(y) <= tolerance }
	best, err := s.auxiliary(ctx, elastic.Problem, func(v *core.Point, accuracy core.Accuracy) bool {
		if s.Ray == nil {
			s.Ray = explain.Clean(v.Y, isCertificate)
		}
		if s.Ray != nil {
			return accuracy.Primal <= tolerance
		}
		// A huge x would pass on relative terms alone, so the violations must vanish too.
		violations := elastic.Problem.Objective(v.X)
		if x := elastic.Values(v.X); violations <= tolerance && s.checker.Feasibility(x) <= tolerance {
			feasible = x
		}
		const beyondDoubt = 1e-4 // a conflict can be smaller than the tolerance
		return feasible != nil && violations <= beyondDoubt*tolerance
	})
	if s.Ray == nil && feasible == nil {
		s.Ray = explain.Clean(best.Y, isCertificate)
	}
	if s.Ray == nil {
		return feasible, err
	}
	s.Status = core.Infeasible
	s.findRepair(ctx, elastic.Values(best.X))
	return nil, nil
}

// findRepair sets the relaxations to what x violates, or to fewer that do as well.
func (s *Solver) findRepair(ctx context.Context, x []float64) {
	// The bounds that give within the tolerance are left out.
	violations := func(x []float64) []core.Relaxation {
		if found := s.checker.Violations(x, s.Settings.RayTolerance()); found != nil {
			return explain.LargestFirst(found)
		}
		found := explain.LargestFirst(s.checker.Violations(x, 0))
		return found[:min(len(found), 1)]
	}
	s.Relaxations = violations(x)
	if len(s.Relaxations) > 1 {
		narrowed := explain.Narrowed(s.problem, s.Relaxations)
		best, err := s.auxiliary(ctx, narrowed.Problem, func(_ *core.Point, accuracy core.Accuracy) bool {
			const breaksTies = 1e-12 // the ties differ by little, so the gap has to be less still
			return accuracy.Primal <= s.Settings.RayTolerance() && accuracy.Gap <= breaksTies
		})
		if other := narrowed.Values(best.X); err == nil && isBetterRepair(violations(other), s.Relaxations) {
			x, s.Relaxations = other, violations(other)
		}
	}
	s.setValues(x)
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

// setValues makes x, without duals, the result's point.
func (s *Solver) setValues(x []float64) {
	v := core.NewPoint(s.problem.Size())
	v.X = slices.Clone(x)
	s.setPoint(v)
}

// proveUnbounded solves the recession problem.
func (s *Solver) proveUnbounded(ctx context.Context, feasible []float64) error {
	recession, tolerance := explain.NewRecession(s.problem), s.Settings.RayTolerance()
	isRay := func(d []float64) bool { return s.checker.Unboundedness(d) <= tolerance }
	_, err := s.auxiliary(ctx, recession.Problem, func(v *core.Point, accuracy core.Accuracy) bool {
		s.Ray = explain.Clean(recession.Direction(v.X), isRay)
		const conclusive = 1e-12 // that nothing is gained
		return s.Ray != nil || accuracy.Worst() <= conclusive && recession.Problem.Objective(v.X) > -tolerance
	})
	if s.Ray == nil {
		return err
	}
	s.Status = core.Unbounded
	s.setValues(feasible)
	return nil
}

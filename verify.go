package dikin

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/explain"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Verification is what [Verify] found.
type Verification struct {
	// Holds says that the solution's Status is a verdict, and that its numbers prove it.
	Holds bool
	// Reason says why not.
	Reason string
	// Objective and Accuracy are measured at the solution's point.
	Objective float64
	Accuracy  Accuracy
}

// Verify checks a solution, from this solver or any other, on p's own data. It
// reads Status, Values, Duals, ReducedCosts and Ray, and of the options only
// [WithTolerance]. An error says that the question is malformed, or that ctx
// ended while Q was being tested for convexity.
func Verify(ctx context.Context, p *Problem, solution *Solution, options ...Option) (Verification, error) {
	settings, err := core.Gather(options)
	if err != nil {
		return Verification{}, err
	}
	problem, err := validate.Problem(p.input())
	switch {
	case err != nil:
		return Verification{}, err
	case ctx == nil || solution == nil:
		return Verification{}, errors.New("the context and the solution must not be nil")
	case problem.Nonlinear != nil:
		return verifyNonlinear(problem, solution, settings.Tolerance)
	}
	if _, err := convexity.Check(ctx, problem); err != nil {
		return Verification{}, err
	}
	point, err := solution.point(problem)
	if err != nil {
		return Verification{}, err
	}
	checker := verify.New(problem)
	v := Verification{Objective: problem.Sense() * problem.Objective(point.X), Accuracy: Accuracy(checker.Optimality(point))}
	v.Reason = fault(problem, checker, solution, v.Accuracy, settings.Tolerance)
	v.Holds = v.Reason == ""
	return v, nil
}

// point returns the solution's point with the signs of a minimisation. An absent part is zero.
func (s *Solution) point(p *core.Problem) (*core.Point, error) {
	v := core.NewPoint(p.Size())
	for _, part := range []struct {
		name        string
		given, into []float64
		sign        float64
	}{{"values", s.Values, v.X, 1}, {"duals", s.Duals, v.Y, p.Sense()}, {"reduced costs", s.ReducedCosts, v.Z, p.Sense()}} {
		if len(part.given) != 0 && len(part.given) != len(part.into) {
			return nil, fmt.Errorf("the solution has %d %s, but the problem needs %d", len(part.given), part.name, len(part.into))
		}
		signed(part.into, part.given, part.sign)
	}
	return v, nil
}

// fault returns what keeps the solution from proving its status, or "".
func fault(p *core.Problem, checker *verify.Checker, s *Solution, accuracy Accuracy, tolerance float64) string {
	exceeds := func(what string, measured float64) string {
		if measured <= tolerance {
			return ""
		}
		return fmt.Sprintf("%s is %.2g, above the tolerance of %g", what, measured, tolerance)
	}
	m, n := p.Size()
	switch {
	case s.Status == Optimal:
		return cmp.Or(exceeds("the primal error", accuracy.Primal), exceeds("the dual error", accuracy.Dual), exceeds("the gap", accuracy.Gap))
	case s.Status == Infeasible && explain.Crossed(p) != nil:
		return ""
	case s.Status == Infeasible && len(s.Ray) == m:
		return exceeds("the error of the ray", checker.Infeasibility(s.Ray))
	case s.Status == Unbounded && len(s.Ray) == n:
		return cmp.Or(exceeds("the primal error", accuracy.Primal), exceeds("the error of the ray", checker.Unboundedness(s.Ray)))
	case s.Status == Infeasible || s.Status == Unbounded:
		return "the solution has no ray that fits the problem"
	}
	return fmt.Sprintf("the status %q claims nothing", s.Status)
}

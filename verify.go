package dikin

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/pipeline"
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
// reads Status, Local, Values, Duals, ReducedCosts and Ray, and of the options only
// [WithTolerance]. An error says that the question is malformed, or that ctx
// ended while Q was being tested for convexity.
func Verify(ctx context.Context, p *Problem, solution *Solution, options ...Option) (Verification, error) {
	settings, err := core.Gather(options)
	if err != nil {
		return Verification{}, exported(err)
	}
	if ctx == nil || solution == nil {
		return Verification{}, errors.New("the context and the solution must not be nil")
	}
	claim := core.Claim{Status: core.Status(solution.Status), Ray: solution.Ray,
		Point: &core.Point{X: solution.Values, Y: solution.Duals, Z: solution.ReducedCosts}}
	verdict, objective, err := pipeline.Verify(ctx, p.input(), claim, solution.Local, settings)
	if err != nil {
		return Verification{}, exported(err)
	}
	return Verification{Holds: verdict.Holds(), Reason: verdict.Fault.String(), Objective: objective, Accuracy: Accuracy(verdict.Accuracy)}, nil
}

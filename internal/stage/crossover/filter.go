package crossover

import (
	"context"
	"errors"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
)

// filterBudget limits the nonzeros of all the problems that the filter solves, to some seconds' work.
const filterBudget = 4_000_000

// filter settles each member that has no firm witness by solving the conflict
// without it (Chinneck and Dravnieks 1991). Only badly conditioned conflicts have any.
func (c *search) filter(ctx context.Context, solve Solve) error {
	for budget := filterBudget; ; {
		s := c.conflict
		open := slices.DeleteFunc(slices.Clone(s.members), func(member core.Bound) bool { return c.witness[s.original(member)] == firm })
		if len(open) == 0 {
			return nil
		}
		if budget -= s.problem.A.Nonzeros(); budget < 0 {
			return errors.New("rounding leaves too many of them in doubt")
		}
		member := open[0]
		others := s.without(member)
		result, err := solve(ctx, others)
		if err != nil {
			return err
		}
		switch original := s.original(member); {
		case result.Status == core.Infeasible:
			c.conflict = newSubsystem(s, others, result.Ray, 0)
		case result.Status == core.Optimal && (c.witness[original] == distant || s.holdsWithout(member, result.Point.X, c.tolerance)):
			c.witness[original] = firm
		default:
			return errors.New("for one of them, rounding hides whether the others can hold")
		}
	}
}

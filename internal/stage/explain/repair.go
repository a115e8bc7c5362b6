package explain

import (
	"cmp"
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/verify"
)

// Repair is changes of bounds under which the checker finds a known point feasible.
type Repair struct {
	Changes []core.Relaxation
	Least   bool // no other has a smaller sum
}

// repair lists what the point of least violation misses. Only rounding is left
// out, since the changed model has no room to spare.
func (e *Explainer) repair(least leastViolation) Repair {
	const rounding = 1e-3 // of the tolerance
	changes := e.Checker.Violations(least.x, rounding*e.Tolerance)
	if changes == nil {
		changes = e.Checker.Violations(least.x, 0)
	}
	return Repair{LargestFirst(changes), least.solved}
}

// RepairCrossed completes the repair of bounds that contradict each other, which
// need not be all that is wrong.
func (e *Explainer) RepairCrossed(ctx context.Context) Repair {
	crossed, p := e.Checker.Crossed(), *e.Problem
	p.Upper, p.RowUpper = slices.Clone(p.Upper), slices.Clone(p.RowUpper)
	for _, change := range crossed {
		if change.Row {
			p.RowUpper[change.Index] = p.RowLower[change.Index]
		} else {
			p.Upper[change.Index] = p.Lower[change.Index]
		}
	}
	rest := *e
	rest.Problem, rest.Checker = &p, verify.New(&p)
	least, _ := rest.minimiseViolation(ctx) // a point that a limit left is repaired like any other
	if least.feasible {
		return Repair{crossed, true}
	}
	changes, place := slices.Clone(crossed), map[core.Bound]int{}
	for at, change := range crossed {
		place[change.Bound] = at
	}
	for _, change := range rest.repair(least).Changes {
		if at, found := place[change.Bound]; found {
			changes[at].By += change.By
		} else {
			changes = append(changes, change)
		}
	}
	return Repair{Changes: LargestFirst(changes)}
}

// LargestFirst sorts a repair.
func LargestFirst(repair []core.Relaxation) []core.Relaxation {
	slices.SortStableFunc(repair, func(r, s core.Relaxation) int { return cmp.Compare(s.By, r.By) })
	return repair
}

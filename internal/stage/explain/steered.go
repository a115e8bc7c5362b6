package explain

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/family"
)

// weightOf returns the price of a unit of change in a bound, by the last rule that names it, or 0 if it may not give.
func weightOf(p *core.Problem, rules []core.RepairRule, b core.Bound) float64 {
	names := []string{}
	if !b.Row {
		names = append(names, p.VariableName(b.Index))
	} else if names = append(names, p.ConstraintName(b.Index)); p.Cones != nil {
		for _, c := range p.Cones {
			if c.First <= b.Index && b.Index < c.End() {
				names = append(names, c.Name)
			}
		}
	}
	for _, rule := range slices.Backward(rules) {
		if slices.ContainsFunc(names, family.Pattern(rule.Pattern).Matches) {
			return rule.Weight
		}
	}
	return 0
}

// Steered returns the repair of least weighted sum in which only the named bounds
// give. It is empty if those cannot repair the problem, or if the search was cut short.
func (e *Explainer) Steered(ctx context.Context, rules []core.RepairRule, solve func(context.Context, *core.Problem) (*core.Result, error)) (Repair, error) {
	elastic, n := newElastic(e.Problem), len(e.Problem.Cost)
	lp := elastic.problem
	for k, b := range elastic.bounds {
		weight := weightOf(e.Problem, rules, b)
		if lp.Cost[n+k] *= weight; weight == 0 {
			lp.Upper[n+k] = 0
		}
	}
	found, err := solve(ctx, lp)
	if err != nil || found.Status != core.Optimal {
		return Repair{}, err
	}
	least := leastViolation{x: elastic.values(found.Point.X), solved: true}
	repair := e.repair(least)
	repair.Changes = slices.DeleteFunc(repair.Changes, func(r core.Relaxation) bool { return weightOf(e.Problem, rules, r.Bound) == 0 })
	return repair, nil
}

package result

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Tables returns what explains the verdict, by name, in at most limit rows each.
func (r *Result) Tables(limit int) []display.Table {
	var tables []display.Table
	switch r.Solution.Status {
	case dikin.Optimal:
		tables = append(tables, r.optimumTables(limit)...)
	case dikin.Infeasible:
		tables = append(r.repairTables(limit), r.conflictTable(limit))
	case dikin.Unbounded:
		tables = append(tables, r.runawayTable(limit))
	default:
		tables = append(tables, r.violationsTable(limit))
	}
	if r.Show != nil && r.Solution.Status != dikin.Infeasible && len(r.Solution.Values) > 0 {
		tables = append(tables, r.pricesTable("Constraints", r.constraints().chosen(r.Show)), r.valuesTable("Variables", r.variables().chosen(r.Show)))
	}
	return slices.DeleteFunc(tables, func(t display.Table) bool { return len(t.Rows) == 0 })
}

func number(v float64) string { return display.Number(v, valueDigits) }

// largest returns up to limit indices by falling weight, and how many have a positive one.
func largest(count, limit int, weight func(int) float64) (indices []int, positive int) {
	floor := 0.0 // the least weight in a full list
	for i := range count {
		w := weight(i)
		if w > 0 {
			positive++
		}
		if !(w > floor) {
			continue
		}
		place, _ := slices.BinarySearchFunc(indices, i, func(k, i int) int { return cmp.Or(cmp.Compare(w, weight(k)), k-i) })
		if indices = slices.Insert(indices, place, i); len(indices) >= limit {
			indices = indices[:limit]
			floor = weight(indices[limit-1])
		}
	}
	return indices, positive
}

// leftOut is the note under a table that shows only some of its rows.
func leftOut(shown, all int) string {
	if shown == all {
		return ""
	}
	return fmt.Sprintf("and %s more; --output saves them all", display.Integer(all-shown))
}

func (s *side) isFixed(i int) bool { return s.bound(i, false) == s.bound(i, true) }

// limitOf words one bound of entry i, as in "<= 40".
func (s *side) limitOf(i int, upper bool) string {
	relation := ">= "
	if c, inCone := holding(s.cones, i); inCone {
		return "in " + string(c.Kind) + " cone"
	}
	if s.isFixed(i) {
		relation = "= "
	} else if upper {
		relation = "<= "
	}
	return relation + number(s.bound(i, upper))
}

// negligibleRate is the share of a ray's largest entry below which an entry is rounding.
const negligibleRate = 1e-6

func (r *Result) runawayTable(limit int) display.Table {
	v := r.variables()
	direction := v.ray
	if len(direction) == 0 { // a nonlinear solve has run away already
		direction = v.values
	}
	size := vector.Largest(direction)
	shown, count := largest(len(direction), limit, func(j int) float64 {
		if rate := math.Abs(direction[j]) / size; rate > negligibleRate {
			return rate
		}
		return 0
	})
	t := display.Table{
		Title:   "The variables that run away",
		Columns: append(display.Words("variable", "has no"), display.Numbers("rate")...),
		Note:    leftOut(len(shown), count),
	}
	for _, j := range shown {
		missing := whichBound(dikin.Bound{Upper: direction[j] > 0}) + " bound"
		t.Add(display.Name(v.name(j)), missing, display.Number(direction[j]/size, 4))
	}
	return t
}

// violationsTable shows how far a stopped solve's point is from being usable.
func (r *Result) violationsTable(limit int) display.Table {
	rows := r.constraints()
	above := func(i int) bool { return rows.values[i] > rows.bound(i, true) }
	shown, count := largest(len(rows.values), limit, func(i int) float64 {
		value := rows.values[i]
		if _, inCone := holding(rows.cones, i); inCone {
			return 0
		}
		return max(value-rows.bound(i, true), rows.bound(i, false)-value)/(1+math.Abs(value)) - r.Tolerance
	})
	t := display.Table{
		Title:   "Constraints that this point violates",
		Columns: append(display.Words("constraint", "limit"), display.Numbers("value")...),
		Note:    leftOut(len(shown), count),
	}
	for _, i := range shown {
		t.Add(display.Name(rows.name(i)), rows.limitOf(i, above(i)), number(rows.values[i]))
	}
	return t
}

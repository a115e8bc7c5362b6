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
		tables = append(tables, r.bindingTable(limit), r.valuesTable(limit))
	case dikin.Infeasible:
		tables = append(tables, r.relaxationsTable(limit), r.conflictTable(limit))
	case dikin.Unbounded:
		tables = append(tables, r.runawayTable(limit))
	default:
		tables = append(tables, r.violationsTable(limit))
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
	if s.isFixed(i) {
		relation = "= "
	} else if upper {
		relation = "<= "
	}
	return relation + number(s.bound(i, upper))
}

func (r *Result) relaxationsTable(limit int) display.Table {
	all := r.Solution.Relaxations
	t := display.Table{
		Title:   "The least change that makes the model feasible",
		Columns: append(display.Words("relax", "name", "bound"), display.Numbers("by", "from", "to")...),
	}
	switch {
	case r.Solution.RelaxationsLeast:
	case r.Problem.Nonlinear != nil && !r.variables().crossed() && !r.constraints().crossed():
		t.Title = "The least change found that makes the model feasible"
	case r.variables().crossed() || r.constraints().crossed():
		t.Title = "A change that makes the model feasible"
		if r.Method != "" || r.Problem.Nonlinear != nil {
			t.Title = "Bounds that cross; more may have to give"
		}
	default:
		t.Title = "A change that makes the model feasible; it may not be the least, since the search was cut short"
	}
	shown, _ := largest(len(all), limit, func(k int) float64 { return all[k].By })
	for _, k := range shown {
		change, owner := all[k], r.owner(all[k].Bound)
		from := owner.bound(change.Index, change.Upper)
		direction := -1.0
		if change.Upper {
			direction = 1
		}
		// What is printed has to repair the model too.
		const excess = 1e-5
		by, to := outwards(change.By, 1, excess*change.By), outwards(from+direction*change.By, direction, excess*change.By)
		t.Add(owner.kind, display.Name(owner.name(change.Index)), whichBound(change.Bound), by, string(display.AppendExact(nil, from, "")), to)
	}
	t.Note = leftOut(len(shown), len(all))
	return t
}

func (r *Result) conflictTable(limit int) display.Table {
	all := r.Solution.Conflict
	t := display.Table{Title: "A conflict: these cannot hold together", Columns: display.Words("kind", "name", "limit")}
	if r.Solution.ConflictIrreducible {
		t.Title = "An irreducible conflict: these cannot hold together, but can once any one is dropped"
	}
	for _, b := range all[:min(limit, len(all))] {
		owner := r.owner(b)
		t.Add(owner.kind, display.Name(owner.name(b.Index)), owner.limitOf(b.Index, b.Upper))
	}
	t.Note = leftOut(len(t.Rows), len(all))
	return t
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

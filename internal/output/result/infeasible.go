package result

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/family"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// LoneSuspects names the constraints of the proof that are in no family, such as a cap on emissions,
// the heaviest first. It is nil where the repair is one change already, or the names form no families.
func (r *Result) LoneSuspects(most int) (names []string) {
	s, rows := r.Solution, r.constraints()
	if s.Status != dikin.Infeasible || len(rows.ray) == 0 {
		return nil
	}
	var lone []int
	all := rows.families()
	for _, f := range all {
		i := f.Members[0]
		if f.IsLone() && rows.ray[i] != 0 && (len(s.Relaxations) != 1 || !s.Relaxations[0].Row || s.Relaxations[0].Index != i) {
			lone = append(lone, i)
		}
	}
	if !slices.ContainsFunc(all, func(f family.Family) bool { return !f.IsLone() }) {
		return nil
	}
	slices.SortStableFunc(lone, func(i, k int) int { return cmp.Compare(math.Abs(rows.ray[k]), math.Abs(rows.ray[i])) })
	for _, i := range lone[:min(most, len(lone))] {
		names = append(names, rows.name(i))
	}
	return names
}

func (r *Result) changeTable(title string, changes []dikin.Relaxation) display.Table {
	t := display.Table{Title: title, Columns: append(display.Words("relax", "name", "bound"), display.Numbers("by", "from", "to")...)}
	for _, change := range changes {
		owner := r.owner(change.Bound)
		from, direction, which := owner.bound(change.Index, change.Upper), -1.0, whichBound(change.Bound)
		if _, inCone := holding(owner.cones, change.Index); inCone {
			from, which = owner.apex(change.Index), "apex"
		}
		if change.Upper {
			direction = 1
		}
		// What is printed has to repair the model too.
		const excess = 1e-5
		by, to := outwards(change.By, 1, excess*change.By), outwards(from+direction*change.By, direction, excess*change.By)
		t.Add(owner.kind, display.Name(owner.name(change.Index)), which, by, string(display.AppendExact(nil, from, "")), to)
	}
	return t
}

func (r *Result) repairTitle() string {
	crossed := r.variables().crossed() || r.constraints().crossed()
	switch {
	case r.Solution.RelaxationsLeast && r.Steered:
		return "The least change that makes the model feasible, within the bounds that may give"
	case r.Solution.RelaxationsLeast:
		return "The least change that makes the model feasible"
	case r.Problem.Nonlinear != nil && !crossed:
		return "The least change found that makes the model feasible"
	case crossed && (r.Method != "" || r.Problem.Nonlinear != nil):
		return "Bounds that cross; more may have to give"
	case crossed:
		return "A change that makes the model feasible"
	}
	return "A change that makes the model feasible; it may not be the least, since the search was cut short"
}

// grouped is bySize for a list of bounds, if that is longer than the limit. It gives places in the list.
func (r *Result) grouped(count, limit int, bound func(k int) dikin.Bound) (shown []int, larger []family.Family) {
	var all []family.Family
	for _, s := range r.sides() {
		var places []int
		for k := range count {
			if bound(k).Row == s.isRow {
				places = append(places, k)
			}
		}
		for _, f := range family.Group(len(places), func(k int) string { return s.name(bound(places[k]).Index) }) {
			for at, k := range f.Members {
				f.Members[at] = places[k]
			}
			all = append(all, f)
		}
	}
	shown, larger = bySize(all, limit)
	if count > limit { // lone members first
		ahead := map[int]int{}
		for _, f := range all {
			if f.IsLone() {
				ahead[f.Members[0]] = 1
			}
		}
		slices.SortStableFunc(shown, func(k, l int) int { return ahead[l] - ahead[k] })
	}
	return shown, larger
}

func (r *Result) repairTables(limit int) []display.Table {
	all := r.Solution.Relaxations
	shown, larger := r.grouped(len(all), limit, func(k int) dikin.Bound { return all[k].Bound })
	if len(shown) == 0 { // the largest then say more than nothing
		shown, _ = largest(len(all), limit/2, func(k int) float64 { return all[k].By })
	}
	var changes []dikin.Relaxation
	for _, k := range shown {
		changes = append(changes, all[k])
	}
	t := r.changeTable(r.repairTitle(), changes)
	t.Note = leftOut(len(changes), len(all))
	families := display.Table{Title: "That change, by family", Columns: append(display.Words("family"), display.Numbers("bounds", "by in all", "at most")...)}
	for _, f := range larger[:min(limit, len(larger))] {
		sum, most := 0.0, 0.0
		for _, k := range f.Members {
			sum, most = sum+all[k].By, max(most, all[k].By)
		}
		families.Add(display.Name(f.Label), display.Integer(len(f.Members)), number(sum), number(most))
	}
	return []display.Table{r.changeTable("Any one of these changes alone makes the model feasible", r.Alone), t, families}
}

func (r *Result) conflictTable(limit int) display.Table {
	all := r.Solution.Conflict
	t := display.Table{Title: "A conflict: these cannot hold together", Columns: display.Words("kind", "name", "limit")}
	if r.Solution.ConflictIrreducible {
		t.Title = "An irreducible conflict: these cannot hold together, but can once any one is dropped"
	}
	shown, larger := r.grouped(len(all), limit, func(k int) dikin.Bound { return all[k] })
	for _, k := range shown {
		b, owner := all[k], r.owner(all[k])
		t.Add(owner.kind, display.Name(owner.name(b.Index)), owner.limitOf(b.Index, b.Upper))
	}
	listed := len(shown)
	for _, f := range larger[:min(limit, len(larger))] {
		listed += len(f.Members)
		t.Add(r.owner(all[f.Members[0]]).kind, display.Name(f.Label), fmt.Sprintf("(%s of them)", display.Integer(len(f.Members))))
	}
	t.Note = leftOut(listed, len(all))
	return t
}

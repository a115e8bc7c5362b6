package result

import (
	"cmp"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/family"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// families groups the side's names. A matrix is one.
func (s *side) families() []family.Family {
	count, index := s.scalars()
	all := family.Group(count, func(k int) string { return s.name(index(k)) })
	for _, f := range all {
		for at, k := range f.Members {
			f.Members[at] = index(k)
		}
	}
	for _, c := range s.matrices {
		f := family.Family{Label: c.Name + "[…]", Members: make([]int, c.Size)}
		for k := range f.Members {
			f.Members[k] = c.First + k
		}
		all = append(all, f)
	}
	return all
}

// bySize returns the members of the smallest families, as many whole ones as
// fit the room, and the other families. Lone members that are too many are one family.
func bySize(all []family.Family, room int) (shown []int, larger []family.Family) {
	lone := family.Family{Label: "(in no family)"}
	for _, f := range all {
		if f.IsLone() {
			lone.Members = append(lone.Members, f.Members[0])
		} else {
			larger = append(larger, f)
		}
	}
	slices.SortStableFunc(larger, func(f, g family.Family) int { return cmp.Compare(len(f.Members), len(g.Members)) })
	if len(lone.Members) <= room {
		shown, lone.Members = lone.Members, nil
	}
	for len(larger) > 0 && len(shown)+len(larger[0].Members) <= room {
		shown, larger = append(shown, larger[0].Members...), larger[1:]
	}
	if lone.Members != nil {
		larger = append(larger, lone)
	}
	slices.Sort(shown)
	return shown, larger
}

// familyTable gives each family's count, how many of its figures are not zero, and their range.
func familyTable(title, nonzero, what string, families []family.Family, limit int, figure func(i int) float64) display.Table {
	t := display.Table{Title: title, Columns: append(display.Words("family"), display.Numbers("count", nonzero, what+" from", "to")...)}
	for _, f := range families[:min(limit, len(families))] {
		least, most, count := math.Inf(1), math.Inf(-1), 0
		for _, i := range f.Members {
			v := figure(i)
			if least, most = min(least, v), max(most, v); v != 0 {
				count++
			}
		}
		t.Add(display.Name(f.Label), display.Integer(len(f.Members)), display.Integer(count), number(least), number(most))
	}
	t.Note = leftOut(len(t.Rows), len(families))
	return t
}

// chosen lists the entries that the user asked for by name.
func (s *side) chosen(patterns family.Patterns) (indices []int) {
	for i := range s.count {
		if patterns == nil || patterns.Matches(s.name(i)) {
			indices = append(indices, i)
		}
	}
	return indices
}

// Unmatched returns the patterns of Show that choose nothing.
func (r *Result) Unmatched() (patterns []string) {
	for _, pattern := range r.Show {
		if one := (family.Patterns{pattern}); r.variables().chosen(one) == nil && r.constraints().chosen(one) == nil {
			patterns = append(patterns, string(pattern))
		}
	}
	return patterns
}

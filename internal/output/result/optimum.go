package result

import (
	"maps"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/family"
	"github.com/dikin-solver/dikin/internal/output/display"
	"github.com/dikin-solver/dikin/internal/vector"
)

// partition tells which bounds an optimum rests on. At an interior answer both a
// bound's slack and its dual are positive, and the relatively larger one is real.
type partition struct {
	maximize             bool
	primalSize, dualSize float64
}

func (r *Result) partition() partition {
	s := r.Solution
	return partition{r.Problem.Maximize, max(1, vector.Largest(s.Values), vector.Largest(s.RowValues)),
		max(vector.Largest(s.Duals), vector.Largest(s.ReducedCosts), vector.Largest(r.Problem.Cost))}
}

// onUpper reports whether entry i's dual belongs to its upper bound.
func (p partition) onUpper(s *side, i int) bool { return (s.duals[i] > 0) == p.maximize }

func (p partition) slack(s *side, i int) float64 {
	return math.Abs(at(s.values, i) - s.bound(i, p.onUpper(s, i)))
}

func (p partition) binds(s *side, i int) bool {
	return s.duals[i] != 0 && !s.isInCone(i) && p.slack(s, i)*p.dualSize <= math.Abs(s.duals[i])*p.primalSize
}

// rounded returns entry i's value and dual without the trace that the interior leaves on one of them.
func (p partition) rounded(s *side, i int) (value, dual float64) {
	const trace = 1e-7
	value, dual = s.values[i], at(s.duals, i)
	switch {
	case math.IsNaN(dual) || s.isInCone(i):
	case p.binds(s, i) && p.slack(s, i) <= trace*min(100, p.primalSize):
		value = s.bound(i, p.onUpper(s, i))
	case !p.binds(s, i) && math.Abs(dual) <= trace*min(1, p.dualSize):
		dual = 0
	}
	return value, dual
}

// withRange adds the cells of entry i's sensitivity range, if there are ranges.
func (s *side) withRange(i int, cells ...string) []string {
	if len(s.ranges) == 0 {
		return cells
	}
	return append(cells, number(s.ranges[i].Lower), number(s.ranges[i].Upper))
}

func (s *side) isInCone(i int) bool {
	_, inside := holding(s.cones, i)
	return inside
}

// optimumTables shows a small model whole. Of another it shows the small families whole, and each larger one in a line.
func (r *Result) optimumTables(limit int) []display.Table {
	if r.Show != nil {
		return nil
	}
	return slices.Concat(r.constraintTables(limit), []display.Table{r.conesTable()}, r.variableTables(limit))
}

func (r *Result) constraintTables(limit int) []display.Table {
	rows, partition := r.constraints(), r.partition()
	price := func(i int) float64 {
		if price := at(rows.duals, i); math.Abs(price) > r.Tolerance*partition.dualSize && partition.binds(rows, i) {
			return price
		}
		return 0
	}
	candidates, larger := bySize(rows.families(), 2*limit)
	if len(candidates) == 0 && len(larger) == 1 {
		candidates, larger = larger[0].Members, nil
	}
	var binding []int
	count := 0
	for _, equations := range []bool{false, true} { // an equation always binds, so it says less
		shown, all := largest(len(candidates), limit, func(k int) float64 {
			if rows.isFixed(candidates[k]) != equations {
				return 0
			}
			return math.Abs(price(candidates[k]))
		})
		for _, k := range shown {
			binding = append(binding, candidates[k])
		}
		count += all
	}
	t := r.pricesTable("Binding constraints and their prices", binding[:min(limit, len(binding))])
	t.Note = leftOut(len(t.Rows), count)
	larger = slices.DeleteFunc(larger, func(f family.Family) bool {
		return rows.isInCone(f.Members[0]) && rows.isInCone(f.Members[len(f.Members)-1])
	})
	return []display.Table{t, familyTable("Constraints by family", "binding", "prices", larger, limit, price)}
}

func (r *Result) pricesTable(title string, shown []int) display.Table {
	rows, partition := r.constraints(), r.partition()
	t := display.Table{Title: title, Columns: append(display.Words("constraint", "limit"), display.Numbers("price")...)}
	if r.Show != nil {
		t.Columns = append(t.Columns, display.Numbers("value")...)
	}
	if len(rows.ranges) > 0 {
		t.Columns = append(t.Columns, display.Numbers("for limits from", "to")...)
	}
	for _, i := range shown {
		upper := partition.onUpper(rows, i)
		if math.IsInf(rows.bound(i, upper), 0) {
			upper = !upper
		}
		cells := []string{display.Name(rows.name(i)), rows.limitOf(i, upper), number(rows.duals[i])}
		if value, dual := partition.rounded(rows, i); r.Show != nil {
			cells = append(cells[:2], number(dual), number(value))
		}
		t.Add(rows.withRange(i, cells...)...)
	}
	return t
}

// conesTable counts the cones of each kind, and those whose dual is more than the trace that the interior leaves.
func (r *Result) conesTable() display.Table {
	const trace = 1e-6
	t := display.Table{Title: "Cones", Columns: append(display.Words("kind"), display.Numbers("count", "binding", "largest size")...)}
	counts, least := map[core.ConeKind][3]int{}, trace*r.partition().dualSize
	for _, s := range r.sides() {
		for _, c := range s.cones {
			count := counts[c.Kind]
			if count[0], count[2] = count[0]+1, max(count[2], c.Size); len(s.duals) >= c.End() && vector.Largest(c.Of(s.duals)) > least {
				count[1]++
			}
			counts[c.Kind] = count
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(counts)) {
		t.Add(string(kind), display.Integer(counts[kind][0]), display.Integer(counts[kind][1]), display.Integer(counts[kind][2]))
	}
	return t
}

func (r *Result) variableTables(limit int) []display.Table {
	v, partition := r.variables(), r.partition()
	shown, larger := bySize(v.families(), 2*limit)
	if len(shown) == 0 && len(larger) == 1 {
		shown, _ = largest(len(v.values), limit, func(j int) float64 { return math.Abs(v.values[j]) })
		t := r.valuesTable("The largest variables", shown)
		t.Note = leftOut(len(shown), v.count)
		return []display.Table{t}
	}
	return []display.Table{r.valuesTable("Variables", shown), familyTable("Variables by family", "nonzero", "values", larger, limit, func(j int) float64 {
		value, _ := partition.rounded(v, j)
		return value
	})}
}

func (r *Result) valuesTable(title string, shown []int) display.Table {
	v, partition := r.variables(), r.partition()
	t := display.Table{Title: title, Columns: append(display.Words("variable"), display.Numbers("value", "reduced cost")...)}
	if len(v.ranges) > 0 {
		t.Columns = append(t.Columns, display.Numbers("for costs from", "to")...)
	}
	for _, j := range shown {
		value, dual := partition.rounded(v, j)
		t.Add(v.withRange(j, display.Name(v.name(j)), number(value), number(dual))...)
	}
	return t
}

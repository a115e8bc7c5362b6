package result

import (
	"math"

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
	return s.duals[i] != 0 && p.slack(s, i)*p.dualSize <= math.Abs(s.duals[i])*p.primalSize
}

// rounded returns entry i's value and dual without the trace that the interior leaves on one of them.
func (p partition) rounded(s *side, i int) (value, dual float64) {
	const trace = 1e-7
	value, dual = s.values[i], at(s.duals, i)
	switch {
	case math.IsNaN(dual):
	case p.binds(s, i) && p.slack(s, i) <= trace:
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

// bindingTable lists the constraints with the largest prices.
func (r *Result) bindingTable(limit int) display.Table {
	rows, partition := r.constraints(), r.partition()
	var binding []int
	count := 0
	for _, equations := range []bool{false, true} { // an equation always binds, so it says less
		shown, all := largest(len(rows.duals), limit, func(i int) float64 {
			price := math.Abs(rows.duals[i])
			if rows.isFixed(i) == equations && price > r.Tolerance*partition.dualSize && partition.binds(rows, i) {
				return price
			}
			return 0
		})
		binding, count = append(binding, shown...), count+all
	}
	binding = binding[:min(limit, len(binding))]
	t := display.Table{
		Title:   "Binding constraints and their prices",
		Columns: append(display.Words("constraint", "limit"), display.Numbers("price")...),
		Note:    leftOut(len(binding), count),
	}
	if len(rows.ranges) > 0 {
		t.Columns = append(t.Columns, display.Numbers("for limits from", "to")...)
	}
	for _, i := range binding {
		t.Add(rows.withRange(i, display.Name(rows.name(i)), rows.limitOf(i, partition.onUpper(rows, i)), number(rows.duals[i]))...)
	}
	return t
}

// valuesTable lists all variables of a small model, and the largest of any other.
func (r *Result) valuesTable(limit int) display.Table {
	v, partition := r.variables(), r.partition()
	t := display.Table{Title: "Variables", Columns: append(display.Words("variable"), display.Numbers("value", "reduced cost")...)}
	if len(v.ranges) > 0 {
		t.Columns = append(t.Columns, display.Numbers("for costs from", "to")...)
	}
	weight := func(int) float64 { return 1 }
	if v.count > limit {
		t.Title, weight = "The largest variables", func(j int) float64 { return math.Abs(v.values[j]) }
	}
	shown, _ := largest(len(v.values), limit, weight)
	for _, j := range shown {
		value, dual := partition.rounded(v, j)
		t.Add(v.withRange(j, display.Name(v.name(j)), number(value), number(dual))...)
	}
	t.Note = leftOut(len(shown), v.count)
	return t
}

package result

import (
	"encoding/csv"
	"io"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// csvColumn is a heading, and the cell under it for a variable or a constraint.
type csvColumn struct {
	heading string
	cell    func(s *side, i int) string
}

// WriteCSV writes a heading, a line each for the status and the objective, and
// one for each variable and constraint. A number that is not finite is an empty cell.
func (r *Result) WriteCSV(w io.Writer) error {
	out, columns := csv.NewWriter(w), r.csvColumns()
	record := make([]string, len(columns))
	write := func(cells ...string) {
		clear(record[copy(record, cells):])
		_ = out.Write(record) // out.Error repeats a failure
	}
	for k, column := range columns {
		record[k] = column.heading
	}
	write(record...)
	write("status", string(r.Solution.Status))
	write("objective", "", csvNumber(r.Solution.Objective))
	for _, s := range []*side{r.variables(), r.constraints()} {
		for i := range s.count {
			for k, column := range columns {
				record[k] = column.cell(s, i)
			}
			write(record...)
		}
	}
	out.Flush()
	return out.Error()
}

func (r *Result) csvColumns() []csvColumn {
	solution := r.Solution
	columns := []csvColumn{
		{"kind", func(s *side, _ int) string { return s.kind }},
		{"name", func(s *side, i int) string { return csvText(s.name(i)) }},
		{"value", func(s *side, i int) string { return csvNumber(at(s.values, i)) }},
		{"dual", func(s *side, i int) string { return csvNumber(at(s.duals, i)) }},
		{"lower", func(s *side, i int) string { return csvNumber(s.bound(i, false)) }},
		{"upper", func(s *side, i int) string { return csvNumber(s.bound(i, true)) }},
	}
	add := func(present bool, heading string, cell func(*side, int) string) {
		if present {
			columns = append(columns, csvColumn{heading, cell})
		}
	}
	ranged := len(solution.CostRanges) > 0
	add(len(solution.VariableBasis) > 0, "basis", func(s *side, i int) string { return string(s.basis[i]) })
	add(ranged, "range_lower", func(s *side, i int) string { return csvNumber(s.ranges[i].Lower) })
	add(ranged, "range_upper", func(s *side, i int) string { return csvNumber(s.ranges[i].Upper) })
	add(len(solution.Ray) > 0, "ray", func(s *side, i int) string { return csvNumber(at(s.ray, i)) })

	relaxations, conflict := map[dikin.Bound]string{}, map[dikin.Bound]string{}
	for _, relaxation := range solution.Relaxations {
		relaxations[relaxation.Bound] = csvNumber(relaxation.By)
	}
	for _, bound := range solution.Conflict {
		conflict[bound] = whichBound(bound)
	}
	of := func(cells map[dikin.Bound]string, s *side, i int, upper bool) string {
		return cells[dikin.Bound{Row: s.isRow, Index: i, Upper: upper}]
	}
	add(len(relaxations) > 0, "relax_lower", func(s *side, i int) string { return of(relaxations, s, i, false) })
	add(len(relaxations) > 0, "relax_upper", func(s *side, i int) string { return of(relaxations, s, i, true) })
	add(len(conflict) > 0, "conflict", func(s *side, i int) string {
		return strings.TrimSpace(of(conflict, s, i, false) + " " + of(conflict, s, i, true))
	})
	return columns
}

func csvNumber(v float64) string {
	var digits [32]byte
	return string(display.AppendExact(digits[:0], v, ""))
}

// csvText puts an apostrophe before a name that a spreadsheet would run as a
// formula, and before one that starts with an apostrophe, so that dropping the
// first apostrophe always gives the name back.
func csvText(name string) string {
	name = display.Text(name)
	if visible := strings.TrimSpace(name); strings.IndexAny(visible, "=+-@'") == 0 {
		return "'" + name
	}
	return name
}

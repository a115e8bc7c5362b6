package result

import (
	"encoding/csv"
	"io"
	"iter"
	"math"
	"regexp"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/display"
)

// column is a heading, and the cell under it for a variable or a constraint: a string or a float64.
type column struct {
	heading string
	cell    func(s *side, i int) any
}

// Records yields the headings, and then the cells of each variable or constraint, in one slice.
func (r *Result) Records(constraints bool) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		s, columns := r.owner(dikin.Bound{Row: constraints}), r.columns()[1:]
		record := make([]any, len(columns))
		for k, c := range columns {
			record[k] = c.heading
		}
		for i := 0; yield(record) && i < s.count; i++ {
			for k, c := range columns {
				record[k] = c.cell(s, i)
			}
		}
	}
}

// WriteCSV writes a heading, a line each for the status and the objective, and one
// for each variable and constraint that is to be shown. A number that is not finite is an empty cell.
func (r *Result) WriteCSV(w io.Writer) error {
	out, columns := csv.NewWriter(w), r.columns()
	record := make([]string, len(columns))
	write := func(cells ...string) {
		clear(record[copy(record, cells):])
		_ = out.Write(record) // out.Error repeats a failure
	}
	for k, c := range columns {
		record[k] = c.heading
	}
	write(record...)
	write("status", string(r.Solution.Status))
	write("objective", "", csvCell(r.Solution.Objective))
	for _, s := range r.sides() {
		for _, i := range s.chosen(r.Show) {
			for k, c := range columns {
				record[k] = csvCell(c.cell(s, i))
			}
			write(record...)
		}
	}
	out.Flush()
	return out.Error()
}

func (r *Result) columns() []column {
	solution := r.Solution
	columns := []column{
		{"kind", func(s *side, _ int) any { return s.kind }},
		{"name", func(s *side, i int) any { return s.name(i) }},
		{"value", func(s *side, i int) any { return at(s.values, i) }},
		{"dual", func(s *side, i int) any { return at(s.duals, i) }},
		{"lower", func(s *side, i int) any { return s.bound(i, false) }},
		{"upper", func(s *side, i int) any { return s.bound(i, true) }},
	}
	add := func(present bool, heading string, cell func(*side, int) any) {
		if present {
			columns = append(columns, column{heading, cell})
		}
	}
	ranged := len(solution.CostRanges) > 0
	add(len(solution.VariableBasis) > 0, "basis", func(s *side, i int) any { return string(s.basis[i]) })
	add(ranged, "range_lower", func(s *side, i int) any { return s.ranges[i].Lower })
	add(ranged, "range_upper", func(s *side, i int) any { return s.ranges[i].Upper })
	add(len(solution.Ray) > 0, "ray", func(s *side, i int) any { return at(s.ray, i) })

	relaxations, conflict := map[dikin.Bound]float64{}, map[dikin.Bound]string{}
	for _, relaxation := range solution.Relaxations {
		relaxations[relaxation.Bound] = relaxation.By
	}
	for _, bound := range solution.Conflict {
		conflict[bound] = whichBound(bound)
	}
	for _, upper := range [2]bool{false, true} {
		add(len(relaxations) > 0, "relax_"+whichBound(dikin.Bound{Upper: upper}), func(s *side, i int) any {
			if by, gives := relaxations[dikin.Bound{Row: s.isRow, Index: i, Upper: upper}]; gives {
				return by
			}
			return math.NaN()
		})
	}
	add(len(conflict) > 0, "conflict", func(s *side, i int) any {
		return strings.TrimSpace(conflict[dikin.Bound{Row: s.isRow, Index: i}] + " " + conflict[dikin.Bound{Row: s.isRow, Index: i, Upper: true}])
	})
	add(len(r.Problem.Cones) > 0, "cone", func(s *side, i int) any {
		if c, inside := holding(s.cones, i); inside {
			return string(c.Kind) + " " + c.Name
		}
		return ""
	})
	return columns
}

// formula matches where a spreadsheet may begin a cell that it would run: also after a
// semicolon, which is the separator in much of Europe.
var formula = regexp.MustCompile(`(^|;)([\s"]*[=+\-@'])`)

// csvCell puts an apostrophe there, and before one that is there already, so that dropping it always gives the text back.
func csvCell(cell any) string {
	text, isText := cell.(string)
	if !isText {
		var digits [32]byte
		return string(display.AppendExact(digits[:0], cell.(float64), ""))
	}
	if text = display.Text(text); strings.ContainsAny(text, "=+-@'") {
		return formula.ReplaceAllString(text, "$1'$2")
	}
	return text
}

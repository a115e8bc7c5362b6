package mps

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/vector"
)

// The index of an N row.
const (
	objectiveRow = -1
	spareRow     = -2
)

type row struct {
	index      int32 // among the problem's rows, or objectiveRow or spareRow
	kind       byte  // N, E, L or G
	hasRHS     bool
	hasRange   bool
	lastEntry  int // one past the place in the matrix of the row's latest entry
	rhs, width float64
}

// A pair is a row, by its place in ROWS, with a number.
type pair struct {
	row   int
	value float64
}

func (r *reader) rowLine(fields [][]byte) error {
	kind := fields[0][0] &^ ' ' // in upper case
	// Gurobi follows each of several objectives with a priority, a weight and two tolerances.
	if kind == 'N' && len(fields) == maxFields {
		if _, ok := source.Number(fields[2]); ok {
			return fmt.Errorf("row %s is one of several objectives, which are not supported", source.Quote(fields[1]))
		}
	}
	if len(fields) != 2 {
		return wrongFields(rows, fields, "a type and a name")
	}
	if len(fields[0]) != 1 || kind != 'N' && kind != 'E' && kind != 'L' && kind != 'G' {
		return fmt.Errorf("the type of a row is N, E, L or G, not %s", source.Quote(fields[0]))
	}
	_, added, err := r.rowNames.Add(fields[1])
	if err != nil {
		return err
	}
	if !added {
		return fmt.Errorf("row %s is declared twice", source.Quote(fields[1]))
	}
	index := int32(spareRow)
	if kind != 'N' {
		index = int32(r.rowCount)
		r.rowCount++
	}
	r.rows = source.Push(r.rows, row{index: index, kind: kind})
	return nil
}

// chooseObjective takes the N row that OBJNAME names, or else the first.
func (r *reader) chooseObjective() error {
	for k := range r.rows {
		if r.hasObjective {
			break
		}
		if r.rows[k].kind == 'N' && (r.objectiveName == "" || r.objectiveName == string(r.rowNames.At(k))) {
			r.rows[k].index, r.objectiveName, r.hasObjective = objectiveRow, string(r.rowNames.At(k)), true
		}
	}
	if !r.hasObjective && r.objectiveName != "" {
		return fmt.Errorf("OBJNAME names %s, which is not an N row", source.Quote(r.objectiveName))
	}
	return nil
}

func (r *reader) findRow(name []byte) (int, error) {
	k := r.rowNames.Find(name)
	if k < 0 {
		return 0, &undeclaredRow{string(name), &r.rowNames}
	}
	return k, nil
}

// undeclaredRow looks for a similar name only when it is printed, since the
// line may yet be read another way.
type undeclaredRow struct {
	name     string
	declared *source.Names
}

func (e *undeclaredRow) Error() string {
	return fmt.Sprintf("row %s is not declared in ROWS%s", source.Quote(e.name), source.Suggest([]byte(e.name), e.declared.Strings()))
}

// pairs parses the one or two rows, each with a number, that end a line.
func (r *reader) pairs(into *[2]pair, fields [][]byte, parse func([]byte) (float64, error)) (_ []pair, err error) {
	pairs := into[:len(fields)/2]
	for k := range pairs {
		// The objective and dense rows return line after line, and need no hashing then.
		if len(r.rows) == 0 || string(fields[2*k]) != string(r.rowNames.At(r.recent[k])) {
			if r.recent[k], err = r.findRow(fields[2*k]); err != nil {
				return nil, err
			}
		}
		pairs[k].row = r.recent[k]
		if pairs[k].value, err = parse(fields[2*k+1]); err != nil {
			return nil, err
		}
	}
	return pairs, nil
}

// sideLine reads a line of RHS or RANGES.
func (r *reader) sideLine(fields [][]byte) error {
	if len(fields) < 2 || len(fields) > 5 {
		return wrongFields(r.section, fields, "a set's name and one or two rows, each with a number")
	}
	if last := fields[len(fields)-1]; len(fields)%2 == 0 && r.rowNames.Find(fields[0]) < 0 && r.rowNames.Find(last) >= 0 {
		return fmt.Errorf("row %s has no number after it", source.Quote(last))
	}
	set := fields[:len(fields)%2]
	pairs, err := r.pairs(new([2]pair), fields[len(set):], number)
	for _, p := range pairs {
		if err == nil {
			err = r.assign(set, assignment{index: p.row, value: p.value, line: r.lines.Number})
		}
	}
	return err
}

func (r *reader) setSide(a assignment) error {
	row, name := &r.rows[a.index], r.rowNames.At(a.index)
	has, side, what, v := &row.hasRHS, &row.rhs, "right-hand side", a.value
	if r.section == ranges {
		has, side, what = &row.hasRange, &row.width, "range"
	}
	if row.index != objectiveRow {
		v = source.AsBound(v)
	}
	switch {
	case *has && *side != v:
		return source.Errorf(a.line, "row %s is given the %s %v, but already has %v", source.Quote(name), what, v, *side)
	case r.section == ranges && row.kind == 'N':
		r.warnings.Addf(a.line, "the range on the N row %s is ignored", source.Quote(name))
		return nil
	}
	*has, *side = true, v
	if lower, upper := row.bounds(); row.index != spareRow && !(lower < math.Inf(1) && upper > math.Inf(-1)) {
		return source.Errorf(a.line, "the %s row %s cannot have an infinite right-hand side here", string(row.kind), source.Quote(name))
	}
	return nil
}

// bounds applies the range: it reaches down from an L row, up from a G row, and
// from an E row the way of its sign.
func (w *row) bounds() (lower, upper float64) {
	width := math.Abs(w.width)
	switch {
	case !w.hasRange && w.kind == 'L':
		return math.Inf(-1), w.rhs
	case !w.hasRange && w.kind == 'G':
		return w.rhs, math.Inf(1)
	case w.kind == 'L', w.kind == 'E' && w.width < 0:
		return w.rhs - width, w.rhs
	}
	return w.rhs, w.rhs + width
}

func (r *reader) finishRows(p *dikin.Problem) {
	names := r.rowNames.Strings()
	p.ConstraintNames = names[:0]
	p.RowLower, p.RowUpper = vector.Filled(r.rowCount, 0.0), vector.Filled(r.rowCount, 0.0)
	for k := range r.rows {
		switch row := &r.rows[k]; {
		case row.index >= 0:
			p.RowLower[row.index], p.RowUpper[row.index] = row.bounds()
			p.ConstraintNames = append(p.ConstraintNames, names[k])
		case row.index == objectiveRow:
			p.Offset = 0 - row.rhs // not -row.rhs, which would be -0
		}
	}
}

package mps

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/format/source"
)

type columnFlags uint8

const (
	hasCost columnFlags = 1 << iota
	hasLower
	hasUpper
	isInteger
	isBinary
)

func (r *reader) columnLine(fields [][]byte) error {
	if len(fields) >= 3 && isMarker(fields[len(fields)-2]) && r.rowNames.Find(fields[len(fields)-2]) < 0 {
		return r.marker(fields[len(fields)-1])
	}
	if len(fields) != 3 && len(fields) != 5 {
		return wrongFields(columns, fields, "a column and one or two rows, each with a number")
	}
	pairs, err := r.pairs(new([2]pair), fields[1:], coefficient)
	if err != nil {
		return err
	}
	if r.column < 0 || string(fields[0]) != string(r.columnNames.At(r.column)) {
		j, added, err := r.addColumn(fields[0])
		if err != nil {
			return err
		}
		r.column, r.resumed = j, !added
		if added && j == sampleColumns {
			r.expectTheRest()
		}
	}
	if r.inIntegers {
		r.columns[r.column] |= isInteger
	}
	for _, p := range pairs {
		if err := r.entry(p); err != nil {
			return err
		}
	}
	return nil
}

const (
	sampleColumns = 1 << 15
	maxExpected   = 128 // times the sample, so that a file's size alone claims little memory
)

// expectTheRest sizes the arrays as if the file went on like its first columns.
// Growing them step by step would take a quarter of the time of reading.
func (r *reader) expectTheRest() {
	factor := float64(r.lines.Size-r.columnsOffset) / float64(r.lines.Offset()-r.columnsOffset)
	if factor = min(factor, maxExpected); factor > 2 {
		a := &r.matrix
		a.Start, a.Index, a.Value = source.Expect(a.Start, factor), source.Expect(a.Index, factor), source.Expect(a.Value, factor)
		r.problem.Cost, r.columns = source.Expect(r.problem.Cost, factor), source.Expect(r.columns, factor)
		r.columnNames.Expect(factor)
	}
}

func isMarker(field []byte) bool {
	const word = "MARKER"
	return (len(field) == len(word) || len(field) == len(word)+2) && field[1]&^' ' <= 'M' && source.Is(unquote(field), word)
}

func unquote(field []byte) []byte {
	if field[0] == '\'' || field[0] == '"' {
		return bytes.Trim(field, `'"`)
	}
	return field
}

func (r *reader) marker(field []byte) error {
	switch word := unquote(field); {
	case source.Is(word, "INTORG"), source.Is(word, "INTEND"):
		r.inIntegers = source.Is(word, "INTORG")
		return nil
	case source.Is(word, "SOSORG"), source.Is(word, "SOSEND"):
		return unsupported(sos)
	}
	return fmt.Errorf("a marker is 'INTORG' or 'INTEND', not %s", source.Quote(field))
}

// addColumn returns the index of a column, and whether it is new.
func (r *reader) addColumn(name []byte) (int, bool, error) {
	j, added, err := r.columnNames.Add(name)
	if added {
		r.matrix.Start = source.Push(r.matrix.Start, len(r.matrix.Index))
		r.problem.Cost = source.Push(r.problem.Cost, 0)
		r.columns = source.Push(r.columns, 0)
	}
	return j, added, err
}

// findColumn returns the index of a column that a later section names.
func (r *reader) findColumn(name []byte) (int, error) {
	j, added, err := r.addColumn(name)
	if added {
		r.warnf("column %s is first named in %s, and is in no row", source.Quote(name), r.section)
	}
	return j, err
}

func (r *reader) entry(p pair) error {
	row, j, a := &r.rows[p.row], r.column, &r.matrix
	switch {
	case row.index == spareRow:
	case row.index == objectiveRow && r.columns[j]&hasCost != 0:
		return r.repeated(r.lines.Number, r.objectiveName, string(r.columnNames.At(j)), r.problem.Cost[j], p.value)
	case row.index == objectiveRow:
		r.problem.Cost[j] = p.value
		r.columns[j] |= hasCost
	case r.resumed:
		r.strays = source.Push(r.strays, source.Entry{Row: row.index, Column: int32(j), Value: p.value, Line: r.lines.Number})
	case row.lastEntry > a.Start[j]:
		return r.repeated(r.lines.Number, string(r.rowNames.At(p.row)), string(r.columnNames.At(j)), a.Value[row.lastEntry-1], p.value)
	default:
		a.Index, a.Value = source.Push(a.Index, row.index), source.Push(a.Value, p.value)
		row.lastEntry = len(a.Index)
	}
	return nil
}

// repeated judges an entry that is given again. Other readers sum such entries
// or drop one, so only equal ones have a meaning to rely on.
func (r *reader) repeated(line int, row, column string, first, second float64) error {
	if first != second {
		return source.Errorf(line, "the entry for %s and %s is given twice, as %v and as %v", source.Quote(column), source.Quote(row), first, second)
	}
	r.warnings.Addf(line, "the entry for %s and %s is given twice, and counts once", source.Quote(column), source.Quote(row))
	return nil
}

// distinct sorts entries by place, and keeps the first in each.
func (r *reader) distinct(entries []source.Entry, rowNames, columnNames []string) ([]source.Entry, error) {
	slices.SortFunc(entries, func(a, b source.Entry) int {
		if order := source.ByPlace(a, b); order != 0 {
			return order
		}
		return a.Line - b.Line
	})
	kept := entries[:0]
	for _, e := range entries {
		if len(kept) == 0 || !e.SamePlace(kept[len(kept)-1]) {
			kept = append(kept, e)
		} else if err := r.repeated(e.Line, rowNames[e.Row], columnNames[e.Column], kept[len(kept)-1].Value, e.Value); err != nil {
			return nil, err
		}
	}
	return kept, nil
}

func (r *reader) finishMatrix(p *dikin.Problem) error {
	a := r.matrix
	a.Rows, a.Columns, a.Start = r.rowCount, len(p.Cost), append(a.Start, len(a.Index))
	if len(r.strays) == 0 {
		p.A = source.Tidy(&a)
		return nil
	}
	entries := slices.Grow(r.strays, a.Nonzeros())
	for j := range a.Columns {
		rows, values := a.Column(j)
		for k, i := range rows {
			entries = append(entries, source.Entry{Row: i, Column: int32(j), Value: values[k]})
		}
	}
	entries, err := r.distinct(entries, p.ConstraintNames, p.VariableNames)
	p.A = source.Compress(a.Rows, a.Columns, entries)
	return err
}

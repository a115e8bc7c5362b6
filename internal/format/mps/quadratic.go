package mps

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/format/source"
)

// asymmetryByRounding is the relative difference up to which Qᵢⱼ and Qⱼᵢ are the same number.
const asymmetryByRounding = 1e-9

// A quadraticBlock is one quadratic section.
//
//	QUADOBJ       one triangle     ½xᵀQx in the objective
//	QMATRIX       both triangles   ½xᵀQx in the objective
//	QSECTION row  one or both      ½xᵀQx in that row
//	QCMATRIX row  both triangles    xᵀQx in that row
type quadraticBlock struct {
	section section
	row     int32 // as row.index
	line    int
	entries []source.Entry
}

func (r *reader) beginQuadratic(rowName []byte) error {
	block := quadraticBlock{section: r.section, row: objectiveRow, line: r.lines.Number}
	if r.section == qcMatrix || r.section == qSection && len(rowName) > 0 {
		k, err := r.findRow(rowName)
		if err != nil {
			return err
		}
		block.row = r.rows[k].index
	}
	r.quadratic = append(r.quadratic, block)
	return nil
}

func (r *reader) quadraticLine(fields [][]byte) (err error) {
	if len(fields) != 3 && len(fields) != 5 {
		return wrongFields(r.section, fields, "two columns and a number")
	}
	var values [2]float64
	for k := range len(fields) / 2 {
		if values[k], err = coefficient(fields[2*k+2]); err != nil {
			return err
		}
	}
	j, err := r.findColumn(fields[0])
	if err != nil {
		return err
	}
	block := &r.quadratic[len(r.quadratic)-1]
	for k := range len(fields) / 2 {
		i, err := r.findColumn(fields[2*k+1])
		if err != nil {
			return err
		}
		block.entries = source.Push(block.entries, source.Entry{Row: int32(i), Column: int32(j), Value: values[k], Line: r.lines.Number})
	}
	return nil
}

func (r *reader) finishQuadratic(p *dikin.Problem) error {
	var quadraticRows []source.QuadraticRow
	seen := map[int32]bool{}
	for _, block := range r.quadratic {
		if block.row == spareRow || len(block.entries) == 0 {
			continue
		}
		if seen[block.row] {
			return source.Errorf(block.line, "%s gives the quadratic terms of a row that already has some", block.section)
		}
		seen[block.row] = true
		lower, err := r.lowerTriangle(block, p.VariableNames)
		if err != nil {
			return err
		}
		if block.row == objectiveRow {
			p.Q, p.QTriangle = source.Compress(len(p.Cost), len(p.Cost), lower), true
		} else {
			quadraticRows = append(quadraticRows, source.QuadraticRow{Row: int(block.row), Lower: lower})
		}
	}
	source.SetQuadraticRows(p, quadraticRows)
	return nil
}

// lowerTriangle returns the lower triangle of the Q for which the block is ½xᵀQx.
func (r *reader) lowerTriangle(block quadraticBlock, names []string) ([]source.Entry, error) {
	entries, err := r.distinct(block.entries, names, names)
	if err != nil {
		return nil, err
	}
	bothSides := slices.ContainsFunc(entries, func(e source.Entry) bool { return e.Row < e.Column }) &&
		slices.ContainsFunc(entries, func(e source.Entry) bool { return e.Row > e.Column })
	lower := make([]source.Entry, 0, len(entries))
	for _, e := range entries {
		mirror := source.Entry{Row: e.Column, Column: e.Row} // with no line, unless the file gives it
		if e.Row == e.Column {
			mirror = e
		} else if bothSides {
			if k, found := slices.BinarySearchFunc(entries, mirror, source.ByPlace); found {
				mirror = entries[k]
			}
		}
		mirrored := mirror.Line > 0
		switch {
		case mirrored && e.Row < e.Column:
			continue
		case block.section == qcMatrix:
			e.Value += mirror.Value
		case e.Row == e.Column, !mirrored && block.section != qMatrix:
		case math.Abs(e.Value-mirror.Value) > asymmetryByRounding*max(math.Abs(e.Value), math.Abs(mirror.Value)):
			return nil, &source.Error{Line: max(e.Line, mirror.Line), Cause: asymmetric(block.section, e, mirror, names)}
		default:
			if block.section == quadObj {
				r.warnings.Addf(max(e.Line, mirror.Line), "QUADOBJ holds one triangle, but has both entries for %s and %s; they count once",
					source.Quote(names[e.Row]), source.Quote(names[e.Column]))
			}
			e.Value += (mirror.Value - e.Value) / 2
		}
		e.Row, e.Column = max(e.Row, e.Column), min(e.Row, e.Column)
		lower = append(lower, e)
	}
	return lower, nil
}

func asymmetric(s section, e, mirror source.Entry, names []string) error {
	first, second := source.Quote(names[e.Column]), source.Quote(names[e.Row])
	if mirror.Line == 0 {
		return fmt.Errorf("%s has an entry for %s and %s, but none for %s and %s; one triangle belongs in QUADOBJ", s, first, second, second, first)
	}
	return fmt.Errorf("%s is not symmetric: it has %v and %v for %s and %s", s, e.Value, mirror.Value, first, second)
}

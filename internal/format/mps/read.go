// Package mps reads and writes MPS files, fixed and free, with the quadratic
// sections of QPS. docs/formats.md has the rules.
package mps

import (
	"bytes"
	"errors"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
)

// A reader takes the file a line at a time. Each section has a method for its
// lines, which changes nothing unless the line is sound: a line that fails when
// split at blanks may be tried again by fixed columns.
type reader struct {
	lines    *source.Lines
	warnings source.Warnings
	problem  dikin.Problem

	section section
	seen    [sectionCount]bool
	fields  [maxFields][]byte
	spaced  bool // a name with a space has shown that the format is fixed

	fromLPSolve bool

	rowNames      source.Names // of all rows, the N rows included
	rows          []row
	recent        [2]int // the rows of the last line
	rowCount      int    // without the N rows
	objectiveName string
	hasObjective  bool

	columnNames   source.Names
	columnsOffset int64 // where COLUMNS begins
	columns       []columnFlags
	matrix        core.Matrix
	column        int            // the one being read, or -1
	resumed       bool           // that column had ended before
	strays        []source.Entry // the entries of resumed columns
	inIntegers    bool           // between the markers INTORG and INTEND

	sets      sets
	quadratic []quadraticBlock
}

// Read reads an MPS file.
func Read(lines *source.Lines) (*source.File, error) {
	lines.Cut = nil
	r := &reader{lines: lines, column: -1}
	for line, ok := r.lines.Next(); ok; line, ok = r.lines.Next() {
		if err := r.line(line); err != nil {
			return nil, r.located(err)
		}
	}
	if err := r.lines.Err(); err != nil {
		return nil, err
	}
	if r.section != end {
		return nil, source.Errorf(r.lines.Number, "the file ends without ENDATA; it may be truncated")
	}
	return r.finish()
}

func (r *reader) located(err error) error {
	if _, has := errors.AsType[*source.Error](err); has {
		return err
	}
	return &source.Error{Line: r.lines.Number, Cause: err}
}

func (r *reader) warnf(format string, args ...any) { r.warnings.Addf(r.lines.Number, format, args...) }

func (r *reader) line(line []byte) error {
	fields, ascii := r.splitFree(line)
	if !ascii {
		line = source.Clean(line)
		fields, _ = r.splitFree(line)
	}
	if len(fields) == 0 {
		return nil
	}
	if r.isComment(line, fields) {
		r.comment(line)
		return nil
	}
	if len(fields) <= 2 || r.section <= name || r.section == end {
		if isHeader, err := r.header(line, fields); isHeader {
			return err
		}
	}
	if r.section == end {
		r.warnf("the text after ENDATA is ignored")
		return nil
	}
	r.lines.Used()
	return r.dataInEitherFormat(line, fields)
}

// isComment takes an indented asterisk for a comment where no name can stand.
func (r *reader) isComment(line []byte, fields [][]byte) bool {
	return line[0] == '*' || fields[0][0] == '*' && (r.section <= rows || r.section == bounds || r.section == end)
}

// comment honours the line by which PuLP marks a maximisation, and notes that of lp_solve.
func (r *reader) comment(line []byte) {
	if r.section <= name && source.Is(trim(line), "*SENSE:Maximize") {
		r.problem.Maximize = true
	}
	r.fromLPSolve = r.fromLPSolve || r.section <= name && bytes.Contains(line, []byte("creator='lp_solve"))
}

// dataInEitherFormat reads a line as free format until one makes sense only by
// fixed columns. The two agree on every line without a space in a name.
func (r *reader) dataInEitherFormat(line []byte, free [][]byte) error {
	if r.spaced {
		if fixed, fits := splitFixed(line); fits && (r.section != columns || len(fixed)%2 == 1) {
			return r.data(fixed)
		}
	}
	err := r.data(free)
	if err == nil {
		return nil
	}
	// In the fixed format a column's name may be left blank, to repeat the one above.
	if r.section == columns && r.column >= 0 && len(line) > fixedColumns[1][1] && len(trim(line[:fixedColumns[1][1]])) == 0 {
		if fixed, fits := splitFixed(withoutFixedRemark(line)); fits && len(fixed)%2 == 0 {
			return r.data(append([][]byte{r.columnNames.At(r.column)}, fixed...))
		}
	}
	if short := withoutRemark(free); len(short) < len(free) && r.data(short) == nil {
		return nil
	}
	if max(r.rowNames.Longest, r.columnNames.Longest) <= fixedNameWidth {
		if fixed, fits := splitFixed(line); fits && len(fixed) < len(free) && r.data(fixed) == nil {
			r.spaced = true
			return nil
		}
	}
	return err
}

func (r *reader) data(fields [][]byte) error {
	switch r.section {
	case columns:
		return r.columnLine(fields)
	case rows:
		return r.rowLine(fields)
	case rhs, ranges:
		return r.sideLine(fields)
	case bounds:
		return r.boundLine(fields)
	case quadObj, qMatrix, qSection, qcMatrix:
		return r.quadraticLine(fields)
	case objSense:
		return r.senseLine(fields)
	case objName:
		return r.objectiveNameLine(fields)
	case sos, indicators, cones, general:
		return unsupported(r.section)
	}
	return errors.New("expected a section such as ROWS, but found " + source.Quote(fields[0]) + source.Suggest(fields[0], sectionNames()))
}

func (r *reader) finish() (*source.File, error) {
	if !r.seen[rows] {
		return nil, source.Errorf(r.lines.Number, "the file has no ROWS section")
	}
	p := new(dikin.Problem)
	integers := r.finishBounds()
	*p = r.problem // a copy, so that the result does not keep the reader alive
	p.VariableNames = r.columnNames.Strings()
	if r.finishRows(p); r.fromLPSolve && p.Offset != 0 {
		r.warnings.Addf(0, "lp_solve wrote this file, and means the objective's constant as %v; as in other solvers, it is read as %v", -p.Offset, p.Offset)
	}
	if err := r.finishMatrix(p); err != nil {
		return nil, err
	}
	if err := r.finishQuadratic(p); err != nil {
		return nil, err
	}
	return &source.File{Problem: p, ObjectiveName: r.objectiveName, Integers: integers, Warnings: r.warnings.List()}, nil
}

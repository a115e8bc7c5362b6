package mps

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
)

type writer struct {
	*source.Output
	rows []row
}

// Write writes f in free format. Fields stand in the fixed format's columns
// where they fit, but numbers have as many digits as they need.
func Write(to io.Writer, f *source.File) error {
	out, err := source.NewOutput(to, f, legalName)
	if err != nil {
		return err
	}
	w := &writer{Output: out, rows: make([]row, len(out.Rows))}
	for i := range w.rows {
		lower, upper := w.RowLower[i], w.RowUpper[i]
		if lower > upper || upper-lower >= core.Infinity && upper-lower < math.Inf(1) {
			return fmt.Errorf("row %s has the bounds [%v, %v], which MPS cannot hold; write it as LP", source.Quote(w.Rows[i]), lower, upper)
		}
		w.rows[i] = rowBetween(lower, upper)
	}
	w.heading()
	w.columns()
	w.sides()
	w.bounds()
	w.quadratic()
	w.Print("ENDATA\n")
	return w.Flush()
}

// legalName avoids blanks, and what some reader takes for a comment or a keyword.
func legalName(name string) string {
	name = strings.Map(func(r rune) rune {
		if source.IsUnfit(r) {
			return '_'
		}
		return r
	}, name)
	if _, isSection := sectionOf([]byte(name)); isSection || name[0] == '*' || name[0] == '$' || isMarker([]byte(name)) {
		return "_" + name
	}
	return name
}

// rowBetween returns the row with the given bounds. A free row is an L row with
// an infinite side, because readers drop spare N rows.
func rowBetween(lower, upper float64) row {
	switch {
	case lower == upper:
		return row{kind: 'E', rhs: lower}
	case math.IsInf(lower, -1):
		return row{kind: 'L', rhs: upper}
	case math.IsInf(upper, 1):
		return row{kind: 'G', rhs: lower}
	}
	// A reader gets the far bound by a sum, which rounds: look for a range that gives it exactly.
	width := upper - lower
	for _, w := range [...]float64{width, math.Nextafter(width, 0), math.Nextafter(width, math.Inf(1))} {
		if lower+w == upper {
			return row{kind: 'G', rhs: lower, width: w, hasRange: true}
		}
		if upper-w == lower {
			return row{kind: 'L', rhs: upper, width: w, hasRange: true}
		}
	}
	// There is none. The rounding goes to the larger bound, where it is the last bit or two.
	if math.Abs(lower) < math.Abs(upper) {
		return row{kind: 'G', rhs: lower, width: width, hasRange: true}
	}
	return row{kind: 'L', rhs: upper, width: width, hasRange: true}
}

func (w *writer) padded(name string) {
	w.Print(name, "          "[min(len(name), fixedNameWidth):])
}

func (w *writer) item(kind, first, second string, value float64) {
	w.Print(" ", kind, " ")
	w.padded(first)
	w.padded(second)
	w.PrintNumber(value)
	w.Print("\n")
}

func (w *writer) entry(first, second string, value float64) { w.item("  ", first, second, value) }

func (w *writer) heading() {
	for _, note := range w.Notes {
		w.Print("* ", note, "\n")
	}
	w.Print(strings.TrimSpace("NAME          "+w.Name), "\n")
	if w.Maximize {
		w.Print("OBJSENSE\n    MAX\n")
	}
	w.Print("ROWS\n N  ", w.Objective, "\n")
	for i, name := range w.Rows {
		w.Print(" ", string(w.rows[i].kind), "  ", name, "\n")
	}
}

func (w *writer) columns() {
	w.Print("COLUMNS\n")
	for j, name := range w.Columns {
		if w.Integer[j] && (j == 0 || !w.Integer[j-1]) {
			w.Print("    MARKER    'MARKER'                 'INTORG'\n")
		}
		rows, values := w.A.Column(j)
		if w.Cost[j] != 0 || len(rows) == 0 {
			w.entry(name, w.Objective, w.Cost[j])
		}
		for k, i := range rows {
			w.entry(name, w.Rows[i], values[k])
		}
		if w.Integer[j] && (j+1 == len(w.Columns) || !w.Integer[j+1]) {
			w.Print("    MARKER    'MARKER'                 'INTEND'\n")
		}
	}
}

// opener returns a function that writes a section's header the first time that it is called.
func (w *writer) opener(s section) func() {
	opened := false
	return func() {
		if !opened {
			w.Print(s.String(), "\n")
		}
		opened = true
	}
}

// sides names its sets unlike any row, since some readers tell by that whether a set is named.
func (w *writer) sides() {
	w.Print("RHS\n")
	set := w.RowNames.Fresh("B")
	if w.Offset != 0 {
		w.entry(set, w.Objective, -w.Offset)
	}
	for i, row := range w.rows {
		if row.rhs != 0 {
			w.entry(set, w.Rows[i], row.rhs)
		}
	}
	set, open := w.RowNames.Fresh("RNG"), w.opener(ranges)
	for i, row := range w.rows {
		if row.hasRange {
			open()
			w.entry(set, w.Rows[i], row.width)
		}
	}
}

// bounds leaves nothing to the defaults on which readers differ: those of an
// integer column, and the lower bound under a negative upper one.
func (w *writer) bounds() {
	set, open := w.ColumnNames.Fresh("BND"), w.opener(bounds)
	bound := func(t boundType, j int, value float64) {
		open()
		if t <= ui {
			w.item(boundNames[t], set, w.Columns[j], value)
			return
		}
		w.Print(" ", boundNames[t], " ")
		w.padded(set)
		w.Print(w.Columns[j], "\n")
	}
	for j, lower := range w.Lower {
		upper := w.Upper[j]
		switch {
		case lower == upper:
			bound(fx, j, lower)
			continue
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			bound(fr, j, 0)
			continue
		case math.IsInf(lower, -1):
			bound(mi, j, 0)
		case lower != 0 || upper < 0:
			bound(lo, j, lower)
		}
		if !math.IsInf(upper, 1) {
			bound(up, j, upper)
		} else if w.Integer[j] {
			bound(pl, j, 0)
		}
	}
}

func (w *writer) quadratic() {
	open := w.opener(quadObj)
	for j, name := range w.Columns {
		rows, values := w.Q.Column(j)
		for k, i := range rows {
			if int(i) >= j && values[k] != 0 {
				open()
				w.entry(name, w.Columns[i], values[k])
			}
		}
	}
	for i, name := range w.Rows {
		for k, e := range w.Quadratic[i] {
			if k == 0 {
				w.Print("QCMATRIX      ", name, "\n")
			}
			w.entry(w.Columns[e.Column], w.Columns[e.Row], e.Value/2)
			if e.Row != e.Column {
				w.entry(w.Columns[e.Row], w.Columns[e.Column], e.Value/2)
			}
		}
	}
}

package conic

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/vector"
)

// cbfWriter gathers each section's lines, since their count comes first.
type cbfWriter struct {
	*writer
	sections map[string]*section
	// places has each variable's index, or the matrix and the entry that it is.
	places  [][]any
	scalars map[string]int // in VAR and in CON
}

type section struct {
	strings.Builder
	lines int
	// The run of a linear cone that is still growing.
	cone string
	size int
}

// WriteCBF writes a problem without Q. A second side of a row, and a bound other than 0, become rows after the problem's own.
func WriteCBF(out io.Writer, f *source.File) error {
	plain, err := newWriter(out, f, "CBF")
	if err != nil {
		return err
	}
	w := &cbfWriter{writer: plain, sections: map[string]*section{}, scalars: map[string]int{}, places: make([][]any, len(plain.Cost))}
	onRows, later := w.addVariables(f.Integers)
	w.addRows(onRows)
	later()
	for j, c := range w.Cost {
		w.addTerm("OBJACOORD", "OBJFCOORD", j, c)
	}
	for _, j := range f.Integers {
		w.add("INT", w.places[j]...)
	}
	w.line("VER\n3")
	for _, name := range [...]string{"POWCONES", "POW*CONES", "OBJSENSE", "PSDVAR", "VAR", "INT", "PSDCON", "CON",
		"OBJFCOORD", "OBJACOORD", "OBJBCOORD", "FCOORD", "ACOORD", "BCOORD", "HCOORD", "DCOORD"} {
		w.writeSection(name)
	}
	return w.out.Flush()
}

func (w *cbfWriter) writeSection(name string) {
	s := w.section(name)
	w.endRun(name)
	switch head := "\n" + name + "\n"; {
	case name == "OBJSENSE":
		w.line(head + map[bool]string{false: "MIN", true: "MAX"}[w.Maximize])
	case name == "OBJBCOORD" && w.Offset != 0:
		w.line(head + fmt.Sprint(w.Offset))
	case name == "VAR", name == "CON" && s.lines > 0:
		w.line(head+fmt.Sprint(w.scalars[name]), s.lines)
	case s.lines == 0:
	case strings.HasPrefix(name, "POW"):
		w.line(head+fmt.Sprint(s.lines), 2*s.lines)
	default:
		w.line(head + fmt.Sprint(s.lines))
	}
	_, _ = w.out.WriteString(s.String())
}

func (w *cbfWriter) section(name string) *section {
	if w.sections[name] == nil {
		w.sections[name] = new(section)
	}
	return w.sections[name]
}

// add adds a line, and returns its number.
func (w *cbfWriter) add(name string, words ...any) int {
	s := w.section(name)
	_, _ = fmt.Fprintln(s, words...) // a buffer takes everything
	s.lines++
	return s.lines - 1
}

func (w *cbfWriter) endRun(name string) {
	if s := w.section(name); s.size > 0 {
		w.add(name, s.cone, s.size)
		s.size = 0
	}
}

// addScalars adds to VAR or CON, and returns the first index.
func (w *cbfWriter) addScalars(name, cone string, size int) int {
	s := w.section(name)
	if s.cone != cone || cone != "F" && cone[0] != 'L' {
		w.endRun(name)
	}
	s.cone, s.size = cone, s.size+size
	w.scalars[name] += size
	return w.scalars[name] - size
}

func (w *cbfWriter) spell(c core.Cone) (name string) {
	for spelling, r := range cbfCones {
		if r.Kind == dikin.ConeKind(c.Kind) {
			name = spelling
		}
	}
	if strings.HasPrefix(name, "POW") {
		return fmt.Sprintf("@%d:%s", w.add(name+"CONES", fmt.Sprintf("2\n%v\n%v", c.Exponent, 1-c.Exponent)), name)
	}
	return name
}

// linearCone returns the cone of one of two bounds, that bound, and whether the upper one is left over.
func linearCone(lower, upper float64) (cone string, bound float64, twoSided bool) {
	switch {
	case lower == upper:
		return "L=", lower, false
	case vector.IsFinite(lower):
		return "L+", lower, vector.IsFinite(upper)
	case vector.IsFinite(upper):
		return "L-", upper, false
	}
	return "F", 0, false
}

// addVariables returns the cones that have to be on rows, and what adds the bounds that have to.
func (w *cbfWriter) addVariables(integers []int) (onRows []core.Cone, later func()) {
	inMatrixRow := make([]bool, len(w.Cost)) // which a matrix variable cannot be, or an integer
	for _, j := range integers {
		inMatrixRow[j] = true
	}
	mark := func(c core.Cone) {
		for _, j := range w.byRows.Index[w.byRows.Start[c.First]:w.byRows.Start[c.End()]] {
			inMatrixRow[j] = true
		}
	}
	for _, c := range w.Cones {
		if c.Kind == core.Semidefinite && !c.OnVariables {
			mark(c)
		}
	}
	beginsAt := map[int]core.Cone{}
	for _, c := range w.Cones {
		if c.OnVariables && vector.Largest(c.Of(w.Apex)) == 0 {
			if first := int(w.Repeated[c.First-w.GivenRows()]); c.Kind != core.Semidefinite || !slices.Contains(inMatrixRow[first:][:c.Size], true) {
				beginsAt[first] = c
				continue
			}
		}
		onRows = append(onRows, c)
	}
	var bounded []int
	for j := 0; j < len(w.Cost); {
		c, begins := beginsAt[j]
		switch {
		case !begins:
			cone, bound, twoSided := linearCone(w.Lower[j], w.Upper[j])
			if bound != 0 || twoSided {
				cone, bounded = "F", append(bounded, j)
			}
			w.places[j], c.Size = []any{w.addScalars("VAR", cone, 1)}, 1
		case c.Kind == core.Semidefinite:
			matrix := w.add("PSDVAR", c.Order())
			eachEntry(c, func(place, row, column int) { w.places[j+place-c.First] = []any{matrix, row, column} })
		default:
			for k, first := 0, w.addScalars("VAR", w.spell(c), c.Size); k < c.Size; k++ {
				w.places[j+k] = []any{first + k}
			}
		}
		j += c.Size
	}
	return onRows, func() {
		for _, j := range bounded {
			cone, bound, twoSided := linearCone(w.Lower[j], w.Upper[j])
			if w.addRow(w.addScalars("CON", cone, 1), variableLess(j, bound)); twoSided {
				w.addRow(w.addScalars("CON", "L-", 1), variableLess(j, w.Upper[j]))
			}
		}
	}
}

func (w *cbfWriter) addRows(cones []core.Cone) {
	slices.SortFunc(cones, func(a, b core.Cone) int { return a.First - b.First })
	var ranged []int
	for i := 0; i < len(w.RowLower); i++ {
		if len(cones) > 0 && cones[0].First == i {
			w.addCone(cones[0])
			i, cones = cones[0].End()-1, cones[1:]
		} else if i < w.GivenRows() {
			cone, bound, twoSided := linearCone(w.RowLower[i], w.RowUpper[i])
			if w.addRow(w.addScalars("CON", cone, 1), w.rowLess(i, bound)); twoSided {
				ranged = append(ranged, i)
			}
		}
	}
	for _, i := range ranged {
		w.addRow(w.addScalars("CON", "L-", 1), w.rowLess(i, w.RowUpper[i]))
	}
}

func (w *cbfWriter) addCone(c core.Cone) {
	if c.Kind != core.Semidefinite {
		for k, first := 0, w.addScalars("CON", w.spell(c), c.Size); k < c.Size; k++ {
			w.addRow(first+k, w.rowLess(c.First+k, w.Apex[c.First+k]))
		}
		return
	}
	matrix := w.add("PSDCON", c.Order())
	eachEntry(c, func(place, i, j int) {
		a := w.rowLess(place, w.Apex[place])
		for k, column := range a.columns {
			w.add("HCOORD", matrix, w.places[column][0], i, j, a.values[k])
		}
		if a.less != 0 {
			w.add("DCOORD", matrix, i, j, -a.less)
		}
	})
}

func (w *cbfWriter) addRow(row int, a affine) {
	for k, j := range a.columns {
		w.addTerm("ACOORD", "FCOORD", int(j), a.values[k], row)
	}
	if a.less != 0 {
		w.add("BCOORD", row, -a.less)
	}
}

// addTerm adds a variable's coefficient to one of two sections. Off a matrix's diagonal it is shared with the mirror image.
func (w *cbfWriter) addTerm(name, ofMatrices string, j int, value float64, before ...any) {
	place := w.places[j]
	if len(place) > 1 {
		if name = ofMatrices; place[1] != place[2] {
			value /= 2
		}
	}
	if value != 0 {
		w.add(name, slices.Concat(before, place, []any{value})...)
	}
}

package lp

import (
	"io"
	"math"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
)

// lineWidth is where lines are broken, between terms.
const lineWidth = 78

type writer struct {
	*source.Output
	width  int // of the current line
	number []byte
}

// Write writes f in the part of the format that other readers take too.
func Write(to io.Writer, f *source.File) error {
	f, hadBrackets := withParentheses(f)
	out, err := source.NewOutput(to, f, legalName)
	if err != nil {
		return err
	}
	w := &writer{Output: out}
	if w.Name != "" {
		w.Print("\\", titlePrefix, " ", w.Name, "\n")
	}
	if hadBrackets {
		w.Print("\\ ", bracketsNote, "\n")
	}
	for _, note := range w.Notes {
		w.Print("\\ ", note, "\n")
	}
	w.objective()
	w.rows()
	w.bounds()
	w.integers()
	w.Print("End\n")
	return w.Flush()
}

// legalName keeps to the characters that CPLEX allows, without the slash and the
// semicolon, and to beginnings that no reader takes for a number or a keyword.
func legalName(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case r == '[':
			return '('
		case r == ']':
			return ')'
		case source.IsUnfit(r), r < 0x80 && endsName[r], strings.ContainsRune("/;≤≥", r):
			return '_'
		}
		return r
	}, name)
	s, _ := sectionOf([]byte(name), nil)
	start := []byte(name[:min(len(name), 3)])
	if s != none || strings.IndexByte("0123456789.(,", name[0]) >= 0 || source.Is(start, "inf") || source.Is(start, "nan") ||
		slices.ContainsFunc(partsOfKeywords, func(word string) bool { return strings.EqualFold(name, word) }) {
		return "_" + name
	}
	return name
}

var partsOfKeywords = []string{"free", "subject", "such", "lazy", "user"}

// word writes texts as one, after a blank, on a new line if this one is full.
func (w *writer) word(texts ...string) {
	size := 1
	for _, text := range texts {
		size += len(text)
	}
	if w.width > 0 && w.width+size > lineWidth {
		w.Print("\n  ")
		w.width = 2
	}
	w.Print(" ")
	w.Print(texts...)
	w.width += size
}

func (w *writer) endLine() {
	w.Print("\n")
	w.width = 0
}

func (w *writer) text(v float64) string {
	if math.IsInf(v, 0) {
		return signOf(v)[:1] + "inf"
	}
	w.number = source.AppendNumber(w.number[:0], v)
	return string(w.number)
}

func signOf(v float64) string {
	if v < 0 {
		return "- "
	}
	return "+ "
}

// term writes coefficient times the product that the three texts spell.
func (w *writer) term(coefficient float64, x, operator, y string) {
	if size := math.Abs(coefficient); size == 1 {
		w.word(signOf(coefficient), x, operator, y)
	} else {
		w.word(signOf(coefficient), w.text(size), " ", x, operator, y)
	}
}

// bracket writes scale·½xᵀQx.
func (w *writer) bracket(lower []source.Entry, scale float64, ending string) {
	if len(lower) == 0 {
		return
	}
	w.word("+ [")
	for _, e := range lower {
		if e.Value *= scale; e.Row == e.Column {
			w.term(e.Coefficient(), w.Columns[e.Row], "^", "2")
		} else {
			w.term(e.Coefficient(), w.Columns[e.Column], " * ", w.Columns[e.Row])
		}
	}
	w.word(ending)
}

// objective names every variable, even at no cost: their order is that of first mention.
func (w *writer) objective() {
	if w.Maximize {
		w.Print("Maximize\n")
	} else {
		w.Print("Minimize\n")
	}
	w.word(w.Objective, ":")
	var lower []source.Entry
	for j, name := range w.Columns {
		w.term(w.Cost[j], name, "", "")
		rows, values := w.Q.Column(j)
		for k, i := range rows {
			if int(i) >= j && values[k] != 0 {
				lower = source.Push(lower, source.Entry{Row: i, Column: int32(j), Value: values[k]})
			}
		}
	}
	w.bracket(lower, 2, "]/2")
	if w.Offset != 0 {
		w.word(signOf(w.Offset), w.text(math.Abs(w.Offset)))
	}
	w.endLine()
}

func (w *writer) rows() {
	w.Print("Subject To\n")
	byRow := w.A.Transpose()
	for i, name := range w.Rows {
		switch lower, upper := w.RowLower[i], w.RowUpper[i]; {
		case lower == upper:
			w.row(byRow, i, name, "= ", lower)
		case math.IsInf(upper, 1):
			w.row(byRow, i, name, ">= ", lower)
		case math.IsInf(lower, -1):
			w.row(byRow, i, name, "<= ", upper)
		default:
			w.row(byRow, i, name, ">= ", lower)
			w.row(byRow, i, w.RowNames.Fresh(name+upperSuffix), "<= ", upper)
		}
	}
}

func (w *writer) row(byRow *core.Matrix, i int, name, relation string, side float64) {
	w.word(name, ":")
	columns, values := byRow.Column(i)
	for k, j := range columns {
		w.term(values[k], w.Columns[j], "", "")
	}
	if len(columns)+len(w.Quadratic[i]) == 0 && len(w.Columns) > 0 {
		w.term(0, w.Columns[0], "", "") // some readers need a term
	}
	w.bracket(w.Quadratic[i], 1, "]")
	w.word(relation, w.text(side))
	w.endLine()
}

func (w *writer) bounds() {
	w.Print("Bounds\n")
	for j, name := range w.Columns {
		switch lower, upper := w.Lower[j], w.Upper[j]; {
		case lower == upper:
			w.Print(" ", name, " = ", w.text(lower), "\n")
		case !math.IsInf(upper, 1):
			w.Print(" ", w.text(lower), " <= ", name, " <= ", w.text(upper), "\n")
		case math.IsInf(lower, -1):
			w.Print(" ", name, " free\n")
		case lower != 0:
			w.Print(" ", name, " >= ", w.text(lower), "\n")
		}
	}
}

func (w *writer) integers() {
	if !slices.Contains(w.Integer, true) {
		return
	}
	w.Print("Generals\n")
	for j, name := range w.Columns {
		if w.Integer[j] {
			w.word(name)
		}
	}
	w.endLine()
}

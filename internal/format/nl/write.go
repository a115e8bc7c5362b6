package nl

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/expr"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

// writer declares every variable and row nonlinear, since the format would otherwise reorder them.
type writer struct {
	*core.Problem
	out     *bufio.Writer
	steps   []expr.Step
	roots   []int32
	defined map[int32]int // the variable that stands for a step with several users
}

// Write writes a problem as text. Its nonlinear part must come from a model or a file.
func Write(to io.Writer, problem *dikin.Problem) error {
	given := *problem
	given.Maximize = false
	p, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(&given))
	if err != nil {
		return err
	}
	m, n := p.Size()
	w, pattern := &writer{Problem: p, out: bufio.NewWriter(to), roots: vector.Filled[int32](m+1, -1), defined: map[int32]int{}}, p.A
	switch listed, is := p.Nonlinear.(expr.Listed); {
	case p.Cones != nil:
		return errors.New("a problem with cones cannot be written as .nl, but as CBF")
	case is:
		f, err := smooth.New(p)
		if err != nil {
			return err
		}
		if w.steps, w.roots = listed.Steps(); len(w.roots) != m+1 {
			return errors.New("the nonlinear part is of a problem with other rows")
		}
		pattern = f.JacobianPattern
	case p.Nonlinear != nil:
		return errors.New("a nonlinear part that is given as callbacks cannot be written")
	}
	shared := w.findShared()
	w.printf("g3 1 1 0\n %d %d 1 %d %d\n %d 1\n 0 0\n %d %[6]d %[6]d\n 0 0 0 1\n 0 0 0 0 0\n %d %[6]d\n 0 0\n %[8]d 0 0 0 0\n",
		n, m, w.countRows(false), w.countRows(true), m, n, pattern.Nonzeros(), len(shared))
	for _, v := range shared {
		w.printf("V%d 0 0\n", n+len(w.defined))
		w.expression(v)
		w.defined[v] = n + len(w.defined)
	}
	for i, root := range w.roots[1:] {
		w.printf("C%d\n", i)
		w.expression(root)
	}
	w.objective(problem.Maximize)
	w.bounds("r", p.RowLower, p.RowUpper)
	w.bounds("b", p.Lower, p.Upper)
	w.linearParts(pattern)
	return w.out.Flush()
}

// printf leaves a failure to Flush, which repeats it.
func (w *writer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w.out, format, args...) }

func (w *writer) countRows(equations bool) (count int) {
	for i, lower := range w.RowLower {
		if upper := w.RowUpper[i]; vector.IsFinite(upper-lower) && (lower == upper) == equations {
			count++
		}
	}
	return count
}

func (w *writer) findShared() (shared []int32) {
	uses := make([]int, len(w.steps))
	for _, root := range w.roots {
		if root >= 0 {
			uses[root]++
		}
	}
	for v := len(uses) - 1; v >= len(w.Cost); v-- {
		for _, operand := range w.steps[v].Operands {
			uses[operand] += min(uses[v], 1)
		}
		if uses[v] > 1 {
			shared = append(shared, int32(v))
		}
	}
	slices.Reverse(shared)
	return shared
}

// expression writes a step in prefix form. What is pending is steps, and text.
func (w *writer) expression(root int32) {
	for pending := []any{root}; len(pending) > 0; {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		v, isStep := next.(int32)
		switch j, isDefined := w.defined[v]; {
		case !isStep:
			w.printf("%v\n", next)
		case v < 0:
			w.printf("n0\n")
		case isDefined:
			w.printf("v%d\n", j)
		case int(v) < len(w.Cost):
			w.printf("v%d\n", v)
		default:
			words := spell(w.steps[v])
			slices.Reverse(words)
			pending = append(pending, words...)
		}
	}
}

func spell(s expr.Step) (words []any) {
	constant := fmt.Sprint("n", s.Constant)
	switch s.Name {
	case "sum":
		words = append(words, sumOf(len(s.Operands)+1)+constant)
		for k, operand := range s.Operands {
			words = append(words, fmt.Sprint("o2\nn", s.Weights[k]), operand)
		}
		return words
	case "power":
		return []any{"o5", s.Operands[0], constant}
	case "gate":
		return []any{"o35\no30", s.Operands[1], "n0", s.Operands[0], "n0"}
	}
	code := fmt.Sprint("o", slices.IndexFunc(operators[:], func(op operator) bool { return op.name == s.Name }))
	if s.Name == "<" || s.Name == "<=" || s.Name == "==" {
		return []any{"o35", code, s.Operands[0], s.Operands[1], "n1\nn0"}
	}
	if words = []any{code, s.Operands[0]}; len(s.Operands) > 1 {
		words = append(words, s.Operands[1])
	}
	return words
}

// sumOf returns the lines before the terms of a sum. A list must have three.
func sumOf(terms int) string {
	switch terms {
	case 1:
		return ""
	case 2:
		return "o0\n"
	}
	return fmt.Sprintf("o54\n%d\n", terms)
}

func (w *writer) objective(maximize bool) {
	w.printf("O0 %d\n%sn%v\n", map[bool]int{true: 1}[maximize], sumOf(2+w.Q.Nonzeros()), w.Offset)
	w.expression(w.roots[0])
	for j := range w.Cost {
		rows, values := w.Q.Column(j)
		for k, i := range rows {
			w.printf("o2\nn%v\no2\nv%d\nv%d\n", values[k]/2, i, j)
		}
	}
}

func (w *writer) bounds(segment string, lower, upper []float64) {
	if len(lower) > 0 {
		w.printf("%s\n", segment)
	}
	for k, low := range lower {
		switch high := upper[k]; {
		case low == high:
			w.printf("4 %v\n", low)
		case vector.IsFinite(high - low):
			w.printf("0 %v %v\n", low, high)
		case vector.IsFinite(high):
			w.printf("1 %v\n", high)
		case vector.IsFinite(low):
			w.printf("2 %v\n", low)
		default:
			w.printf("3\n")
		}
	}
}

// linearParts takes the Jacobian's pattern, with the values of A.
func (w *writer) linearParts(pattern *core.Matrix) {
	if pattern.Columns == 0 {
		return
	}
	w.printf("k%d\n", pattern.Columns-1)
	for _, start := range pattern.Start[1:pattern.Columns] {
		w.printf("%d\n", start)
	}
	byRows := pattern.Transpose()
	for i := range byRows.Columns {
		columns, values := byRows.Column(i)
		for k, j := range columns {
			if k == 0 {
				w.printf("J%d %d\n", i, len(columns))
			}
			w.printf("%d %v\n", j, values[k])
		}
	}
	w.printf("G0 %d\n", len(w.Cost))
	for j, c := range w.Cost {
		w.printf("%d %v\n", j, c)
	}
}

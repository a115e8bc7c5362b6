package conic

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/stage/validate"
	"github.com/dikin-solver/dikin/internal/vector"
)

// writer has a validated problem in the user's own sense, with a row for each variable in a cone.
type writer struct {
	*core.Problem
	byRows *core.Matrix
	out    *bufio.Writer
}

func newWriter(w io.Writer, f *source.File, format string) (*writer, error) {
	if f == nil || f.Problem == nil {
		return nil, errors.New("there is no problem to write")
	}
	given := *f.Problem
	given.Maximize = false
	p, err := validate.Problem((*core.Input[dikin.Nonlinear, dikin.Cone])(&given))
	switch {
	case err != nil:
		return nil, err
	case p.Nonlinear != nil || p.IsQuadratic():
		return nil, fmt.Errorf("%s has no quadratic or nonlinear terms", format)
	case slices.ContainsFunc(f.Integers, func(j int) bool { return j < 0 || j >= len(p.Cost) }):
		return nil, fmt.Errorf("the list of integers has an index outside the %d variables", len(p.Cost))
	}
	p.Maximize = f.Problem.Maximize
	return &writer{p, p.A.Transpose(), bufio.NewWriter(w)}, nil
}

// line leaves a failure to Flush, which repeats it.
func (w *writer) line(words ...any) { _, _ = fmt.Fprintln(w.out, words...) }

// affine is a row or a variable, less a constant.
type affine struct {
	columns []int32
	values  []float64
	less    float64
}

func (w *writer) rowLess(i int, constant float64) affine {
	columns, values := w.byRows.Column(i)
	return affine{columns, values, constant}
}

func variableLess(j int, constant float64) affine {
	return affine{[]int32{int32(j)}, []float64{1}, constant}
}

// eachEntry visits a matrix's lower triangle.
func eachEntry(c core.Cone, visit func(place, i, j int)) {
	for j, place := 0, c.First; j < c.Order(); j++ {
		for i := j; i < c.Order(); i, place = i+1, place+1 {
			visit(place, i, j)
		}
	}
}

// WriteSDPA writes a minimisation whose cones are all semidefinite. Its other rows and its bounds make a diagonal block.
func WriteSDPA(out io.Writer, f *source.File) error {
	w, err := newWriter(out, f, "SDPA")
	if err != nil {
		return err
	}
	if w.Maximize || w.Offset != 0 || slices.ContainsFunc(w.Cones, func(c core.Cone) bool { return c.Kind != core.Semidefinite }) {
		return errors.New("SDPA has only minimisation, without a constant, over semidefinite cones; CBF has the rest")
	}
	var sides [2][]affine // at least zero, and at most
	addSides := func(lower, upper []float64, less func(int, float64) affine) {
		for k := range lower {
			for side, bound := range [2]float64{lower[k], upper[k]} {
				if vector.IsFinite(bound) {
					sides[side] = append(sides[side], less(k, bound))
				}
			}
		}
	}
	addSides(w.RowLower, w.RowUpper, w.rowLess)
	addSides(w.Lower, w.Upper, variableLess)
	var sizes, costs []any
	for _, c := range w.Cones {
		sizes = append(sizes, c.Order())
	}
	if scalars := len(sides[0]) + len(sides[1]); scalars > 0 {
		sizes = append(sizes, -scalars)
	}
	if sizes == nil || len(w.Cost) == 0 {
		return errors.New("SDPA needs a variable and a constraint")
	}
	for _, c := range w.Cost {
		costs = append(costs, c)
	}
	w.line(len(w.Cost))
	w.line(len(sizes))
	const perLine = 10_000 // within the longest line that is read
	for _, numbers := range [][]any{sizes, costs} {
		for part := range slices.Chunk(numbers, perLine) {
			w.line(part...)
		}
	}
	write := func(a affine, sign float64, block, i, j int) {
		if a.less != 0 {
			w.line(0, block+1, j+1, i+1, sign*a.less)
		}
		for k, column := range a.columns {
			w.line(column+1, block+1, j+1, i+1, sign*a.values[k])
		}
	}
	for block, c := range w.Cones {
		eachEntry(c, func(place, i, j int) { write(w.rowLess(place, w.Apex[place]), 1, block, i, j) })
	}
	for k, a := range slices.Concat(sides[0], sides[1]) {
		write(a, math.Copysign(1, float64(len(sides[0])-1-k)), len(w.Cones), k, k)
	}
	if f.Integers != nil {
		w.line("*INTEGER")
	}
	for _, j := range f.Integers {
		w.line(fmt.Sprint("*", j+1))
	}
	return w.out.Flush()
}

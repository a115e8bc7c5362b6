package mps

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/format/source"
)

type boundType uint8

// The types up to ui take a number.
const (
	lo boundType = iota
	up
	fx
	li
	ui
	fr
	mi
	pl
	bv
)

var boundNames = []string{lo: "LO", up: "UP", fx: "FX", li: "LI", ui: "UI", fr: "FR", mi: "MI", pl: "PL", bv: "BV"}

// sides returns the bounds that a type sets.
func (t boundType) sides() columnFlags {
	switch t {
	case lo, li, mi:
		return hasLower
	case up, ui, pl:
		return hasUpper
	case fx, fr:
		return hasLower | hasUpper
	}
	return 0
}

func boundTypeOf(field []byte) (boundType, error) {
	for t, name := range boundNames {
		if len(field) == 2 && field[0]&^' ' == name[0] && field[1]&^' ' == name[1] {
			return boundType(t), nil
		}
	}
	if source.Is(field, "SC") || source.Is(field, "SI") {
		return 0, fmt.Errorf("semicontinuous variables (bound type %s) are not supported", field)
	}
	return 0, fmt.Errorf("%s is not a type of bound%s", source.Quote(field), source.Suggest(field, boundNames))
}

// boundLine reads TYPE [SET] COLUMN [NUMBER].
func (r *reader) boundLine(fields [][]byte) error {
	t, err := boundTypeOf(fields[0])
	if err != nil {
		return err
	}
	a, names := assignment{bound: t, line: r.lines.Number}, fields[1:]
	if len(names) < 1 || len(names) > 3 || t <= ui && len(names) < 2 {
		return wrongFields(bounds, fields, "a type, a set's name, a column and, for most types, a number")
	}
	last := names[len(names)-1]
	if t <= ui || len(names) == 3 || len(names) == 2 && r.isIdleNumber(names[0], last) {
		if a.value, err = number(last); err != nil {
			if len(names) == 2 && r.columnNames.Find(last) >= 0 {
				return fmt.Errorf("the %s bound of column %s has no number", boundNames[t], source.Quote(last))
			}
			return err
		}
		names = names[:len(names)-1]
	}
	if a.index, err = r.findColumn(names[len(names)-1]); err != nil {
		return err
	}
	return r.assign(names[:len(names)-1], a)
}

// isIdleNumber tells "BV x 1", a column and a number that means nothing, from "BV set x".
func (r *reader) isIdleNumber(first, second []byte) bool {
	_, isNumber := source.Number(second)
	return isNumber && r.columnNames.Find(second) < 0 && r.columnNames.Find(first) >= 0
}

func (r *reader) setBound(a assignment) error {
	p, j := &r.problem, a.index
	if j >= len(p.Lower) {
		r.extendBounds()
	}
	lower, upper := source.AsBound(a.value), source.AsBound(a.value)
	switch a.bound {
	case fr, mi, pl:
		lower, upper = math.Inf(-1), math.Inf(1)
	case li, ui:
		r.columns[j] |= isInteger
	case bv:
		r.columns[j] |= isInteger | isBinary
	}
	sides := a.bound.sides()
	if sides&hasLower != 0 && lower == math.Inf(1) || sides&hasUpper != 0 && upper == math.Inf(-1) {
		return source.Errorf(a.line, "the %s bound of column %s cannot be %v", boundNames[a.bound], source.Quote(r.columnNames.At(j)), a.value)
	}
	if again := sides & r.columns[j]; again&hasLower != 0 && p.Lower[j] != lower || again&hasUpper != 0 && p.Upper[j] != upper {
		r.warnings.Addf(a.line, "a bound of column %s is given twice; the later one holds", source.Quote(r.columnNames.At(j)))
	}
	if sides&hasLower != 0 {
		p.Lower[j] = lower
	}
	if sides&hasUpper != 0 {
		p.Upper[j] = upper
	}
	r.columns[j] |= sides
	return nil
}

// extendBounds gives the default bounds, [0, ∞), to the columns that have none yet.
func (r *reader) extendBounds() {
	p := &r.problem
	more := len(p.Cost) - len(p.Lower)
	p.Lower, p.Upper = slices.Grow(p.Lower, more), slices.Grow(p.Upper, more)
	p.Lower = p.Lower[:len(p.Cost)]
	for range more {
		p.Upper = append(p.Upper, math.Inf(1))
	}
}

// finishBounds applies the rules that depend on all of a column's bounds, and
// returns the integer columns.
func (r *reader) finishBounds() (integers []int) {
	r.extendBounds()
	p, unbounded := &r.problem, 0
	for j, flags := range r.columns {
		switch {
		case flags&isBinary != 0:
			p.Lower[j], p.Upper[j] = max(p.Lower[j], 0), min(p.Upper[j], 1)
		case flags&(isInteger|hasLower|hasUpper) == isInteger:
			p.Upper[j] = 1
			unbounded++
		case flags&hasLower == 0 && p.Upper[j] < 0:
			p.Lower[j] = math.Inf(-1)
			r.warnings.Addf(0, "column %s has a negative upper bound and no lower bound, so that is minus infinity", source.Quote(r.columnNames.At(j)))
		}
		if flags&isInteger != 0 {
			integers = source.Push(integers, j)
		}
	}
	if unbounded > 0 {
		r.warnings.Addf(0, "integer columns without any bound are taken to be binary; the file has %d", unbounded)
	}
	return integers
}

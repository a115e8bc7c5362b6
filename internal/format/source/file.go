// Package source holds what the readers of problem files share: the result and
// its errors, the way from saved bytes to lines of text, numbers, and names.
package source

import (
	"fmt"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/vector"
)

// File has the fields of format.File, which it converts to.
type File struct {
	Problem       *dikin.Problem
	ObjectiveName string
	Integers      []int
	Start         *dikin.Solution
	Warnings      []string
}

// Error is a fault in a file. Package format adds the file's name.
type Error struct {
	Line  int // from 1; 0 if the fault has no line
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Cause) }
func (e *Error) Unwrap() error { return e.Cause }

// Errorf returns the error for a fault on a line.
func Errorf(line int, format string, args ...any) error {
	return &Error{line, fmt.Errorf(format, args...)}
}

// warningsOfAKind is how many warnings of one kind are spelled out.
const warningsOfAKind = 3

// Warnings collects a few warnings of each kind, and counts the rest.
type Warnings struct {
	list  []string
	kinds map[string]*warningKind
}

type warningKind struct{ count, last int }

// Addf records a warning. Those with the same format are of one kind.
func (w *Warnings) Addf(line int, format string, args ...any) {
	kind := w.kinds[format]
	if kind == nil {
		if w.kinds == nil {
			w.kinds = map[string]*warningKind{}
		}
		kind = &warningKind{}
		w.kinds[format] = kind
	}
	if kind.count++; kind.count > warningsOfAKind {
		return
	}
	text := fmt.Sprintf(format, args...)
	if line > 0 {
		text = fmt.Sprintf("line %d: %s", line, text)
	}
	kind.last, w.list = len(w.list), append(w.list, text)
}

// List returns the warnings in the order of their coming.
func (w *Warnings) List() []string {
	list := append([]string(nil), w.list...)
	for _, kind := range w.kinds {
		if more := kind.count - warningsOfAKind; more > 0 {
			list[kind.last] += fmt.Sprintf(" (and %d more like it)", more)
		}
	}
	return list
}

// Push is append with the doubling of [vector.Grow].
func Push[T any](s []T, v T) []T { return append(vector.Grow(s, 1), v) }

// Expect returns s with room for factor times its length.
func Expect[T any](s []T, factor float64) []T {
	larger := make([]T, len(s), max(len(s), int(factor*float64(len(s)))))
	copy(larger, s)
	return larger
}

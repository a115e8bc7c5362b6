// Package nl reads AMPL's .nl files, text and binary, as Gay's "Writing .nl
// Files" (2005) describes them.
package nl

import (
	"bytes"
	"fmt"
	"io"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/derive/expr"
)

// maxSize is the length of the longest file, after decompression. It keeps the
// nodes of the graph within their 32-bit indices.
const maxSize = 2_000_000_000

// File is what an .nl file holds.
type File struct {
	Problem  *dikin.Problem
	Integers []int
	// Start is nil unless the problem is nonlinear and the file gives starting
	// values. Those that it leaves out are NaN.
	Start    *dikin.Solution
	Warnings []string
	Header   Header
	Suffixes map[Suffix][]float64 // with NaN where the file gives no value
}

// Suffix names values that the file attaches to one kind of thing.
type Suffix struct {
	Name string
	Of   Owner
}

// Owner is a kind of thing with suffixes.
type Owner int

// The owners, by their numbers in a file.
const (
	Variables Owner = iota
	Constraints
	Objectives
)

// Companion returns the contents of the file beside the model that has the given
// extension, ".row" or ".col", or nil if there is none.
type Companion func(extension string) ([]byte, error)

// Error is a fault in a file. Line is 0 where no line is to blame, and in the
// body of a binary file, for which Cause names the byte.
type Error struct {
	Line  int
	Cause string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Cause
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
}

// Read reads a model, and its names if companion is not nil.
func Read(r io.Reader, companion Companion) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxHeaderSize))
	if err != nil {
		return nil, err
	}
	header, size, err := parseHeader(data)
	if err != nil {
		return nil, err
	}
	if data, err = io.ReadAll(io.MultiReader(bytes.NewReader(data), io.LimitReader(r, maxSize))); err != nil {
		return nil, err
	}
	if len(data) > maxSize {
		return nil, &Error{Cause: "the file is longer than the limit of 2 GB"}
	}
	if err := header.checkCounts(len(data) - size); err != nil {
		return nil, err
	}
	body := newReader(header, scanner{data: data, at: size, order: header.Order})
	if err := body.readSegments(); err != nil {
		return nil, err
	}
	return body.finish(companion)
}

func (r *reader) finish(companion Companion) (*File, error) {
	p := &r.problem
	if r.header.objectives > 1 {
		r.warn("the file has %d objectives, and only the first is used", r.header.objectives)
	}
	if companion != nil {
		p.VariableNames = r.readNames(companion, ".col", r.header.Variables, 0)
		p.ConstraintNames = r.readNames(companion, ".row", r.header.Rows, r.header.objectives)
	}
	if err := expr.Compile(p, r.graph, r.objective, r.rows); err != nil {
		return nil, &Error{Cause: err.Error()}
	}
	problem := dikin.Problem(*p) // a copy, which does not keep the file's bytes and graph alive
	file := &File{Problem: &problem, Integers: r.header.integers(), Header: r.header, Suffixes: r.suffixes}
	if p.Nonlinear != nil && (r.startValues != nil || r.startDuals != nil) {
		file.Start = &dikin.Solution{Values: r.startValues, Duals: r.startDuals}
	}
	if p.Nonlinear != nil && r.kink != "" {
		r.warn("the model uses %s, which may not be smooth; the solver may stall where its slope jumps", r.kink)
	}
	file.Warnings = r.warnings
	return file, nil
}

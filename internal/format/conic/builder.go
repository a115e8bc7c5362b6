// Package conic reads and writes the files of problems with cones: CBF, and sparse SDPA.
package conic

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/vector"
)

// MaxOrder is the largest order of a matrix.
const MaxOrder = 30_000

// scanner reads the words of the lines that hold data. After its first error it returns zeros.
type scanner struct {
	lines    *source.Lines
	comments string // the bytes that begin one
	isBlank  func(c byte) bool
	comment  func(line []byte)
	rest     []byte
	err      error
}

func (s *scanner) fail(format string, args ...any) {
	if s.err == nil {
		s.err = source.Errorf(s.lines.Number, format, args...)
	}
}

// next goes to the next line with data, and reports whether there is one.
func (s *scanner) next() bool {
	for s.err == nil {
		line, more := s.lines.Next()
		if !more {
			s.rest, s.err = nil, s.lines.Err()
			return false
		}
		if !source.IsASCII(line) {
			line = source.Clean(line)
		}
		if s.rest = line; !s.hasWord() {
			continue
		}
		if bytes.IndexByte([]byte(s.comments), s.rest[0]) < 0 {
			s.lines.Used()
			return true
		}
		if s.comment != nil {
			s.comment(s.rest)
		}
	}
	return false
}

// need is next for a line that has to come.
func (s *scanner) need(what string) {
	if !s.next() {
		s.fail("the file ends before %s; it may have been cut short", what)
	}
}

func (s *scanner) hasWord() bool {
	for len(s.rest) > 0 && s.isBlank(s.rest[0]) {
		s.rest = s.rest[1:]
	}
	return len(s.rest) > 0
}

func (s *scanner) word(what string) []byte {
	if !s.hasWord() {
		s.fail("the line ends before %s", what)
		return nil
	}
	end := 1
	for end < len(s.rest) && !s.isBlank(s.rest[end]) {
		end++
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word
}

// end refuses anything more on the line.
func (s *scanner) end() {
	if s.hasWord() && s.rest[0] != '#' {
		s.fail("%s is one word too many", source.Quote(s.word("")))
	}
}

// integer reads a whole number in [least, most].
func (s *scanner) integer(what string, least, most int) int {
	word := s.word(what)
	v, err := strconv.Atoi(string(word))
	switch {
	case s.err != nil:
	case err != nil:
		s.fail("%s must be a whole number, not %s", what, source.Quote(word))
	case most < least:
		s.fail("%s is %d, but none has been declared", what, v)
	case v < least || v > most:
		s.fail("%s is %d, but must be from %d to %d", what, v, least, most)
	default:
		return v
	}
	return max(least, 0)
}

func (s *scanner) number(what string) float64 {
	word := s.word(what)
	v, isNumber := source.Number(word)
	if !isNumber {
		s.fail("%w", source.NotANumber(word))
	} else if !(math.Abs(v) < core.Infinity) {
		s.fail("%s is %s, but must be below 1e30 in magnitude", what, source.Quote(word))
	}
	return v
}

// axis is the variables or the rows: the scalar ones, and then the matrices' triangles.
type axis struct {
	scalars int
	runs    []run
	orders  []int
	starts  []int // of each triangle, among the triangles
	entries int
}

// run is some scalars with the same bounds, or in one cone.
type run struct {
	dikin.Cone
	lower, upper bool
}

func (a *axis) size() int { return a.scalars + a.entries }

func (a *axis) addRun(r run) {
	r.First, a.scalars = a.scalars, a.scalars+r.Size
	a.runs = append(a.runs, r)
}

func (a *axis) addMatrix(order int) {
	a.orders, a.starts, a.entries = append(a.orders, order), append(a.starts, a.entries), a.entries+core.Triangle(order)
}

// place returns that of a matrix's entry. It is negative, since the number of scalars may not be known yet.
func (a *axis) place(matrix, i, j int) int32 {
	return ^int32(a.starts[matrix] + core.InTriangle(a.orders[matrix], i, j))
}

func (a *axis) index(place int32) int32 {
	if place < 0 {
		return int32(a.scalars) + ^place
	}
	return place
}

// bounds returns the bounds for the given apexes, and adds the cones to p.
func (a *axis) bounds(p *dikin.Problem, apex []float64, onVariables bool, prefix string) (lower, upper []float64) {
	lower, upper = apex, vector.Filled(a.size(), math.Inf(1))
	for _, r := range a.runs {
		if r.OnVariables = onVariables; r.Kind != "" {
			p.Cones = append(p.Cones, r.Cone)
			continue
		}
		if r.upper {
			copy(upper[r.First:], apex[r.First:][:r.Size])
		}
		if !r.lower {
			vector.Fill(lower[r.First:][:r.Size], math.Inf(-1))
		}
	}
	for k, order := range a.orders {
		p.Cones = append(p.Cones, dikin.Cone{Kind: dikin.Semidefinite, First: a.scalars + a.starts[k], Size: core.Triangle(order),
			OnVariables: onVariables, Name: prefix + strconv.Itoa(k+1)})
	}
	return lower, upper
}

// builder gathers a problem. Nothing of its size is allocated until the whole file has been read.
type builder struct {
	variables, rows           axis
	entries, costs, constants []source.Entry
	source.File
	maximize bool
	offset   float64
	room     int64 // the machine's memory
}

// checkSize refuses a problem that could not be solved in this machine's memory.
func (b *builder) checkSize(s *scanner) {
	const bytesPerScalar = 400
	size := int64(b.variables.size()) + int64(b.rows.size())
	if b.room == 0 {
		b.room = memory.Machine()
	}
	if needed := bytesPerScalar * size; needed > b.room {
		s.fail("the problem needs at least %s, and this machine has %s", memory.Bytes(needed), memory.Bytes(b.room))
	} else if size > source.MaxNames {
		s.fail("the problem has more than %d variables, rows and entries of matrices", source.MaxNames)
	}
}

func (b *builder) add(row, column int32, value float64) {
	b.entries = source.Push(b.entries, source.Entry{Row: row, Column: column, Value: value})
}

func (b *builder) finish() (*source.File, error) {
	m, n := b.rows.size(), b.variables.size()
	p := &dikin.Problem{Maximize: b.maximize, Offset: b.offset, Cost: make([]float64, n)}
	for _, e := range b.costs {
		p.Cost[b.variables.index(e.Column)] += e.Value
	}
	apex := make([]float64, m)
	for _, e := range b.constants {
		apex[b.rows.index(e.Row)] -= e.Value
	}
	if vector.Largest(apex) >= core.Infinity {
		return nil, fmt.Errorf("repeated constants add up to %g, which is past 1e30", vector.Largest(apex))
	}
	for k, e := range b.entries {
		b.entries[k].Row, b.entries[k].Column = b.rows.index(e.Row), b.variables.index(e.Column)
	}
	p.A = source.Compress(m, n, b.entries)
	p.RowLower, p.RowUpper = b.rows.bounds(p, apex, false, "S")
	p.Lower, p.Upper = b.variables.bounds(p, make([]float64, n), true, "X")
	b.Problem = p
	return &b.File, nil
}

package conic

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/format/source"
)

// sdpaReader reads the sparse format of SDPA: minimise cᵀx, with Σ xₖFₖ − F₀ semidefinite.
type sdpaReader struct {
	scanner
	builder
	blocks   []block
	integers bool // the comments now list them, as JuMP writes
}

// block is a matrix, or a diagonal that stands for scalar rows.
type block struct {
	order, first int // first is the number of the matrix, or of the first row
	diagonal     bool
}

var sdpaStart = regexp.MustCompile(`\A\s*(\*[^\r\n]*[\r\n]\s*)*("|\+?\d+(\s|=|,))`)

// IsSDPA reports whether a file begins as one of SDPA does.
func IsSDPA(head []byte) bool { return sdpaStart.Match(head) }

// ReadSDPA reads a sparse SDPA file.
func ReadSDPA(lines *source.Lines) (*source.File, error) {
	r := &sdpaReader{scanner: scanner{lines: lines, comments: `"*`, isBlank: func(c byte) bool {
		return source.IsSpace(c) || c == ',' || c == '(' || c == ')' || c == '{' || c == '}' || c == '='
	}}}
	r.comment = r.noteInteger
	r.need("the number of variables")
	r.variables.addRun(run{Cone: dikin.Cone{Size: r.integer("the number of variables", 1, source.MaxNames)}})
	r.need("the number of blocks")
	r.sizes(r.integer("the number of blocks", 1, source.MaxNames))
	r.objective()
	given := map[[2]int32]int{}
	for r.next() {
		r.entry(given)
	}
	if r.err != nil {
		return nil, r.err
	}
	slices.Sort(r.Integers)
	if r.Integers = slices.Compact(r.Integers); len(r.Integers) > 0 && r.Integers[len(r.Integers)-1] >= r.variables.scalars {
		return nil, source.Errorf(0, "*INTEGER lists variable %d, but there are %d", r.Integers[len(r.Integers)-1]+1, r.variables.scalars)
	}
	return r.finish()
}

func (r *sdpaReader) noteInteger(comment []byte) {
	text := bytes.TrimSpace(comment[1:])
	if j, err := strconv.Atoi(string(text)); r.integers && err == nil && j > 0 {
		r.Integers = append(r.Integers, j-1)
	} else {
		r.integers = bytes.HasPrefix(text, []byte("INTEGER"))
	}
}

// spanning calls item count times, on as many lines as that takes. Words may follow the last.
func (r *sdpaReader) spanning(count int, what string, item func(k int)) {
	for k := 0; k < count && r.err == nil; k++ {
		if k == 0 || !r.hasWord() {
			r.need(what)
		}
		item(k)
	}
	if r.hasWord() {
		if _, isNumber := source.Number(r.word("")); isNumber {
			r.fail("there are more than %d numbers for %s", count, what)
		}
	}
}

func (r *sdpaReader) sizes(count int) {
	r.spanning(count, "the sizes of the blocks", func(int) {
		switch size := r.integer("a block's size", -source.MaxNames, MaxOrder); {
		case size > 0:
			r.blocks = append(r.blocks, block{order: size, first: len(r.rows.orders)})
			r.rows.addMatrix(size)
		case size < 0:
			r.blocks = append(r.blocks, block{order: -size, first: r.rows.scalars, diagonal: true})
			r.rows.addRun(run{Cone: dikin.Cone{Size: -size}, lower: true})
		default:
			r.fail("a block's size cannot be 0")
		}
		r.checkSize(&r.scanner)
	})
}

func (r *sdpaReader) objective() {
	r.spanning(r.variables.scalars, "the costs", func(j int) {
		r.costs = source.Push(r.costs, source.Entry{Column: int32(j), Value: r.number("a cost")})
	})
}

func (r *sdpaReader) entry(given map[[2]int32]int) {
	matrix := int32(r.integer("the matrix's number", 0, r.variables.scalars))
	b := r.blocks[r.integer("the block's number", 1, len(r.blocks))-1]
	i, j := r.integer("the row in the block", 1, b.order)-1, r.integer("the column in the block", 1, b.order)-1
	value, row := r.number("the value"), int32(b.first+i)
	if r.end(); !b.diagonal {
		row = r.rows.place(b.first, i, j)
	} else if i != j {
		r.fail("the block is diagonal, and has no entry (%d, %d)", i+1, j+1)
	}
	// Writing both triangles is a common slip, and summing them would double the entry.
	if line, twice := given[[2]int32{matrix, row}]; twice {
		r.fail("this entry, or its mirror image, was given on line %d; a file has one triangle only", line)
	}
	if given[[2]int32{matrix, row}] = r.lines.Number; matrix == 0 {
		r.constants = source.Push(r.constants, source.Entry{Row: row, Value: -value})
	} else {
		r.add(row, matrix-1, value)
	}
}

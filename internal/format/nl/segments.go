package nl

import (
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/expr"
	"github.com/dikin-solver/dikin/internal/vector"
)

// reader collects the segments that follow the header, which may come in any order.
type reader struct {
	scanner
	header  Header
	problem core.Input[dikin.Nonlinear, dikin.Cone]

	graph     *expr.Graph
	objective expr.Node
	rows      []expr.Node
	defined   []expr.Node
	pending   []operation

	startValues, startDuals []float64
	suffixes                map[Suffix][]float64
	kink                    string // an operator that is not smooth everywhere
	warnings                []string

	// What has been read, to find segments that are missing or repeated.
	hasBody, hasLinear      []bool // the rows, then the objectives
	isDefined               []bool
	rowEntries, costEntries int
}

func newReader(h Header, s scanner) *reader {
	return &reader{
		scanner: s, header: h, problem: core.Input[dikin.Nonlinear, dikin.Cone]{Name: h.name},
		suffixes: map[Suffix][]float64{}, graph: expr.NewGraph(), rows: make([]expr.Node, h.Rows), defined: make([]expr.Node, h.defined),
		hasBody: make([]bool, h.Rows+h.objectives), hasLinear: make([]bool, h.Rows+h.objectives), isDefined: make([]bool, h.defined),
	}
}

func (r *reader) warn(format string, arguments ...any) {
	r.warnings = append(r.warnings, fmt.Sprintf(format, arguments...))
}

// An operation takes about bytesPerNode of a file. Up to maxReserved are made room for at once.
const bytesPerNode, maxReserved = 8, 4_000_000

func (r *reader) readSegments() error {
	r.graph.Reserve(min(len(r.data)/bytesPerNode, maxReserved))
	for r.nextLine(); r.at < len(r.data); r.nextLine() {
		r.readSegment(r.key())
	}
	r.checkComplete()
	if r.err != nil {
		return r.err
	}
	return nil
}

func (r *reader) readSegment(key byte) {
	h, p := &r.header, &r.problem
	switch key {
	case 'C':
		if i, ok := r.index(h.Rows, "constraint"); ok && r.once(&r.hasBody[i], key, i) {
			r.rows[i] = r.graph.Add(r.rows[i], r.readExpression())
		}
	case 'J':
		if i, ok := r.index(h.Rows, "constraint"); ok && r.once(&r.hasLinear[i], key, i) {
			r.rows[i] = r.readLinear(r.rows[i], &r.rowEntries)
		}
	case 'O':
		r.readObjective()
	case 'G':
		if k, ok := r.index(h.objectives, "objective"); ok && r.once(&r.hasLinear[h.Rows+k], key, k) {
			if total := r.readLinear(r.objective, &r.costEntries); k == 0 {
				r.objective = total
			}
		}
	case 'V':
		r.readDefinedVariable()
	case 'b':
		r.readBounds(key, h.Variables, &p.Lower, &p.Upper)
	case 'r':
		r.readBounds(key, h.Rows, &p.RowLower, &p.RowUpper)
	case 'x':
		r.readStart(&r.startValues, h.Variables, "variable")
	case 'd':
		r.readStart(&r.startDuals, h.Rows, "constraint")
	case 'k': // the Jacobian's column counts, which the J segments imply
		for range r.length() {
			r.nextLine()
			r.integer()
		}
	case 'S':
		r.readSuffix()
	case 'F':
		r.integer()
		r.integer()
		r.integer()
		r.fail("the imported function %q is not supported", clip(r.name()))
	case 'L':
		r.fail("logical constraints are not supported")
	default:
		r.fail("expected the start of a segment, found %q", []byte{key})
	}
}

// once marks a segment as seen, and reports whether that is news.
func (r *reader) once(seen *bool, key byte, index int) bool {
	if *seen {
		r.fail("segment %c%d is given twice", key, index)
	}
	*seen = true
	return r.err == nil
}

func (r *reader) readObjective() {
	k, ok := r.index(r.header.objectives, "objective")
	if !ok || !r.once(&r.hasBody[r.header.Rows+k], 'O', k) {
		return
	}
	maximize := r.count(1, "the objective's sense") == 1
	if body := r.readExpression(); k == 0 {
		r.problem.Maximize, r.objective = maximize, r.graph.Add(r.objective, body)
	}
}

// readLinear adds a list of terms to total, and their number to entries.
func (r *reader) readLinear(total expr.Node, entries *int) expr.Node {
	count := r.length()
	*entries += count
	for ; count > 0 && r.err == nil; count-- {
		r.nextLine()
		j, _ := r.index(r.header.Variables, "variable")
		if coefficient := r.finite(); r.err == nil {
			total = r.graph.AddScaled(total, coefficient, expr.Variable(j))
		}
	}
	return total
}

func (r *reader) readDefinedVariable() {
	j := r.integer()
	k := j - r.header.Variables
	if j < r.header.Variables || k >= len(r.defined) {
		r.fail("%d is not among the %s that the header announces", j, plural(len(r.defined), "defined variable"))
		return
	}
	count, total := r.length(), expr.Zero
	r.integer() // where it is used
	for ; count > 0 && r.err == nil; count-- {
		r.nextLine()
		term := r.readVariable()
		total = r.graph.AddScaled(total, r.finite(), term)
	}
	r.defined[k] = r.graph.Add(total, r.readExpression())
	r.once(&r.isDefined[k], 'V', j)
}

func (r *reader) readBounds(key byte, count int, lower, upper *[]float64) {
	if *lower != nil {
		r.fail("segment %c is given twice", key)
	}
	*lower, *upper = make([]float64, count), make([]float64, count)
	for i := 0; i < count && r.err == nil; i++ {
		l, u := math.Inf(-1), math.Inf(1)
		switch kind := r.lineKey(); kind {
		case '0':
			l, u = r.real(), r.real()
		case '1':
			u = r.real()
		case '2':
			l = r.real()
		case '3':
		case '4':
			l = r.real()
			u = l
		case '5':
			r.fail("complementarity constraints are not supported")
		default:
			r.fail("expected a kind of bound from 0 to 4, found %q", []byte{kind})
		}
		if l >= core.Infinity || u <= -core.Infinity {
			r.fail("no number lies within the bounds [%v, %v]", l, u)
		}
		(*lower)[i], (*upper)[i] = l, u
	}
}

func (r *reader) readStart(values *[]float64, size int, thing string) {
	for count := r.length(); count > 0 && r.err == nil; count-- {
		if *values == nil {
			*values = vector.Filled(size, math.NaN())
		}
		r.nextLine()
		if i, ok := r.index(size, thing); ok {
			(*values)[i] = r.finite()
		}
	}
}

// readSuffix keeps the suffixes that a solver may use, and refuses those that change the model.
func (r *reader) readSuffix() {
	const ownerBits, hasReals = 3, 4
	kind, count, name := r.integer(), r.length(), string(r.name())
	if count > 0 && (name == "sosno" || name == "sos") {
		r.fail("special ordered sets (suffix %q) are not supported", name)
	}
	var values []float64
	size := [...]int{r.header.Variables, r.header.Rows, r.header.objectives, 1}[kind&ownerBits]
	if suffix := (Suffix{name, Owner(kind & ownerBits)}); slices.Contains([]string{"scaling_factor", "ipopt_zL_in", "ipopt_zU_in"}, name) && r.suffixes[suffix] == nil {
		values = vector.Filled(size, math.NaN())
		r.suffixes[suffix] = values
	}
	for ; count > 0 && r.err == nil; count-- {
		r.nextLine()
		k, value := r.integer(), 0.0
		if kind&hasReals != 0 || r.order == nil {
			value = r.real()
		} else {
			value = float64(r.integer())
		}
		if k >= 0 && k < len(values) {
			values[k] = value
		}
	}
}

func (r *reader) checkComplete() {
	h, missing := &r.header, ""
	switch k := slices.Index(r.hasBody, false); {
	case k >= h.Rows:
		missing = fmt.Sprintf("segment O%d is missing", k-h.Rows)
	case k >= 0:
		missing = fmt.Sprintf("segment C%d is missing", k)
	case len(r.problem.RowLower) < h.Rows:
		missing = "segment r, with the constraints' bounds, is missing"
	case len(r.problem.Lower) < h.Variables:
		missing = "segment b, with the variables' bounds, is missing"
	case r.rowEntries < h.rowEntries:
		missing = fmt.Sprintf("the J segments have %d of the %d entries that the header announces", r.rowEntries, h.rowEntries)
	case r.costEntries < h.costEntries:
		missing = fmt.Sprintf("the G segments have %d of the %d entries that the header announces", r.costEntries, h.costEntries)
	default:
		return
	}
	r.fail("%s; is the file cut short?", missing)
}

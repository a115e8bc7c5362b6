package lp

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/dikin-solver/dikin/internal/format/source"
)

// upperSuffix marks the second half of a ranged row. Most readers have no syntax
// for a range, so the writer makes two rows, and this reader joins them again.
const upperSuffix = "~upper"

type interval struct{ lower, upper float64 }

// restrict applies "relation value".
func (in *interval) restrict(relation kind, value float64) {
	if relation != less {
		in.lower = value
	}
	if relation != greater {
		in.upper = value
	}
}

func (in interval) isSound() bool { return in.lower < math.Inf(1) && in.upper > math.Inf(-1) }

// mirrored returns the relation for the two sides swapped.
func mirrored(relation kind) kind {
	switch relation {
	case less:
		return greater
	case greater:
		return less
	}
	return relation
}

// row reads [label:] sum relation number, or [label:] number relation sum [relation number].
func (p *parser) row() error {
	line, label, repeats, err := p.rowLabel()
	if err != nil {
		return err
	}
	in, err := p.comparison()
	if err != nil {
		return err
	}
	if t := p.token; !t.first && t.kind != endOfFile && !p.atLabel() && !p.atHeader() {
		return p.expected("a new line after the right-hand side, which is one number")
	}
	if !in.isSound() {
		return source.Errorf(line, "the row cannot have the bounds [%v, %v]", in.lower, in.upper)
	}
	p.sum.quadratic = source.Summed(p.sum.quadratic)
	if label >= 0 && p.isUpperHalf(p.labels.At(label), in) {
		p.problem.RowUpper[p.rows.Columns-1] = in.upper
		return nil
	}
	if repeats {
		p.warnings.Addf(line, "the name %s belongs to an earlier row, so this one has a number added", source.Quote(p.labels.At(label)))
		p.renamed[p.rows.Columns], label = label, -1
	}
	p.addRow(label, in)
	return nil
}

func (p *parser) atLabel() bool { return p.token.kind == label }

func (p *parser) rowLabel() (line, index int, repeats bool, err error) {
	t := p.token
	if line = t.line; t.kind != label {
		return line, -1, false, nil
	}
	if s, _ := sectionOf(t.text, nil); s > constraints && p.next.first {
		p.warnings.Addf(line, "%s has a colon after it, so it names a row and opens no section", source.Quote(t.text))
	}
	index, added, err := p.labels.Add(t.text)
	if err != nil {
		return 0, 0, false, &source.Error{Line: line, Cause: err}
	}
	p.advance()
	return line, index, !added, nil
}

// comparison leaves the row's terms in p.sum, and returns the bounds on its variable ones.
func (p *parser) comparison() (interval, error) {
	in := interval{math.Inf(-1), math.Inf(1)}
	if err := p.readSum(1, false); err != nil {
		return in, err
	}
	relation := p.token.kind
	if !relation.isRelation() {
		return in, p.expected("+, -, <=, >= or =")
	}
	p.advance()
	factor, signed := p.signs()
	if p.sum.terms > 0 && !p.sum.hasVariables() && (p.token.kind != number || !p.next.first) {
		in.restrict(mirrored(relation), source.AsBound(p.sum.constant))
		if err := p.readSum(factor, signed); err != nil {
			return in, err
		}
		if p.sum.terms == 0 {
			return in, p.expected("a number or a variable")
		}
		if !p.token.kind.isRelation() {
			return p.withoutConstant(in)
		}
		if p.token.kind != relation || relation == equal {
			return in, p.errorf("a range has <= twice, or >= twice")
		}
		p.advance()
		factor = 1
	}
	side, err := p.signedNumber("a number on the right-hand side (variables go on the left)")
	if err != nil {
		return in, err
	}
	in.restrict(relation, factor*side)
	return p.withoutConstant(in)
}

func (p *parser) withoutConstant(in interval) (interval, error) {
	c := p.sum.constant
	if math.IsInf(c, 0) || math.IsNaN(c) {
		return in, p.errorf("a constant in the row is not finite")
	}
	return interval{source.AsBound(in.lower - c), source.AsBound(in.upper - c)}, nil
}

// isUpperHalf reports whether the row in p.sum only adds an upper bound to the last one.
func (p *parser) isUpperHalf(label []byte, in interval) bool {
	last := p.rows.Columns - 1
	if last < 0 || p.labelOf[last] < 0 {
		return false
	}
	// A number follows the suffix if another row had the name.
	if rest, ok := bytes.CutPrefix(label, p.labels.At(int(p.labelOf[last]))); !ok || !bytes.HasPrefix(rest, []byte(upperSuffix)) {
		return false
	}
	var quadratic []source.Entry
	if k := len(p.quadratic) - 1; k >= 0 && p.quadratic[k].Row == last {
		quadratic = p.quadratic[k].Lower
	}
	columns, values := p.rows.Column(last)
	return math.IsInf(in.lower, -1) && math.IsInf(p.problem.RowUpper[last], 1) &&
		slices.Equal(columns, p.sum.columns) && slices.Equal(values, p.sum.values) && slices.Equal(quadratic, p.sum.quadratic)
}

func (p *parser) addRow(label int, in interval) {
	if len(p.sum.quadratic) > 0 {
		p.quadratic = append(p.quadratic, source.QuadraticRow{Row: p.rows.Columns, Lower: p.sum.quadratic})
	}
	for k, j := range p.sum.columns {
		p.rows.Index, p.rows.Value = source.Push(p.rows.Index, j), source.Push(p.rows.Value, p.sum.values[k])
	}
	p.rows.EndColumn()
	p.labelOf = source.Push(p.labelOf, int32(label))
	p.problem.RowLower, p.problem.RowUpper = source.Push(p.problem.RowLower, in.lower), source.Push(p.problem.RowUpper, in.upper)
}

// rowNames calls the third row c3 if it has no label, unless another has that one.
func (p *parser) rowNames() []string {
	labels, names := p.labels.Strings(), make([]string, len(p.labelOf))
	var namer source.Namer
	if slices.Contains(p.labelOf, -1) {
		for _, label := range labels {
			namer.Take(label)
		}
	}
	for i, label := range p.labelOf {
		if label >= 0 {
			names[i] = labels[label]
		} else if repeated, ok := p.renamed[i]; ok {
			names[i] = namer.Fresh(labels[repeated])
		} else {
			names[i] = namer.Fresh("c" + strconv.Itoa(i+1))
		}
	}
	return names
}

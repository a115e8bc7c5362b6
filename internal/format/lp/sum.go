package lp

import (
	"bytes"
	"math"

	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/vector"
)

// sum is constant + Σ values[k]·x[columns[k]] + ½xᵀQx, in which only Q's entries may repeat.
type sum struct {
	constant  float64
	columns   []int32
	values    []float64
	quadratic []source.Entry // the lower triangle of Q
	terms     int
}

func (s *sum) hasVariables() bool { return len(s.columns)+len(s.quadratic) > 0 }

// signs reads any signs, and returns their product and whether there was one.
func (p *parser) signs() (product float64, any bool) {
	for product = 1; p.token.kind == sign; p.advance() {
		product, any = product*p.token.value, true
	}
	return product, any
}

// readSum reads terms into p.sum, up to the first token that cannot continue
// them. The sign of the first may have been read already.
func (p *parser) readSum(firstSign float64, signed bool) error {
	p.sum = sum{columns: p.sum.columns[:0], values: p.sum.values[:0]}
	factor := firstSign
	if !signed {
		factor, signed = p.signs()
	}
	if k := p.token.kind; !signed && (k != name && k != number && k != open || p.atHeader()) {
		return nil
	}
	for more := true; more; factor, more = p.signs() {
		if err := p.term(factor); err != nil {
			return err
		}
		p.sum.terms++
	}
	return nil
}

// term reads a constant, a variable or a bracket, the last two with any coefficient.
func (p *parser) term(factor float64) error {
	if p.token.kind == number {
		factor *= p.token.value
		line := p.token.line
		if p.advance(); p.token.kind == times {
			p.advance()
		} else if p.token.kind != open && (p.token.kind != name || p.token.first && p.atHeader()) {
			p.sum.constant += factor
			return nil
		}
		if !vector.IsFinite(factor) {
			return source.Errorf(line, "the coefficient of %s is not finite", source.Quote(p.token.text))
		}
	}
	if p.token.kind == open {
		return p.bracket(factor)
	}
	j, err := p.variable()
	if err != nil {
		return err
	}
	if p.token.kind == times || p.token.kind == power {
		return p.errorf("%s is multiplied or raised to a power outside brackets; a coefficient goes first, and quadratic terms in [ ]",
			source.Quote(p.columns.At(j)))
	}
	if k := int(p.placeInSum[j]); k < len(p.sum.columns) && int(p.sum.columns[k]) == j {
		p.sum.values[k] += factor
		return nil
	}
	p.placeInSum[j] = int32(len(p.sum.columns))
	p.sum.columns, p.sum.values = source.Push(p.sum.columns, int32(j)), source.Push(p.sum.values, factor)
	return nil
}

// bracket reads [ products ], with any divisor after it.
func (p *parser) bracket(outer float64) error {
	from := len(p.sum.quadratic)
	p.advance()
	for factor, more := p.signs(); p.token.kind != shut || more; factor, more = p.signs() {
		if !more && len(p.sum.quadratic) > from {
			return p.expected("+, - or ]")
		}
		if err := p.product(factor); err != nil {
			return err
		}
	}
	line := p.token.line
	if p.advance(); p.token.kind == divide {
		if p.advance(); p.token.kind != number || p.token.value == 0 {
			return p.expected("the divisor 2")
		}
		outer /= p.token.value
		p.advance()
	} else if p.section != constraints {
		p.warnings.Addf(line, "the objective's bracket has no / 2 after it, and is not halved")
	}
	for k := from; k < len(p.sum.quadratic); k++ {
		e := &p.sum.quadratic[k]
		if e.Row == e.Column {
			e.Value *= 2 * outer // ½Qᵢᵢ is the coefficient of xᵢ²
		} else {
			e.Value *= outer
		}
		if !vector.IsFinite(e.Value) {
			return source.Errorf(e.Line, "a quadratic coefficient of %s is not finite", source.Quote(p.columns.At(int(e.Row))))
		}
	}
	return nil
}

// product reads x ^ 2 or x * y, with any coefficient.
func (p *parser) product(factor float64) error {
	line := p.token.line
	if p.token.kind == number {
		factor *= p.token.value
		if p.advance(); p.token.kind == times {
			p.advance()
		}
	}
	i, err := p.variable()
	if err != nil {
		return err
	}
	j := i
	switch p.token.kind {
	case power:
		if p.advance(); p.token.kind != number || p.token.value != 2 {
			return p.expected("the exponent 2")
		}
		p.advance()
	case times:
		p.advance()
		if j, err = p.variable(); err != nil {
			return err
		}
	default:
		return p.expected("^ 2 or * after a variable in brackets")
	}
	p.sum.quadratic = source.Push(p.sum.quadratic, source.Entry{Row: int32(max(i, j)), Column: int32(min(i, j)), Value: factor, Line: line})
	return nil
}

// variable reads a name, and returns its column, which it adds if it is new.
func (p *parser) variable() (int, error) {
	t := p.token
	if t.kind != name {
		return 0, p.expected("a variable")
	}
	j, added, err := p.columns.Add(t.text)
	if err != nil {
		return 0, &source.Error{Line: t.line, Cause: err}
	}
	if added {
		p.flags, p.placeInSum = source.Push(p.flags, 0), source.Push(p.placeInSum, 0)
		q := &p.problem
		q.Cost, q.Lower, q.Upper = source.Push(q.Cost, 0), source.Push(q.Lower, 0), source.Push(q.Upper, math.Inf(1))
		p.doubtNewName(t)
	}
	p.advance()
	return j, nil
}

// doubtNewName warns of a new variable that is more likely a mistake.
func (p *parser) doubtNewName(t *token) {
	if p.section > constraints {
		p.warnings.Addf(t.line, "variable %s is in no row, nor in the objective", source.Quote(t.text))
	}
	_, divisor, _ := bytes.Cut(t.text, []byte("/"))
	if _, divides := source.Number(divisor); divides || bytes.HasSuffix(t.text, []byte("²")) {
		p.warnings.Addf(t.line, "%s is read as the name of a variable, not as arithmetic", source.Quote(t.text))
	}
}

// signedNumber reads a right-hand side or a bound.
func (p *parser) signedNumber(what string) (float64, error) {
	factor, _ := p.signs()
	if p.token.kind != number {
		return 0, p.expected(what)
	}
	value := factor * p.token.value
	p.advance()
	return source.AsBound(value), nil
}

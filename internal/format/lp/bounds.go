package lp

import (
	"math"

	"github.com/dikin-solver/dikin/internal/format/source"
)

type columnFlags uint8

const (
	hasLower columnFlags = 1 << iota
	isInteger
	isBinary
)

// bound reads [number relation] name [relation number], or name free.
func (p *parser) bound() (err error) {
	line, before, value := p.token.line, endOfFile, 0.0
	if p.token.kind != name {
		if value, err = p.signedNumber("a bound"); err != nil {
			return err
		}
		if before = p.token.kind; !before.isRelation() {
			return p.expected("<=, >= or = (a bound has no coefficient)")
		}
		p.advance()
	}
	j, err := p.variable()
	if err != nil {
		return err
	}
	if before.isRelation() {
		p.setBound(j, mirrored(before), value)
	}
	switch after := p.token.kind; {
	case after.isRelation():
		if before.isRelation() && (after != before || after == equal) {
			return p.errorf("a range has <= twice, or >= twice")
		}
		p.advance()
		if value, err = p.signedNumber("a number for the bound"); err != nil {
			return err
		}
		p.setBound(j, after, value)
	case before.isRelation():
	case after == name && source.Is(p.token.text, "free"):
		p.advance()
		p.setBound(j, greater, math.Inf(-1))
		p.setBound(j, less, math.Inf(1))
	default:
		return p.expected("<=, >=, = or free after " + source.Quote(p.columns.At(j)))
	}
	if in := (interval{p.problem.Lower[j], p.problem.Upper[j]}); !in.isSound() {
		return source.Errorf(line, "variable %s cannot have the bounds [%v, %v]", source.Quote(p.columns.At(j)), in.lower, in.upper)
	}
	return nil
}

func (p *parser) setBound(j int, relation kind, value float64) {
	if relation != less {
		p.problem.Lower[j] = value
		p.flags[j] |= hasLower
	}
	if relation != greater {
		p.problem.Upper[j] = value
	}
}

// integer reads a name under Generals or Binaries.
func (p *parser) integer() error {
	p.hasMembers, p.indents = true, p.token.indented
	j, err := p.variable()
	if err != nil {
		return err
	}
	if p.flags[j] |= isInteger; p.section == binaries {
		p.flags[j] |= isBinary
	}
	return nil
}

// finishBounds narrows the binaries to [0, 1], and returns the integer columns.
func (p *parser) finishBounds() (integers []int) {
	lower, upper := p.problem.Lower, p.problem.Upper
	for j, flags := range p.flags {
		if flags&isBinary != 0 {
			lower[j], upper[j] = max(lower[j], 0), min(upper[j], 1)
		}
		if flags&isInteger != 0 {
			integers = source.Push(integers, j)
		}
		if flags&hasLower == 0 && upper[j] < 0 {
			p.warnings.Addf(0, "variable %s has a negative upper bound, but its lower bound is still 0; write -inf <= before it to lift that",
				source.Quote(p.columns.At(j)))
		}
	}
	return integers
}

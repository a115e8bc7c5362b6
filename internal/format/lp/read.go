// Package lp reads and writes the CPLEX LP format, with quadratic objectives and
// rows. docs/formats.md has the rules.
package lp

import (
	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/source"
	"github.com/dikin-solver/dikin/internal/vector"
)

// parser descends the grammar with one token of look-ahead. Nothing in the
// format nests, so it does not recurse.
type parser struct {
	lexer       lexer
	token, next *token
	section     section
	warnings    source.Warnings
	// Of the list of integers that is being read.
	hasMembers, indents bool

	problem       dikin.Problem
	objectiveName string
	objective     []source.Entry // the lower triangle of Q
	sum           sum

	columns    source.Names
	flags      []columnFlags
	placeInSum []int32 // of each column, when it was last in a sum

	labels    source.Names
	labelOf   []int32     // by row; -1 for a row without a name of its own
	renamed   map[int]int // the label of a row that repeats an earlier row's
	rows      core.Matrix // Aᵀ
	quadratic []source.QuadraticRow
}

// Read reads an LP file.
func Read(lines *source.Lines) (*source.File, error) {
	lines.Cut = Cut
	p := &parser{lexer: lexer{lines: lines}, token: new(token), next: new(token), renamed: map[int]int{}}
	p.rows.Start = []int{0}
	p.advance()
	p.advance()
	if s, _ := p.header(); s != minimise && s != maximise {
		return nil, p.expected("Minimize or Maximize")
	}
	for p.section != end {
		if err := p.statement(); err != nil {
			return nil, err
		}
	}
	if err := p.afterEnd(); err != nil {
		return nil, err
	}
	return p.finish(), nil
}

func (p *parser) advance() {
	p.token, p.next = p.next, p.token
	p.lexer.scan(p.next)
}

func (p *parser) errorf(format string, args ...any) error {
	return source.Errorf(p.token.line, format, args...)
}

// expected reports that the current token is not what the grammar wants.
func (p *parser) expected(what string) error {
	t, hint := p.token, ""
	switch t.kind {
	case fault:
		return p.lexer.err
	case endOfFile:
		return p.errorf("the file ends where %s should follow; it may be truncated", what)
	case implies:
		return p.errorf("indicator constraints are not supported")
	case name:
		hint = suggestKeyword(t.text)
	}
	return p.errorf("expected %s, but found %s%s", what, source.Quote(t.text), hint)
}

// statement reads a section's header, or one of its items.
func (p *parser) statement() error {
	if s, words := p.header(); words > 0 {
		return p.enter(s, words)
	}
	if p.token.kind == endOfFile || p.token.kind == fault {
		return p.expected("End")
	}
	if t := p.token; t.kind == name && t.first && p.next.first && !t.indented && p.section <= bounds &&
		p.columns.Find(t.text) < 0 && suggestKeyword(t.text) != "" {
		return p.expected("a section")
	}
	switch p.section {
	case constraints:
		return p.row()
	case bounds:
		return p.bound()
	case generals, binaries:
		return p.integer()
	case semicontinuous:
		return p.errorf("semicontinuous variables are not supported")
	case sos:
		return p.errorf("special ordered sets (SOS) are not supported")
	case nonlinear:
		return p.errorf("general constraints and piecewise-linear functions are not supported")
	}
	return p.expected("+, - or Subject To")
}

func (p *parser) enter(s section, words int) error {
	p.section, p.hasMembers, p.indents = s, false, false
	for range words {
		p.advance()
	}
	switch {
	case s == minimise || s == maximise:
		p.problem.Maximize = s == maximise
		return p.readObjective()
	case s == semicontinuous && p.token.kind == sign && source.Is(p.next.text, "continuous"):
		p.advance()
		p.advance()
	}
	return nil
}

func (p *parser) readObjective() error {
	if p.token.kind == label {
		p.objectiveName = string(p.token.text)
		p.advance()
	}
	if err := p.readSum(1, false); err != nil {
		return err
	}
	if !vector.IsFinite(p.sum.constant) {
		return p.errorf("the objective's constant is not finite")
	}
	for k, j := range p.sum.columns {
		p.problem.Cost[j] += p.sum.values[k]
	}
	p.problem.Offset, p.objective, p.sum.quadratic = p.sum.constant, p.sum.quadratic, nil
	return nil
}

// afterEnd reads to the last byte, so that a compressed file's checksum is checked.
func (p *parser) afterEnd() error {
	if p.token.kind != endOfFile && p.lexer.lines.Err() == nil {
		if s, _ := sectionOf(p.token.text, p.next.text); s != none && s != end {
			return p.errorf("the section %s comes after End", source.Quote(p.token.text))
		}
		p.warnings.Addf(p.token.line, "the text after End is ignored")
	}
	for more := p.lexer.lines.Err() == nil; more; {
		_, more = p.lexer.lines.Next()
	}
	return p.lexer.lines.Err()
}

func (p *parser) finish() *source.File {
	integers := p.finishBounds()
	problem := p.problem // a copy, so that the result does not keep the parser alive
	n := len(problem.Cost)
	problem.Name, problem.VariableNames, problem.ConstraintNames = p.lexer.title, p.columns.Strings(), p.rowNames()
	if p.lexer.hadBrackets {
		problem.VariableNames, problem.ConstraintNames = replaced(problem.VariableNames, toBrackets), replaced(problem.ConstraintNames, toBrackets)
	}
	if p.lexer.constant != "" {
		p.warnings.Addf(p.lexer.constantLine, "GLPK has left the objective's constant, %s, in a comment; it is not part of the objective here", source.Quote(p.lexer.constant))
	}
	p.rows.Rows = n
	problem.A = source.Tidy(p.rows.Transpose())
	if len(p.objective) > 0 {
		problem.Q, problem.QTriangle = source.Compress(n, n, p.objective), true
	}
	source.SetQuadraticRows(&problem, p.quadratic)
	return &source.File{Problem: &problem, ObjectiveName: p.objectiveName, Integers: integers, Warnings: p.warnings.List()}
}

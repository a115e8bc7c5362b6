package model

import (
	"cmp"
	"fmt"

	"github.com/dikin-solver/dikin/internal/derive/expr"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Expr is a variable, a parameter, a constant, or an expression in those of one model.
// It never changes: operations return a new one. The zero Expr is the constant 0.
type Expr struct {
	model    *Model // nil for a constant
	node     *node
	constant float64
	fault    *Error // the first in building it
}

// node is an operation on older nodes. Only its users point to it, so what a model no longer needs is collected.
type node struct {
	kind  kind
	op    expr.Op // of a function
	uses  uint8   // up to 2
	index int32   // of a variable or a parameter
	c     float64
	a, b  *node // nil is 0
	atom  *atom
}

type kind uint8

const (
	constant kind = iota // c
	variable
	parameter
	sum // a + c·b
	product
	quotient
	power // a^c
	function
	norm
	maximum
)

// atom is a Norm or a Max, which stands for a new variable in the problem.
type atom struct {
	name, place string
	members     []*node
}

func (n *node) use() *node {
	if n != nil && n.uses < 2 {
		n.uses++
	}
	return n
}

// Const returns the constant c, which may be used in any model.
func Const(c float64) Expr {
	if !vector.IsFinite(c) {
		return Expr{fault: mistake("a constant is %v", c)}
	}
	return Expr{constant: c}
}

// Plus returns e + f.
func (e Expr) Plus(f Expr) Expr { return e.plusScaled(1, f) }

// Minus returns e − f.
func (e Expr) Minus(f Expr) Expr { return e.plusScaled(-1, f) }

// Times returns c·e. [Expr.Mul] multiplies two expressions.
func (e Expr) Times(c float64) Expr { return Expr{}.plusScaled(c, e) }

// Mul returns e·f.
func (e Expr) Mul(f Expr) Expr {
	switch {
	case e.isConstant():
		return f.Times(e.constant)
	case f.isConstant():
		return e.Times(f.constant)
	}
	return apply(node{kind: product}, e, f)
}

// Div returns e/f.
func (e Expr) Div(f Expr) Expr {
	if f == (Expr{}) && e.fault == nil {
		return Expr{fault: mistake("%s is divided by zero", e.describe())}
	}
	return apply(node{kind: quotient}, e, f)
}

// Square returns e².
func (e Expr) Square() Expr { return e.Pow(2) }

// Pow returns e to a constant power. For a variable one, write Exp(f.Mul(Log(e))).
func (e Expr) Pow(exponent float64) Expr {
	switch fault := cmp.Or(e.fault, Const(exponent).fault); {
	case fault != nil:
		return Expr{fault: fault}
	case exponent == 0:
		return Const(1)
	case exponent == 1:
		return e
	}
	return apply(node{kind: power, c: exponent}, e, Expr{})
}

// Sum returns the sum of the terms, which is 0 if there are none.
func Sum(terms ...Expr) (total Expr) {
	for _, term := range terms {
		total = total.Plus(term)
	}
	return total
}

// Dot returns Σ coefficients[k]·terms[k]. The lengths must agree.
func Dot(coefficients []float64, terms []Expr) (total Expr) {
	if len(coefficients) != len(terms) {
		return Expr{fault: mistake("Dot has %d coefficients for %d terms", len(coefficients), len(terms))}
	}
	for k, term := range terms {
		total = total.plusScaled(coefficients[k], term)
	}
	return total
}

func (e Expr) plusScaled(c float64, f Expr) Expr {
	switch {
	case e.fault != nil || f.fault != nil || e.model != nil && f.model != nil && e.model != f.model:
	case !vector.IsFinite(c):
		return Expr{fault: mistake("the coefficient of %s is %v", f.describe(), c)}
	case c == 0 || f == Expr{}:
		return e
	case c == 1 && e == Expr{}:
		return f
	case f.node != nil && f.node.kind == sum && f.node.a == nil: // a multiple
		c, f.node = c*f.node.c, f.node.b
	}
	return apply(node{kind: sum, c: c}, e, f)
}

func (e Expr) unary(op expr.Op) Expr { return apply(node{kind: function, op: op}, e, Expr{}) }

func (e Expr) isConstant() bool { return e.model == nil && e.fault == nil }

// ownerOf returns the model that the operands share, or why they have none.
func ownerOf(operands ...Expr) (*Model, *Error) {
	var first Expr
	for _, e := range operands {
		switch {
		case e.fault != nil:
			return nil, e.fault
		case first.model == nil:
			first = e
		case e.model != nil && e.model != first.model:
			return nil, mistake("%s and %s belong to different models", first.describe(), e.describe())
		}
	}
	return first.model, nil
}

// apply gives an operation its operands. On constants it is carried out at once.
func apply(operation node, e, f Expr) Expr {
	m, fault := ownerOf(e, f)
	switch {
	case fault != nil:
		return Expr{fault: fault}
	case m == nil:
		return Const(operation.value([]float64{e.constant, f.constant}))
	}
	n := operation
	n.a, n.b = e.asOperand(), f.asOperand()
	return Expr{model: m, node: &n}
}

func (e Expr) asOperand() *node {
	if e.node == nil && e.constant != 0 {
		return &node{kind: constant, c: e.constant}
	}
	return e.node.use()
}

// indexIn returns the index of e if it is a variable, or a parameter, of m.
func (e Expr) indexIn(m *Model, of kind) (int, bool) {
	if e.node == nil || e.node.kind != of || e.model != m {
		return 0, false
	}
	return int(e.node.index), true
}

func (e Expr) describe() string {
	if j, is := e.indexIn(e.model, variable); is {
		return describe("variable", e.model.variables.names[j], j)
	}
	if e.isConstant() {
		return fmt.Sprintf("the constant %v", e.constant)
	}
	return "an expression"
}

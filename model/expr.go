package model

import (
	"cmp"
	"fmt"

	"github.com/dikin-solver/dikin/internal/derive/expr"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Expr is a variable, a constant, or an expression in the variables of one model.
// It never changes: operations return a new one. The zero Expr is the constant 0.
type Expr struct {
	model    *Model // nil for a constant
	node     expr.Node
	constant float64
	fault    *placedError // the first mistake in building it
}

// Const returns the constant c, which may be used in any model.
func Const(c float64) Expr {
	if !vector.IsFinite(c) {
		return Expr{fault: mistake("a constant is %v", c)}
	}
	return Expr{constant: c}
}

// Plus returns e + f.
func (e Expr) Plus(f Expr) Expr { return apply(e, f, (*expr.Graph).Add) }

// Minus returns e − f.
func (e Expr) Minus(f Expr) Expr { return e.plusScaled(-1, f) }

// Times returns c·e. [Expr.Mul] multiplies two expressions.
func (e Expr) Times(c float64) Expr { return Expr{}.plusScaled(c, e) }

// Mul returns e·f.
func (e Expr) Mul(f Expr) Expr { return apply(e, f, (*expr.Graph).Mul) }

// Div returns e/f.
func (e Expr) Div(f Expr) Expr {
	if f == (Expr{}) && e.fault == nil {
		return Expr{fault: mistake("%s is divided by zero", e.describe())}
	}
	return apply(e, f, (*expr.Graph).Div)
}

// Square returns e².
func (e Expr) Square() Expr { return e.unary(expr.Square) }

// Pow returns e to a constant power. For a variable one, write Exp(f.Mul(Log(e))).
func (e Expr) Pow(exponent float64) Expr { return apply(e, Const(exponent), (*expr.Graph).Pow) }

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
	if !vector.IsFinite(c) && e.fault == nil && f.fault == nil {
		return Expr{fault: mistake("the coefficient of %s is %v", f.describe(), c)}
	}
	return apply(e, f, func(g *expr.Graph, a, b expr.Node) expr.Node { return g.AddScaled(a, c, b) })
}

func (e Expr) unary(op expr.Op) Expr {
	return apply(e, Expr{}, func(g *expr.Graph, a, _ expr.Node) expr.Node { return g.Unary(op, a) })
}

// apply carries out an operation in the graph of its operands' model.
func apply(e, f Expr, operation func(g *expr.Graph, a, b expr.Node) expr.Node) Expr {
	if fault := cmp.Or(e.fault, f.fault); fault != nil {
		return Expr{fault: fault}
	}
	m := cmp.Or(e.model, f.model)
	if f.model != nil && f.model != m {
		return Expr{fault: mistake("%s and %s belong to different models", e.describe(), f.describe())}
	}
	var g *expr.Graph
	if m != nil {
		g = m.graph
	} else {
		g = expr.NewGraph()
	}
	node := operation(g, e.in(g), f.in(g))
	if c, ok := g.Number(node); ok {
		return Const(c)
	}
	return Expr{model: m, node: node}
}

func (e Expr) in(g *expr.Graph) expr.Node {
	if e.model == nil {
		return g.Constant(e.constant)
	}
	return e.node
}

// indexIn returns the index of e if it is a variable of m.
func (e Expr) indexIn(m *Model) (int, bool) {
	j, isVariable := e.node.Index()
	return j, isVariable && e.model == m
}

func (e Expr) describe() string {
	if j, isVariable := e.node.Index(); isVariable {
		return describe("variable", e.model.variables.names[j], j)
	}
	if e.model == nil && e.fault == nil {
		return fmt.Sprintf("the constant %v", e.constant)
	}
	return "an expression"
}

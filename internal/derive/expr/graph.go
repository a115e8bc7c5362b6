// Package expr holds expression graphs, and compiles them into a problem's
// linear parts, its quadratic objective, and a flat tape with exact sparse
// first and second derivatives.
//
// On the tape, all that is linear between two nonlinear operations is one sum,
// and equal steps are one step. Sparse gradients go forward, adjoints go
// backward, and the Hessian of the Lagrangian is the sum over the nonlinear
// steps v = φ(a, b), with adjoints v̄, of
//
//	v̄·(φ_aa ∇a∇aᵀ + φ_ab (∇a∇bᵀ + ∇b∇aᵀ) + φ_bb ∇b∇bᵀ).
//
// Nothing recurses, so the depth of an expression is not limited.
package expr

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// Node is an expression in a Graph. The zero Node is the constant 0 in every graph.
type Node int32

// Zero and One are constants that every Graph has.
const (
	Zero Node = iota
	One
)

// Variable returns the expression xⱼ, which is the same in every graph.
func Variable(j int) Node { return ^Node(j) }

// Index returns j if v is the variable xⱼ.
func (v Node) Index() (j int, ok bool) { return int(^v), v < 0 }

// node is op(a, b). A sum is a + c·b, a constant is c, and a power is a^c.
// Operands are older than their node.
type node struct {
	op   Op
	a, b Node
	c    float64
}

// Graph is a growing set of expressions, which may share their parts.
// Operations on constants are carried out at once.
type Graph struct{ nodes []node }

// NewGraph returns a graph that holds only Zero and One.
func NewGraph() *Graph {
	return &Graph{nodes: []node{Zero: {op: constant}, One: {op: constant, c: 1}}}
}

// Reserve makes room for about count more operations.
func (g *Graph) Reserve(count int) { g.nodes = vector.Grow(g.nodes, count) }

func (g *Graph) add(v node) Node {
	g.nodes = append(vector.Grow(g.nodes, 1), v)
	return Node(len(g.nodes) - 1)
}

// Constant returns the expression c.
func (g *Graph) Constant(c float64) Node {
	switch c {
	case 0:
		return Zero
	case 1:
		return One
	}
	return g.add(node{op: constant, c: c})
}

// Number returns the value of v if it is a constant.
func (g *Graph) Number(v Node) (c float64, ok bool) {
	if v < 0 || g.nodes[v].op != constant {
		return 0, false
	}
	return g.nodes[v].c, true
}

// factor writes v as weight·rest.
func (g *Graph) factor(v Node) (weight float64, rest Node) {
	if v >= 0 {
		switch n := &g.nodes[v]; {
		case n.op == constant:
			return n.c, One
		case n.op == sum && n.a == Zero:
			return n.c, n.b
		}
	}
	return 1, v
}

// AddScaled returns a + weight·b.
func (g *Graph) AddScaled(a Node, weight float64, b Node) Node {
	if weight == 1 && a == Zero {
		return b
	}
	inner, b := g.factor(b)
	weight *= inner
	if weight == 0 {
		return a
	}
	if c, ok := g.Number(a); ok && b == One {
		return g.Constant(c + weight)
	}
	return g.add(node{op: sum, a: a, b: b, c: weight})
}

// Add returns a + b.
func (g *Graph) Add(a, b Node) Node { return g.AddScaled(a, 1, b) }

// Scale returns weight·a.
func (g *Graph) Scale(weight float64, a Node) Node { return g.AddScaled(Zero, weight, a) }

// Mul returns a·b.
func (g *Graph) Mul(a, b Node) Node {
	wa, a := g.factor(a)
	wb, b := g.factor(b)
	switch {
	case a == One:
		return g.Scale(wa*wb, b)
	case b == One:
		return g.Scale(wa*wb, a)
	}
	return g.Scale(wa*wb, g.add(node{op: product, a: a, b: b}))
}

// Div returns a/b.
func (g *Graph) Div(a, b Node) Node {
	ca, aIsNumber := g.Number(a)
	cb, bIsNumber := g.Number(b)
	switch {
	case aIsNumber && bIsNumber:
		return g.Constant(ca / cb)
	case bIsNumber:
		return g.Scale(1/cb, a)
	case aIsNumber:
		return g.Scale(ca, g.Unary(reciprocal, b))
	}
	return g.Binary(quotient, a, b)
}

// Pow returns a to the power b.
func (g *Graph) Pow(a, b Node) Node {
	base, aIsNumber := g.Number(a)
	exponent, bIsNumber := g.Number(b)
	switch {
	case aIsNumber && bIsNumber:
		return g.Constant(math.Pow(base, exponent))
	case aIsNumber && base > 0:
		return g.Unary(Exp, g.Scale(math.Log(base), b))
	case !bIsNumber:
		return g.Binary(exponential, a, b)
	}
	switch exponent {
	case -1:
		return g.Unary(reciprocal, a)
	case 0:
		return One
	case 0.5:
		return g.Unary(Sqrt, a)
	case 1:
		return a
	case 2:
		return g.Unary(Square, a)
	}
	return g.add(node{op: power, a: a, c: exponent})
}

// Unary returns op(a), for an operation from Square to Abs.
func (g *Graph) Unary(op Op, a Node) Node {
	if c, ok := g.Number(a); ok {
		value, _, _ := op.unary(c, 0)
		return g.Constant(value)
	}
	return g.add(node{op: op, a: a})
}

// Binary returns op(a, b), for Atan2 or a comparison.
func (g *Graph) Binary(op Op, a, b Node) Node {
	ca, aIsNumber := g.Number(a)
	cb, bIsNumber := g.Number(b)
	if aIsNumber && bIsNumber {
		return g.Constant(op.binary(ca, cb, new(partials)))
	}
	return g.add(node{op: op, a: a, b: b})
}

// Not returns 1 where a is zero, and 0 elsewhere.
func (g *Graph) Not(a Node) Node { return g.Binary(Equal, a, Zero) }

// If returns then where the condition is not zero, and otherwise the other. The
// branch that is not taken may be undefined.
func (g *Graph) If(condition, then, otherwise Node) Node {
	if c, ok := g.Number(condition); ok && !math.IsNaN(c) {
		if c != 0 {
			return then
		}
		return otherwise
	}
	return g.Add(g.Binary(gate, then, condition), g.Binary(gate, otherwise, g.Not(condition)))
}

package model

import (
	"cmp"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/derive/expr"
)

// lowered is an expression in the graph, where each Norm, Abs and Max is a variable that is at least
// as large. That changes nothing as long as the model wants those variables small.
type lowered struct {
	expr.Node
	rises, falls *atom // one with which it does
	nonnegative  bool
}

func (l lowered) times(sign float64) lowered {
	switch {
	case sign < 0:
		return lowered{Node: l.Node, rises: l.falls, falls: l.rises}
	case sign == 0:
		return lowered{Node: l.Node, nonnegative: true}
	}
	return l
}

// unknown is for an operation that may rise or fall with its operands.
func unknown(v expr.Node, operands ...lowered) lowered {
	l := lowered{Node: v}
	for _, o := range operands {
		l.rises = cmp.Or(l.rises, o.rises, o.falls)
	}
	l.falls = l.rises
	return l
}

// lowering puts a model's expressions into a graph, and adds to the problem what its atoms need.
type lowering struct {
	walker[lowered]
	*dikin.Problem
	graph      *expr.Graph
	parameters []float64
	bodies     []expr.Node
	err        error
}

func (l *lowering) lower(n *node, operands []lowered) lowered {
	g := l.graph
	switch {
	case n == nil:
		return lowered{nonnegative: true}
	case n.kind == constant:
		return lowered{Node: g.Constant(n.c), nonnegative: n.c >= 0}
	case n.kind == parameter:
		return lowered{Node: g.Constant(l.parameters[n.index]), nonnegative: l.parameters[n.index] >= 0}
	case n.kind == variable:
		return lowered{Node: expr.Variable(int(n.index)), nonnegative: l.Lower[n.index] >= 0}
	case n.atom != nil:
		return l.addAtom(n, operands)
	}
	a, b := operands[0], operands[1]
	switch n.kind {
	case sum:
		b = b.times(n.c)
		return lowered{g.AddScaled(a.Node, n.c, b.Node), cmp.Or(a.rises, b.rises), cmp.Or(a.falls, b.falls), a.nonnegative && b.nonnegative}
	case product:
		if _, isNumber := g.Number(a.Node); isNumber {
			a, b = b, a
		}
		return l.scaled(g.Mul(a.Node, b.Node), a, b)
	case quotient:
		return l.scaled(g.Div(a.Node, b.Node), a, b)
	case power:
		if a.Node = g.Pow(a.Node, g.Constant(n.c)); n.c > 0 && a.nonnegative {
			return a
		}
	default:
		a.Node, a.nonnegative = g.Unary(n.op, a.Node), n.op == expr.Exp || n.op == expr.Sqrt
		if n.op == expr.Exp || n.op == expr.Log || n.op == expr.Sqrt {
			return a
		}
	}
	return unknown(a.Node, a)
}

// scaled describes v, which is a times or over b.
func (l *lowering) scaled(v expr.Node, a, b lowered) lowered {
	if c, isNumber := l.graph.Number(b.Node); isNumber {
		a.Node = v
		return a.times(c)
	}
	return unknown(v, a, b)
}

func (l *lowering) addAtom(n *node, members []lowered) lowered {
	result := lowered{Node: expr.Variable(len(l.Lower)), rises: n.atom, nonnegative: n.kind == norm}
	name := n.atom.name + " at " + n.atom.place
	var numbers []float64
	for _, member := range members {
		if c, isNumber := l.graph.Number(member.Node); isNumber {
			numbers = append(numbers, c)
		}
	}
	if len(numbers) == len(members) {
		return lowered{Node: l.graph.Constant(n.value(numbers)), nonnegative: n.value(numbers) >= 0}
	}
	l.Lower, l.Upper, l.VariableNames = append(l.Lower, math.Inf(-1)), append(l.Upper, math.Inf(1)), append(l.VariableNames, name)
	isCone := n.kind == norm && len(members) > 1
	if isCone {
		l.Cones = append(l.Cones, dikin.Cone{Kind: dikin.SecondOrder, First: len(l.bodies), Size: 1 + len(members), Name: name})
		l.addRow(name, result.Node)
	}
	for _, member := range members {
		if n.kind == norm && !member.nonnegative {
			member = unknown(member.Node, member)
		}
		if result.falls, result.nonnegative = cmp.Or(result.falls, member.falls), result.nonnegative || member.nonnegative; isCone {
			l.addRow(name, member.Node)
			continue
		}
		if l.addRow(name, l.graph.AddScaled(result.Node, -1, member.Node)); n.kind == norm {
			l.addRow(name, l.graph.Add(result.Node, member.Node))
		}
	}
	return result
}

// addRow adds one whose lower limit, or apex, is 0.
func (l *lowering) addRow(name string, body expr.Node) {
	l.bodies, l.ConstraintNames = append(l.bodies, body), append(l.ConstraintNames, name)
	l.RowLower, l.RowUpper = append(l.RowLower, 0), append(l.RowUpper, math.Inf(1))
}

// root lowers an expression, which the model may want to be larger, or smaller, or both.
func (l *lowering) root(n *node, in *row, larger, smaller bool) expr.Node {
	v := l.walk(n)
	var wrong *atom
	if larger {
		wrong = v.rises
	}
	if smaller {
		wrong = cmp.Or(wrong, v.falls)
	}
	if wrong != nil && l.err == nil {
		l.err = &Error{wrong.place, fmt.Sprintf("this %s is not used convexly in %s: it may only stand where the model gains from its being smaller", wrong.name, in.describe())}
	}
	return v.Node
}

package model

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/expr"
)

var functionNames = map[expr.Op]string{expr.Sqrt: "sqrt", expr.Exp: "exp", expr.Log: "log", expr.Sin: "sin", expr.Cos: "cos", expr.Tan: "tan",
	expr.Asin: "asin", expr.Acos: "acos", expr.Atan: "atan", expr.Sinh: "sinh", expr.Cosh: "cosh", expr.Tanh: "tanh"}

// formula is text, and how tightly it binds: as a sum, a product, a power, or a single word.
type formula struct {
	text  string
	binds kind
}

func (f formula) within(outer kind) string {
	if f.binds < outer {
		return "(" + f.text + ")"
	}
	return f.text
}

// String returns e as a formula, such as 3*x + exp(y)^2. A very long one ends in an ellipsis.
func (e Expr) String() string {
	const longest = 2000
	if e.fault != nil {
		return "mistake(" + e.fault.Error() + ")"
	}
	w := walker[formula]{compute: func(n *node, operands []formula) formula {
		if len(operands) > 0 && n.kind == sum && len(operands[0].text) > longest {
			return operands[0]
		}
		f := e.model.print(n, operands)
		if len(f.text) > longest {
			f.text = strings.ToValidUTF8(f.text[:longest], "") + " …"
		}
		return f
	}}
	return w.walk(cmp.Or(e.node, &node{c: e.constant})).text
}

func number(c float64) string { return strconv.FormatFloat(c, 'g', -1, 64) }

func (m *Model) print(n *node, operands []formula) formula {
	switch {
	case n == nil:
		return formula{"0", function}
	case n.kind == constant && n.c < 0:
		return formula{number(n.c), sum}
	case n.kind == constant:
		return formula{number(n.c), function}
	case n.kind == variable:
		return formula{core.Name(m.variables.names, "x", int(n.index)), function}
	case n.kind == parameter:
		return formula{core.Name(m.parameterNames, "p", int(n.index)), function}
	case n.kind == sum:
		return printSum(n, operands[0], operands[1])
	case n.kind == product:
		return formula{operands[0].within(product) + "*" + operands[1].within(product), product}
	case n.kind == quotient:
		return formula{operands[0].within(product) + "/" + operands[1].within(power), product}
	case n.kind == power:
		return formula{operands[0].within(function) + "^" + number(n.c), power}
	case n.kind == function:
		return formula{functionNames[n.op] + "(" + operands[0].text + ")", function}
	}
	var members []string
	for _, f := range operands {
		members = append(members, f.text)
	}
	return formula{strings.ToLower(n.atom.name) + "(" + strings.Join(members, ", ") + ")", function}
}

func printSum(n *node, a, b formula) formula {
	c, term := n.c, b.within(product)
	switch {
	case n.b.kind == constant:
		c *= n.b.c
		term = number(math.Abs(c))
	case c == 1:
		term = b.text
	case c != -1:
		term = number(math.Abs(c)) + "*" + term
	}
	switch {
	case n.a == nil && c < 0:
		return formula{"-" + term, sum}
	case n.a == nil:
		return formula{term, product}
	case c < 0:
		return formula{a.text + " - " + term, sum}
	}
	return formula{a.text + " + " + term, sum}
}

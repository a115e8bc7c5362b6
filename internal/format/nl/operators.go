package nl

import "github.com/dikin-solver/dikin/internal/derive/expr"

type (
	graph = expr.Graph
	node  = expr.Node
)

// operator is the meaning of an operator's code. Without apply, it is refused.
type operator struct {
	name     string
	operands int
	apply    func(g *graph, a, b, c node) node
	hasKink  bool
}

// list stands for the operands of an operator that is followed by their number.
const list = -1

func function(name string, op expr.Op) operator {
	return operator{name: name, operands: 1, hasKink: op == expr.Abs,
		apply: func(g *graph, a, _, _ node) node { return g.Unary(op, a) }}
}

func infix(name string, apply func(g *graph, a, b node) node) operator {
	return operator{name: name, operands: 2, apply: func(g *graph, a, b, _ node) node { return apply(g, a, b) }}
}

func folded(name string, apply func(g *graph, a, b node) node) operator {
	op := infix(name, apply)
	op.operands = list
	return op
}

func kinked(op operator) operator {
	op.hasKink = true
	return op
}

func minus(g *graph, a, b node) node   { return g.AddScaled(a, -1, b) }
func less(g *graph, a, b node) node    { return g.Binary(expr.Less, a, b) }
func atMost(g *graph, a, b node) node  { return g.Binary(expr.LessEqual, a, b) }
func equal(g *graph, a, b node) node   { return g.Binary(expr.Equal, a, b) }
func minimum(g *graph, a, b node) node { return g.If(atMost(g, a, b), a, b) }
func maximum(g *graph, a, b node) node { return g.If(atMost(g, b, a), a, b) }
func and(g *graph, a, b node) node     { return g.If(a, g.Not(g.Not(b)), expr.Zero) }
func or(g *graph, a, b node) node      { return g.If(a, expr.One, g.Not(g.Not(b))) }

// signedPower is sign(a)·|a|ᵇ.
func signedPower(g *graph, a, b node) node {
	return g.If(less(g, a, expr.Zero), g.Scale(-1, g.Pow(g.Scale(-1, a), b)), g.Pow(a, b))
}

var operators = [...]operator{
	0:  infix("+", (*graph).Add),
	1:  infix("-", minus),
	2:  infix("*", (*graph).Mul),
	3:  infix("/", (*graph).Div),
	4:  {name: "mod"},
	5:  infix("^", (*graph).Pow),
	6:  kinked(infix("less", func(g *graph, a, b node) node { return maximum(g, minus(g, a, b), expr.Zero) })),
	11: kinked(folded("min", minimum)),
	12: kinked(folded("max", maximum)),
	13: {name: "floor"},
	14: {name: "ceil"},
	15: function("abs", expr.Abs),
	16: {name: "-", operands: 1, apply: func(g *graph, a, _, _ node) node { return g.Scale(-1, a) }},
	20: infix("or", or),
	21: infix("and", and),
	22: infix("<", less),
	23: infix("<=", atMost),
	24: infix("==", equal),
	28: infix(">=", func(g *graph, a, b node) node { return atMost(g, b, a) }),
	29: infix(">", func(g *graph, a, b node) node { return less(g, b, a) }),
	30: infix("!=", func(g *graph, a, b node) node { return g.Not(equal(g, a, b)) }),
	34: {name: "not", operands: 1, apply: func(g *graph, a, _, _ node) node { return g.Not(a) }},
	35: {name: "if", operands: 3, apply: (*graph).If, hasKink: true},
	37: function("tanh", expr.Tanh),
	38: function("tan", expr.Tan),
	39: function("sqrt", expr.Sqrt),
	40: function("sinh", expr.Sinh),
	41: function("sin", expr.Sin),
	42: function("log10", expr.Log10),
	43: function("log", expr.Log),
	44: function("exp", expr.Exp),
	45: function("cosh", expr.Cosh),
	46: function("cos", expr.Cos),
	47: function("atanh", expr.Atanh),
	48: infix("atan2", func(g *graph, a, b node) node { return g.Binary(expr.Atan2, a, b) }),
	49: function("atan", expr.Atan),
	50: function("asinh", expr.Asinh),
	51: function("asin", expr.Asin),
	52: function("acosh", expr.Acosh),
	53: function("acos", expr.Acos),
	54: folded("sum", (*graph).Add),
	55: {name: "div"},
	56: {name: "precision"},
	57: {name: "round"},
	58: {name: "trunc"},
	59: {name: "count"},
	60: {name: "numberof"},
	61: {name: "symbolic numberof"},
	62: {name: "atleast"},
	63: {name: "atmost"},
	64: {name: "piecewise-linear term"},
	65: {name: "symbolic if"},
	66: {name: "exactly"},
	67: {name: "not atleast"},
	68: {name: "not atmost"},
	69: {name: "not exactly"},
	70: folded("forall", and),
	71: folded("exists", or),
	72: {name: "==> else", operands: 3, apply: (*graph).If},
	73: infix("<==>", func(g *graph, a, b node) node { return equal(g, g.Not(a), g.Not(b)) }),
	74: {name: "alldiff"},
	75: {name: "not alldiff"},
	79: function("logistic", expr.Logistic),
	80: infix("signpow", signedPower),
}

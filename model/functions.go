package model

import "github.com/dikin-solver/dikin/internal/derive/expr"

// Sqrt returns the square root of e. The variables' bounds should keep e from being negative.
func Sqrt(e Expr) Expr { return e.unary(expr.Sqrt) }

// Exp returns the exponential of e.
func Exp(e Expr) Expr { return e.unary(expr.Exp) }

// Log returns the natural logarithm of e. The variables' bounds should keep e from being negative.
func Log(e Expr) Expr { return e.unary(expr.Log) }

// Sin returns the sine of e, which is in radians.
func Sin(e Expr) Expr { return e.unary(expr.Sin) }

// Cos returns the cosine of e, which is in radians.
func Cos(e Expr) Expr { return e.unary(expr.Cos) }

// Tan returns the tangent of e, which is in radians.
func Tan(e Expr) Expr { return e.unary(expr.Tan) }

// Asin returns the arcsine of e, in radians.
func Asin(e Expr) Expr { return e.unary(expr.Asin) }

// Acos returns the arccosine of e, in radians.
func Acos(e Expr) Expr { return e.unary(expr.Acos) }

// Atan returns the arctangent of e, in radians.
func Atan(e Expr) Expr { return e.unary(expr.Atan) }

// Sinh returns the hyperbolic sine of e.
func Sinh(e Expr) Expr { return e.unary(expr.Sinh) }

// Cosh returns the hyperbolic cosine of e.
func Cosh(e Expr) Expr { return e.unary(expr.Cosh) }

// Tanh returns the hyperbolic tangent of e.
func Tanh(e Expr) Expr { return e.unary(expr.Tanh) }

// Norm returns the Euclidean norm of the members, which must be linear.
//
// Norm, [Abs] and [Max] have kinks, and are solved exactly wherever the model gains from their being
// smaller: in what is minimised or has only an upper limit, or negated in what is maximised or has only a
// lower one. There they may stand inside sums, positive multiples, increasing functions and one another.
// Any other use is a mistake.
func Norm(members ...Expr) Expr { return newAtom(norm, "Norm", members) }

// Abs returns the magnitude of e. See [Norm] for where it may stand.
func Abs(e Expr) Expr { return newAtom(norm, "Abs", []Expr{e}) }

// Max returns the largest of the members. See [Norm] for where it may stand.
func Max(members ...Expr) Expr {
	if len(members) == 0 {
		return Expr{fault: mistake("Max has no members")}
	}
	return newAtom(maximum, "Max", members)
}

func newAtom(of kind, name string, members []Expr) Expr {
	m, fault := ownerOf(members...)
	if fault != nil {
		return Expr{fault: fault}
	}
	n := &node{kind: of, atom: &atom{name: name, place: callerOutside()}}
	var values []float64
	for _, e := range members {
		values, n.atom.members = append(values, e.constant), append(n.atom.members, e.asOperand())
	}
	if m == nil {
		return Const(n.value(values))
	}
	return Expr{model: m, node: n}
}

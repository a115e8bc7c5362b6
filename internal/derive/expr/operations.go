package expr

import "math"

// Op is an operation of a graph or a tape.
type Op uint8

// The operations, grouped by their operands.
const (
	constant Op = iota // in a graph only
	unused             // on a tape only: a variable, or a step that nothing reads
	sum

	Square
	reciprocal
	power // to a constant exponent
	Sqrt
	Exp
	Log
	Log10
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh
	Logistic
	Abs

	product
	quotient
	exponential // a^b
	Atan2

	gate // a where b is not zero, else 0; differentiated by a alone

	// Comparisons are 1 or 0, and have no derivative.
	Less
	LessEqual
	Equal
)

func (op Op) isUnary() bool { return Square <= op && op <= Abs }

// smoothOperands returns by how many of its operands, a then b, a nonlinear
// operation is differentiated.
func (op Op) smoothOperands() int {
	switch {
	case op.isUnary() || op == gate:
		return 1
	case product <= op && op <= Atan2:
		return 2
	}
	return 0
}

// curvature reports which of φ_aa, φ_ab and φ_bb may be nonzero.
func (op Op) curvature() (aa, ab, bb bool) {
	switch op {
	case product:
		return false, true, false
	case quotient:
		return false, true, true
	case exponential, Atan2:
		return true, true, true
	}
	return op.isUnary() && op != Abs, false, false
}

// unary returns φ(a), φ′(a) and φ″(a). Only power reads the exponent.
func (op Op) unary(a, exponent float64) (value, first, second float64) {
	switch op {
	case Square:
		return a * a, 2 * a, 2
	case reciprocal:
		r := 1 / a
		return r, -r * r, 2 * r * r * r
	case power:
		return powerOf(a, exponent)
	case Sqrt:
		s := math.Sqrt(a)
		return s, 0.5 / s, -0.25 / (s * a)
	case Exp:
		e := math.Exp(a)
		return e, e, e
	case Log:
		r := 1 / a
		return math.Log(a), r, -r * r
	case Log10:
		return math.Log10(a), math.Log10E / a, -math.Log10E / (a * a)
	case Sin:
		sin, cos := math.Sincos(a)
		return sin, cos, -sin
	case Cos:
		sin, cos := math.Sincos(a)
		return cos, -sin, -cos
	case Tan:
		t := math.Tan(a)
		return t, 1 + t*t, 2 * t * (1 + t*t)
	case Asin:
		r := 1 / math.Sqrt((1-a)*(1+a))
		return math.Asin(a), r, a * r * r * r
	case Acos:
		r := 1 / math.Sqrt((1-a)*(1+a))
		return math.Acos(a), -r, -a * r * r * r
	case Atan:
		r := 1 / (1 + a*a)
		return math.Atan(a), r, -2 * a * r * r
	case Sinh:
		s := math.Sinh(a)
		return s, math.Cosh(a), s
	case Cosh:
		c := math.Cosh(a)
		return c, math.Sinh(a), c
	case Tanh:
		t, sech := math.Tanh(a), 1/math.Cosh(a)
		return t, sech * sech, -2 * t * sech * sech
	case Asinh:
		r := 1 / math.Hypot(1, a)
		return math.Asinh(a), r, -a * r * r * r
	case Acosh:
		r := 1 / math.Sqrt((a-1)*(a+1))
		return math.Acosh(a), r, -a * r * r * r
	case Atanh:
		r := 1 / ((1 - a) * (1 + a))
		return math.Atanh(a), r, 2 * a * r * r
	case Logistic:
		s, rest := 1/(1+math.Exp(-a)), 1/(1+math.Exp(a))
		return s, s * rest, s * rest * (rest - s)
	default: // Abs
		return math.Abs(a), math.Copysign(1, a), 0
	}
}

// maxMultipliedPower is the exponent up to which multiplying beats math.Pow.
const maxMultipliedPower = 16

// powerOf returns a^c and its two derivatives by a.
func powerOf(a, c float64) (value, first, second float64) {
	if c >= 2 && c <= maxMultipliedPower && c == float64(int(c)) {
		p := 1.0
		for range int(c) - 2 {
			p *= a
		}
		return p * a * a, c * p * a, c * (c - 1) * p
	}
	value = math.Pow(a, c)
	if value == 0 || a == 0 { // dividing by a would lose the derivatives
		return value, times(c, math.Pow(a, c-1)), times(c*(c-1), math.Pow(a, c-2))
	}
	first = c * value / a
	return value, first, (c - 1) * first / a
}

// times is a·b, but zero where a is, even if b is not finite.
func times(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return a * b
}

// partials holds the derivatives of φ(a, b). A unary step keeps only the first two.
type partials [5]float64

const byA, byAA, byB, byAB, byBB = 0, 1, 2, 3, 4

// binary returns φ(a, b), and stores its derivatives in d.
func (op Op) binary(a, b float64, d *partials) float64 {
	switch op {
	case product:
		*d = partials{byA: b, byB: a, byAB: 1}
		return a * b
	case quotient:
		q, r := a/b, 1/b
		*d = partials{byA: r, byB: -q * r, byAB: -r * r, byBB: 2 * q * r * r}
		return q
	case exponential:
		value, first, second := powerOf(a, b)
		log := math.Log(a)
		*d = partials{byA: first, byAA: second, byB: times(value, log),
			byAB: times(math.Pow(a, b-1), 1+b*log), byBB: times(value, log*log)}
		return value
	case Atan2:
		r := 1 / (a*a + b*b)
		*d = partials{byA: b * r, byB: -a * r, byAA: -2 * a * b * r * r, byAB: (a - b) * (a + b) * r * r, byBB: 2 * a * b * r * r}
		return math.Atan2(a, b)
	case gate:
		d[byA] = truth(b != 0, b, b)
		return times(d[byA], a)
	case Less:
		return truth(a < b, a, b)
	case LessEqual:
		return truth(a <= b, a, b)
	default: // Equal
		return truth(a == b, a, b)
	}
}

// truth is the value of a comparison of a and b, which is undefined if they are.
func truth(holds bool, a, b float64) float64 {
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case holds:
		return 1
	}
	return 0
}

// Of returns the value of a function of one operand.
func (op Op) Of(a float64) float64 {
	value, _, _ := op.unary(a, 0)
	return value
}

package expr

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// domainStep returns how far a lies from a value well inside the operation's domain, or 0 if it is inside.
func (op Op) domainStep(a, exponent float64) float64 {
	const wellInside = 0.5
	switch {
	case a <= 0 && (op == Log || op == Log10 || op == Sqrt || op == exponential || op == power && exponent != math.Trunc(exponent)):
		return wellInside - a
	case math.Abs(a) >= 1 && (op == Asin || op == Acos || op == Atanh):
		return math.Copysign(wellInside, a) - a
	case a <= 1 && op == Acosh:
		return 1 + wellInside - a
	}
	return 0
}

// TowardsDomain implements core.Domain, by the squares of the operands' distances from their domains.
func (t *tape) TowardsDomain(x, direction []float64) (squares float64) {
	w := t.acquire(x)
	defer t.release(w)
	clear(w.adjoint)
	for v := t.variables; v < len(t.steps); v++ {
		if s := &t.steps[v]; (s.op.isUnary() || s.op == exponential) && !vector.IsFinite(w.value[v]+w.partial[s.at+byA]) {
			if by := s.op.domainStep(w.value[s.a], s.c); vector.IsFinite(by) {
				w.adjoint[s.a], squares = w.adjoint[s.a]+by, squares+by*by
			}
		}
	}
	t.pullBack(w)
	copy(direction, w.adjoint[:t.variables])
	return squares
}

package presolve

import "math"

// Both tolerances are relative to the terms of the sum that they measure, so a
// change of units changes no decision.
const (
	// rounding is the error that a short chain of sums and quotients can explain.
	rounding = 1e-13
	// contradiction is the least violation that counts as infeasible or unbounded.
	// A smaller one passes verification at the default tolerance.
	contradiction = 1e-9
)

var infinity = math.Inf(1)

// difference returns a − b, or zero if only rounding is left of it.
func difference(a, b float64) float64 {
	d := a - b
	if math.Abs(d) < rounding*math.Abs(b) {
		return 0
	}
	return d
}

// nearlyEqual reports whether a and b are finite and differ by rounding at most.
func nearlyEqual(a, b float64) bool { return difference(a, b) == 0 }

type interval struct{ lower, upper float64 }

// scaled returns the interval [lower, upper] multiplied by a nonzero factor.
func scaled(lower, upper, factor float64) (float64, float64) {
	if factor < 0 {
		return upper * factor, lower * factor
	}
	return lower * factor, upper * factor
}

// divided returns the interval [lower, upper] divided by a nonzero divisor.
func divided(lower, upper, divisor float64) (float64, float64) {
	if divisor < 0 {
		return upper / divisor, lower / divisor
	}
	return lower / divisor, upper / divisor
}

// sides says which ends of an interval another row or column has supplied.
type sides struct{ lower, upper bool }

// carry reports whether a dual of this sign rests on a supplied end.
func (b sides) carry(dual float64) bool { return dual > 0 && b.lower || dual < 0 && b.upper }

// intersect narrows [*lower, *upper] to [from, to], which was computed from terms
// as large as size. Where the two just touch, the old end stands.
func (s *reducer) intersect(lower, upper *float64, from, to, size float64) (supplied sides) {
	if from > *lower {
		supplied.lower = true
		room, size := *upper-from, size+math.Abs(from)
		if room < -contradiction*size {
			s.stop(ErrInfeasible)
		}
		if *lower = from; room <= rounding*size {
			*lower = *upper
		}
	}
	if to < *upper {
		supplied.upper = true
		room, size := to-*lower, size+math.Abs(to)
		if room < -contradiction*size {
			s.stop(ErrInfeasible)
		}
		if *upper = to; room <= rounding*size {
			*upper = *lower
		}
	}
	return supplied
}

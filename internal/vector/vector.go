// Package vector has the arithmetic on slices that all stages share.
package vector

import "math"

// AddScaled adds α·x to the first entries of y.
func AddScaled(y []float64, alpha float64, x []float64) {
	y = y[:len(x)]
	for k, v := range x {
		y[k] += alpha * v
	}
}

// Larger is max without its costly care for NaN, which it ignores in b.
func Larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// Smaller is min, likewise.
func Smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// Clamp returns the point of [lower, upper] nearest to v.
func Clamp(v, lower, upper float64) float64 {
	if v < lower {
		return lower
	}
	if v > upper {
		return upper
	}
	return v
}

// Largest returns the largest magnitude, and passes over NaN.
func Largest(values []float64) float64 {
	most := 0.0
	for _, v := range values {
		most = Larger(most, math.Abs(v))
	}
	return most
}

// NormInf returns the largest magnitude, or NaN if an entry is.
func NormInf(values []float64) float64 {
	const magnitude = 1<<63 - 1
	var most uint64
	for _, v := range values {
		most = max(most, math.Float64bits(v)&magnitude)
	}
	return math.Float64frombits(most)
}

// AllFinite reports whether no value is infinite or NaN.
func AllFinite(values []float64) bool {
	sum := 0.0
	for _, v := range values {
		sum += 0 * v
	}
	return sum == 0
}

// IsFinite reports whether v is neither infinite nor NaN.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

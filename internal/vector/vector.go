// Package vector has the arithmetic on slices that all stages share.
//
// A loop that begins at a kernel's result leaves its first entries to assembly,
// where the processor has that, and is the assembly's twin.
package vector

//go:generate go run -C ../assembler . vector

import (
	"math"

	"github.com/dikin-solver/dikin/internal/machine/isa"
)

// vectorised is read by the kernels.
var vectorised = isa.InUse >= isa.Vector

// AddScaled adds α·x to the first entries of y.
func AddScaled(y []float64, alpha float64, x []float64) {
	y = y[:len(x)]
	for k := addScaledKernel(x, y, alpha); k < len(x); k++ {
		y[k] += alpha * x[k]
	}
}

// SetScaled sets the first entries of y to α·x.
func SetScaled(y []float64, alpha float64, x []float64) {
	y = y[:len(x)]
	for k := setScaledKernel(x, y, alpha); k < len(x); k++ {
		y[k] = alpha * x[k]
	}
}

// SubtractProducts subtracts wₖ·xₖ from each of the first entries of y.
func SubtractProducts(y, w, x []float64) {
	y, w = y[:len(x)], w[:len(x)]
	for k := subtractProductsKernel(x, y, w); k < len(x); k++ {
		y[k] -= w[k] * x[k]
	}
}

// Dot returns the product of x with the first entries of y.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	k, sum := dotKernel(x, y)
	for ; k < len(x); k++ {
		sum += x[k] * y[k]
	}
	return sum
}

// WeightedDot returns Σ wₖ²·xₖ·yₖ.
func WeightedDot(x, y, w []float64) float64 {
	y, w = y[:len(x)], w[:len(x)]
	k, sum := weightedDotKernel(x, y, w)
	for ; k < len(x); k++ {
		sum += (x[k] * w[k]) * (y[k] * w[k])
	}
	return sum
}

// WeightedLargest returns the largest |wₖ·xₖ|, and passes over NaN.
func WeightedLargest(x, w []float64) float64 {
	w = w[:len(x)]
	k, most := weightedLargestKernel(x, w)
	for ; k < len(x); k++ {
		most = Larger(most, math.Abs(x[k]*w[k]))
	}
	return most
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
	done, most := largestKernel(values)
	for _, v := range values[done:] {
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

package nonlinear

import "math"

// epsilon is the spacing of float64 values at 1.
const epsilon = 0x1p-52

func dot(a, b []float64) float64 {
	sum := 0.0
	for k, v := range a {
		sum += v * b[k]
	}
	return sum
}

// setScaled sets y = α·x.
func setScaled(y []float64, alpha float64, x []float64) {
	for k, v := range x {
		y[k] = alpha * v
	}
}

func scaledCopy(alpha float64, x []float64) []float64 {
	y := make([]float64, len(x))
	setScaled(y, alpha, x)
	return y
}

func norm1(a []float64) float64 {
	sum := 0.0
	for _, v := range a {
		sum += math.Abs(v)
	}
	return sum
}

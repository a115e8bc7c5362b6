package nonlinear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// epsilon is the spacing of float64 values at 1.
const epsilon = 0x1p-52

func scaledCopy(alpha float64, x []float64) []float64 {
	y := make([]float64, len(x))
	vector.SetScaled(y, alpha, x)
	return y
}

func norm1(a []float64) float64 {
	sum := 0.0
	for _, v := range a {
		sum += math.Abs(v)
	}
	return sum
}

package ipm

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
)

func resize(size int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = core.Resize(*v, size)
	}
}

// larger is max without its costly care for NaN, which it ignores in b.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// smaller is min, likewise.
func smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// norm returns the largest magnitude.
func norm(v []float64) float64 {
	most := 0.0
	for _, e := range v {
		most = larger(most, math.Abs(e))
	}
	return most
}

func fill(v []float64, value float64) {
	for i := range v {
		v[i] = value
	}
}

func addScaled(v []float64, alpha float64, u []float64) {
	u = u[:len(v)]
	for i := range v {
		v[i] += alpha * u[i]
	}
}

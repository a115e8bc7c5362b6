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

// norm returns the largest magnitude.
func norm(v []float64) float64 {
	most := 0.0
	for _, e := range v {
		most = core.Larger(most, math.Abs(e))
	}
	return most
}

func fill(v []float64, value float64) {
	for i := range v {
		v[i] = value
	}
}

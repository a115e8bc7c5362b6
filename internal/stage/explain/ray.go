package explain

import (
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// Clean returns the sparsest version of a ray that passes, or nil. An interior
// point has small entries where a ray has zeros, so it cuts at falling levels.
// The result's largest magnitude is 1.
func Clean(ray []float64, passes func([]float64) bool) []float64 {
	largest := vector.NormInf(ray)
	if !(largest > 0) {
		return nil
	}
	cleaned, previous := make([]float64, len(ray)), 0
	for level := 1e-3; level > 1e-30; level /= 10 {
		count := 0
		for i, v := range ray {
			if cleaned[i] = 0; math.Abs(v) > level*largest {
				cleaned[i] = v / largest
				count++
			}
		}
		if count > previous && passes(cleaned) {
			return cleaned
		}
		previous = count
	}
	return nil
}

package linear

import (
	"testing"

	"github.com/dikin-solver/dikin/internal/machine/isa/twins"
)

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	twins.Compare(t, &vectorised, map[string]twins.Call{
		"ratios": func(v [8][]float64) []float64 {
			ratios(v[0], v[1], v[2], v[3])
			return nil
		},
		"predictor": func(v [8][]float64) []float64 {
			affineTarget(v[0], v[1], v[2], v[3])
			affineChanges(v[4], v[5], v[1], v[2])
			return nil
		},
		"centreTarget": func(v [8][]float64) []float64 {
			centreTarget(v[0], v[1], v[2], v[3], v[4], v[5], 0.3)
			return nil
		},
		"boxTarget": func(v [8][]float64) []float64 {
			boxTarget(v[0], v[1], v[2], v[3], v[4], v[5], lengths{0.2, 0.4}, 1, 1.3)
			return nil
		},
		"falls": func(v [8][]float64) []float64 {
			corrections(v[0], v[1], v[2])
			f := falls(v[1], v[3], &byWeight{0.5, 0.4, 0.3, 0.2, 0.1, -1})
			return f[:]
		},
		"reach": func(v [8][]float64) []float64 {
			corrections(v[0], v[1], v[2])
			corrections(v[3], v[4], v[5])
			r := reachOf(v[6], v[7], v[1], v[4])
			return []float64{r.primal, r.dual, r.byPrimal, r.byDual, r.byBoth}
		},
		"grow": func(v [8][]float64) []float64 {
			grow(v[0], v[1], 0.7)
			return nil
		},
		"drift": func(v [8][]float64) []float64 {
			gap, gain, norm := drift(v[0], v[1], v[2], v[3], v[4])
			return []float64{gap, gain, norm}
		},
		"errorWeights": func(v [8][]float64) []float64 {
			errorWeights(v[0], v[1], 4, 2)
			return nil
		},
		"rowChanges": func(v [8][]float64) []float64 {
			rowChanges(v[0], v[1], v[2], v[3])
			return nil
		},
	})
}

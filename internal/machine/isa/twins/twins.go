// Package twins tests kernels against the Go loops that they stand in for.
package twins

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// A Call runs a kernel on vectors of one length, with entries in [0.5, 1.5), and returns its other results.
type Call func(v [8][]float64) []float64

// Compare makes each call with the package's switch as it is and with it off, for lengths around those of a vector.
func Compare(t *testing.T, vectorised *bool, calls map[string]Call) {
	defer func(was bool) { *vectorised = was }(*vectorised)
	settings := [2]bool{*vectorised, false}
	for name, call := range calls {
		for length := range 40 {
			var results [2][]float64
			for k, setting := range settings {
				*vectorised = setting
				random, all := rand.New(rand.NewPCG(1, uint64(length))), make([]float64, 8*length)
				for i := range all {
					all[i] = 0.5 + random.Float64()
				}
				var v [8][]float64
				for i := range v {
					v[i] = all[i*length:][:length:length]
				}
				results[k] = append(call(v), all...)
			}
			if !floats.EqualApprox(results[0], results[1], 1e-11) {
				t.Errorf("%s differs from its twin at the length %d", name, length)
			}
		}
	}
}

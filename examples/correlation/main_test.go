package main

import (
	"math"
	"testing"
)

// The figures are Higham's (2002).
func TestHighamsExample(t *testing.T) {
	found, err := nearest(t.Context(), [][]float64{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}})
	if err != nil || math.Abs(found[1][0]-0.7607) > 1e-4 || math.Abs(found[2][0]-0.1573) > 1e-4 {
		t.Error(found, err)
	}
}

package kkt

import (
	"math/rand/v2"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/isa/twins"
	"github.com/dikin-solver/dikin/internal/vector"
)

func TestKernelsAgreeWithTheirTwins(t *testing.T) {
	twins.Compare(t, &vectorised, map[string]twins.Call{
		"AddColumn": func(v [8][]float64) []float64 {
			m := len(v[0]) + 1
			a := randomColumns(rand.New(rand.NewPCG(4, 4)), m, 20, func(j int) int { return j * m / 4 })
			s, err := New(t.Context(), a, core.NewMatrix(20, 20), Options{Form: Normal})
			if err != nil || s.Factor(t.Context(), vector.Filled(20+m, 1.0), make([]float64, 20+m)) != nil {
				t.Fatal(err)
			}
			x := make([]float64, 20+m)
			s.Solve(x, vector.Filled(20+m, 1.0))
			return x
		},
	})
}

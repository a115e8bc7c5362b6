package main

import (
	"bytes"
	"math"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
)

func solved(t *testing.T, generate func(*mpsWriter, int), columns int) *dikin.Solution {
	t.Helper()
	var text bytes.Buffer
	if err := write(&text, generate, columns); err != nil {
		t.Fatal(err)
	}
	file, err := format.Read(&text, "generated")
	if err != nil {
		t.Fatal(err)
	}
	s, err := dikin.Solve(t.Context(), file.Problem)
	if err != nil || s.Status != dikin.Optimal || len(s.Values) != columns {
		t.Fatalf("got %+v, %v", s, err)
	}
	return s
}

func TestGiammarinarosOptimumIsTheLeastCost(t *testing.T) {
	for _, a := range []float64{0.25, 2, 2000} {
		s := solved(t, func(w *mpsWriter, n int) { giammarinaro(w, n, a) }, 100)
		if math.Abs(s.Objective-min(a, 1)) > 1e-7 {
			t.Errorf("a = %v: the objective is %v", a, s.Objective)
		}
	}
}

func TestPlanIsLeftToTheEngine(t *testing.T) {
	if s := solved(t, plan, 2000); s.Iterations < 5 || s.Objective >= 0 {
		t.Errorf("%d iterations to the objective %v", s.Iterations, s.Objective)
	}
}

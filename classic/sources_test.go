package classic

import (
	"fmt"
	"math"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// The figures are from Jordi Castro's lectures: both objectives, the dual and the
// primal residual, and μ.
func TestCastrosTables(t *testing.T) {
	for _, c := range []struct {
		x     []float64
		table [][5]float64
	}{
		{[]float64{0.5, 0.5, 4, 2.5, 1}, [][5]float64{
			{-2.50000, 0.00000, 5.375868, 0.000000, 17.00000},
			{-2.698528, -7.129392, 0.353922, 0.000000, 2.085254},
			{-3.743938, -4.646623, 0.076891, 0.000000, 0.477063},
			{-5.114828, -5.440435, 0.009454, 0.000000, 0.102437},
			{-5.434246, -5.521104, 0.000330, 0.000000, 0.018405},
			{-5.497536, -5.506989, 0.000000, 0.000000, 0.001891},
			{-5.499620, -5.500565, 0.000000, 0.000000, 0.000189},
			{-5.499962, -5.500057, 0.000000, 0.000000, 0.000019},
			{-5.499996, -5.500006, 0.000000, 0.000000, 0.000002},
			{-5.500000, -5.500001, 0.000000, 0.000000, 0.000000},
		}},
		{[]float64{1.5, 1.5, 1, 1, 1}, [][5]float64{
			{-7.50000, 0.00000, 5.375868, 1.356939, 12.000000},
			{-2.894414, -0.308251, 1.352361, 0.081117, 2.228544},
			{-3.182715, -3.305456, 0.297756, 0.000000, 0.635964},
			{-5.340267, -3.397607, 0.244089, 0.000000, 0.425748},
			{-5.312748, -5.616408, 0.000000, 0.000000, 0.060732},
			{-5.489901, -5.520267, 0.000000, 0.000000, 0.006073},
			{-5.498768, -5.501805, 0.000000, 0.000000, 0.000607},
			{-5.499879, -5.500182, 0.000000, 0.000000, 0.000061},
			{-5.499988, -5.500018, 0.000000, 0.000000, 0.000006},
			{-5.499999, -5.500002, 0.000000, 0.000000, 0.000001},
		}},
	} {
		start := dikin.WithStart(&dikin.Solution{Values: c.x, Duals: make([]float64, 3), ReducedCosts: vector.Filled(5, 10.0)})
		for _, kind := range []string{"full", "augmented", "normal"} {
			s := must(must(New("long-step", "system="+kind)).Solve(t.Context(), castro(), start))
			wantOptimum(t, kind, castro(), s, -5.5)
			for k, want := range c.table {
				it := s.History[k]
				for column, got := range []float64{it.PrimalObjective, it.DualObjective, it.DualResidual, it.PrimalResidual, it.Mu} {
					if !(math.Abs(got-want[column]) <= 5e-7) {
						t.Errorf("from %v, %s system: row %d, column %d is %.7f, want %.6f", c.x, kind, k, column, got, want[column])
					}
				}
			}
		}
	}
}

// The figures are from Giammarinaro and Gullotto's report, for n = 10⁴.
func TestGiammarinarosIterationCounts(t *testing.T) {
	const n = 10_000
	objectives := map[float64]float64{200: 1.113, 2000: 1.028} // at ε = 10⁻³
	for epsilon, counts := range map[float64][4]int{1e-3: {2, 2, 2, 3}, 1e-6: {3, 3, 3, 4}, 1e-9: {3, 3, 4, 4}} {
		for k, a := range []float64{2, 20, 200, 2000} {
			p := equations(vector.Filled(n, 1.0), []float64{1}, vector.Filled(n, 1.0))
			for j := 0; j < n; j += 2 {
				p.Cost[j] = a
			}
			s, want, within := solve(t, p, "mehrotra", fmt.Sprint("mu-ratio=", epsilon)), 1.0, 1e-3
			if early, given := objectives[a]; given && epsilon == 1e-3 {
				want, within = early, 5e-4
			}
			if s.Iterations != counts[k] || math.Abs(s.Objective-want) > within {
				t.Errorf("ε = %g, a = %g: %d iterations to %.4f, want %d to %.3f", epsilon, a, s.Iterations, s.Objective, counts[k], want)
			}
			if accurate := core.Accuracy(s.Accuracy).Worst() <= 1e-8; accurate != (s.Status == dikin.Optimal) {
				t.Errorf("ε = %g, a = %g: %s with the accuracy %v", epsilon, a, s.Status, s.Accuracy)
			}
		}
	}
}

package classic

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// The figures are from Jordi Castro's lectures.
func TestTheHistoryHasCastrosFirstStep(t *testing.T) {
	start := dikin.WithStart(&dikin.Solution{Values: []float64{1.5, 1.5, 1, 1, 1}, Duals: make([]float64, 3), ReducedCosts: vector.Filled(5, 10.0)})
	method := must(New("long-step"))
	h := must(method.Solve(t.Context(), castro(), start, dikin.WithIterates())).History
	for name, pair := range map[string][2][]float64{
		"Δx": {h[1].DeltaValues, {-0.5799, -1.5794, 0.1606, 0.4428, 0.1593}},
		"Δy": {h[1].DeltaDuals, {0.4060, -3.2275, 0.3928}},
		"y":  {h[1].Duals, {0.3039, -2.4156, 0.2940}},
		"XS": {h[0].Products, {15, 15, 10, 10, 10}},
		"measures": {{h[0].Measures[core.Distance], h[0].Measures[core.LeastProduct], h[1].Measures[core.Sigma], h[1].DeltaReducedCosts[0]},
			{math.Sqrt(30) / 12, 10.0 / 12, 0.1, -5.3343}},
	} {
		if !floats.EqualApprox(pair[0], pair[1], 6e-5) {
			t.Errorf("%s is %.4f, want %.4f", name, pair[0], pair[1])
		}
	}
	if text, err := json.Marshal(must(method.Solve(t.Context(), castro(), start))); err != nil || !strings.Contains(string(text), `"sigma":null`) {
		t.Errorf("%v: %.300s", err, text)
	}
	if it := must(method.Solve(t.Context(), castro(), start)).History[1]; it.Values != nil || it.Duals != nil || it.DeltaValues != nil || it.Products != nil {
		t.Errorf("vectors came unasked: %+v", it)
	}
}

func TestEachMethodsMeasuresObeyItsRule(t *testing.T) {
	const n = 5
	centring := func(last, it map[string]float64) bool {
		return it["outer"] == last["outer"] && it["inner"] == last["inner"]+1 && it["t"] == last["t"] ||
			it["outer"] == last["outer"]+1 && it["inner"] == 1 && near(it["t"], 10*last["t"], 1e-12)
	}
	for name, holds := range map[string]func(last, it dikin.Iteration) bool{
		"short-step": func(last, it dikin.Iteration) bool {
			return it.Measures["distance"] <= 0.4 && near(it.Measures["sigma"], it.Mu/last.Mu, 1e-6)
		},
		"mehrotra": func(last, it dikin.Iteration) bool {
			fall := it.Measures["affine_mu"] / last.Mu
			return near(it.Measures["sigma"], fall*fall*fall, 1e-9)
		},
		"potential": func(last, it dikin.Iteration) bool {
			return it.Measures["potential"] <= last.Measures["potential"]-0.25
		},
		"karmarkar": func(last, it dikin.Iteration) bool { return it.Measures["potential"] <= last.Measures["potential"]-0.3 },
		"primal-dual": func(last, it dikin.Iteration) bool {
			return near(it.Measures["t"], 10*n/floats.Sum(last.Products), 1e-9)
		},
		"barrier":   func(last, it dikin.Iteration) bool { return centring(last.Measures, it.Measures) },
		"dual-path": func(last, it dikin.Iteration) bool { return centring(last.Measures, it.Measures) },
	} {
		h, checked := must(must(New(name)).Solve(t.Context(), castro(), dikin.WithIterates())).History, 0
		for k := 2; k < len(h); k++ {
			if h[k-2].Phase == core.PhaseOne {
				continue
			}
			if checked++; !holds(h[k-1], h[k]) {
				t.Errorf("%s: %v follows %v", name, h[k].Measures, h[k-1].Measures)
			}
		}
		if checked < 3 {
			t.Errorf("%s: only %d iterations follow phase I", name, checked)
		}
	}
}

func TestPrimalDualSeesAnUnboundedProblemSoon(t *testing.T) {
	random, unbounded := rand.New(rand.NewPCG(5, 6)), 0
	small := func() float64 { return float64(random.IntN(9) - 4) }
	for range 300 {
		p := inequalities([]float64{small(), small()}, []float64{small(), small()}, []float64{small(), small()}, []float64{small(), small()})
		if must(dikin.Solve(t.Context(), p)).Status != dikin.Unbounded {
			continue
		}
		unbounded++
		if s := solve(t, p, "primal-dual"); s.Status != dikin.Unbounded || s.Iterations > 20 {
			t.Errorf("cost %v, A %v, b %v: %s after %d iterations", p.Cost, p.A, p.RowUpper, s.Status, s.Iterations)
		}
	}
	if unbounded < 30 {
		t.Errorf("only %d problems were unbounded", unbounded)
	}
}

func TestAMistakeInACustomStepIsNamed(t *testing.T) {
	for reason, step := range map[string]Step{
		"the change has 1 entries": func(_ Point, newton func([]float64) Point) (Point, float64, float64) {
			return newton([]float64{1}), 1, 1
		},
		"does not have the sizes": func(Point, func([]float64) Point) (Point, float64, float64) { return Point{}, 1, 1 },
		"leaves the interior":     func(v Point, _ func([]float64) Point) (Point, float64, float64) { return v, -2, 0 },
	} {
		if s := must(Custom("mine", step).Solve(t.Context(), castro())); s.Status != dikin.Stalled || !strings.Contains(s.Reason, reason) {
			t.Errorf("%s: %q, want %q", s.Status, s.Reason, reason)
		}
	}
}

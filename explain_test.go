package dikin_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
)

// disturb moves some bounds and costs, which may leave the problem without an optimum.
func disturb(r *rand.Rand, p *dikin.Problem) {
	for range r.IntN(3) {
		if len(p.RowLower) > 0 {
			i, by := r.IntN(len(p.RowLower)), 10*r.NormFloat64()
			p.RowLower[i], p.RowUpper[i] = p.RowLower[i]+by, p.RowUpper[i]+by
		}
	}
	for range r.IntN(3) {
		p.Cost[r.IntN(len(p.Cost))] += 10 * r.NormFloat64()
	}
}

func relaxed(given *dikin.Problem, relaxations []dikin.Relaxation, share float64) *dikin.Problem {
	p := cloneProblem(given)
	for _, r := range relaxations {
		lower, upper := p.Lower, p.Upper
		if r.Row {
			lower, upper = p.RowLower, p.RowUpper
		}
		if r.Upper {
			upper[r.Index] += share * r.By
		} else {
			lower[r.Index] -= share * r.By
		}
	}
	return p
}

func TestEveryProblemGetsAVerdictAndRepairsRepair(t *testing.T) {
	counts := map[dikin.Status]int{}
	for seed := range uint64(trials) {
		r := rand.New(rand.NewPCG(seed, 3))
		p := plant(r, r.IntN(25), 1+r.IntN(25), seed%2 == 1).Problem
		disturb(r, p)
		s := solveAndVerify(t, p)
		counts[s.Status]++
		if !isVerdict(s.Status) {
			t.Errorf("seed %d: %s %v", seed, s.Status, s.Accuracy)
		}
		if other := solveAndVerify(t, inOtherUnits(r, p, 2)); other.Status != s.Status {
			t.Errorf("seed %d: %s, but %s in other units", seed, s.Status, other.Status)
		}
		if s.Status != dikin.Infeasible {
			continue
		}
		if repaired := solveAndVerify(t, relaxed(p, s.Relaxations, 1)); repaired.Status == dikin.Infeasible || !isVerdict(repaired.Status) || !s.RelaxationsLeast {
			t.Errorf("seed %d: %v is no repair", seed, s.Relaxations)
		}
		if short := solveAndVerify(t, relaxed(p, s.Relaxations, 0.9)); short.Status != dikin.Infeasible {
			t.Errorf("seed %d: %v is more than is needed: %s", seed, s.Relaxations, short.Status)
		}
	}
	if min(counts[dikin.Optimal], counts[dikin.Infeasible], counts[dikin.Unbounded]) < 20 {
		t.Errorf("too few of some verdict: %v", counts)
	}
}

func TestTiedRepairNamesOneBound(t *testing.T) {
	// Three plants of capacity 10 cannot meet a demand of 36, and any of the four rows could give.
	inf := math.Inf(1)
	p := &dikin.Problem{Cost: []float64{1, 1, 1}, Lower: []float64{0, 0, 0},
		A:        matrixOf([][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}}, 3),
		RowLower: []float64{-inf, -inf, -inf, 36}, RowUpper: []float64{10, 10, 10, inf}}
	if s := solveAndVerify(t, p); len(s.Relaxations) != 1 || !sameObjective(s.Relaxations[0].By, 6) {
		t.Errorf("%s, %v", s.Status, s.Relaxations)
	}
}

func TestCrossedBoundsAreNamed(t *testing.T) {
	s := solveAndVerify(t, &dikin.Problem{Cost: []float64{1, 1}, Lower: []float64{0, 5}, Upper: []float64{1, 3}})
	if want := []dikin.Relaxation{{Bound: dikin.Bound{Index: 1, Upper: true}, By: 2}}; s.Status != dikin.Infeasible || !slices.Equal(s.Relaxations, want) {
		t.Errorf("%s, %v", s.Status, s.Relaxations)
	}
}

func TestRayNamesOnlyWhatRunsAway(t *testing.T) {
	// Selling what is bought pays without limit; the third variable may grow too, but gains nothing.
	p := &dikin.Problem{Maximize: true, Cost: []float64{-1, 3, 0}, Lower: []float64{0, 0, 0},
		A: matrixOf([][]float64{{2, -1, 0}, {0, 1, 1}}, 3), RowLower: []float64{0, 1}}
	if s := solveAndVerify(t, p); s.Status != dikin.Unbounded || !slices.EqualFunc(s.Ray, []float64{0.5, 1, 0}, sameObjective) || s.Ray[2] != 0 {
		t.Errorf("%s along %v", s.Status, s.Ray)
	}
}

func TestFarOptimumIsNoRay(t *testing.T) {
	// Each variable is ten times the last, so the duals look like a Farkas ray to twelve digits.
	const n = 13
	rows, cost := make([][]float64, n-1), make([]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		rows[i][i], rows[i][i+1] = -10, 1
	}
	cost[n-1] = 1
	p := &dikin.Problem{Cost: cost, A: matrixOf(rows, n), RowLower: make([]float64, n-1), Lower: slices.Repeat([]float64{1}, n)}
	for _, option := range []dikin.Option{{}, dikin.WithoutPresolve()} {
		if s := solveAndVerify(t, p, option); s.Status != dikin.Optimal || !sameObjective(s.Objective, 1e12) {
			t.Errorf("%s at %v", s.Status, s.Objective)
		}
	}
}

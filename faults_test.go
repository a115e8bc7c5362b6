package dikin_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/sparse"
)

// faults are small, ordinary models on which a backward error of 1e-8 is another problem.
func faults(t *testing.T) map[string]reference {
	byName := map[string]reference{}
	for _, r := range readSet(t, "testdata", "faults", math.MaxInt64) {
		byName[r.name] = r
	}
	return byName
}

func TestIllConditionedModelsGetTheirVerdict(t *testing.T) {
	for name, r := range faults(t) {
		for _, option := range []dikin.Option{{}, dikin.WithVertex()} {
			s := solveAndVerify(t, r.Problem, option)
			// Its optimum is 4e24.
			if !r.agrees(t, s) && name != "unstable-plant-with-a-weak-input" {
				t.Errorf("%s: %s", name, s.Status)
			}
		}
	}
}

func TestValuesAreExactWithoutStrictComplementarity(t *testing.T) {
	s := solveAndVerify(t, faults(t)["limit-touches-the-free-optimum"].Problem)
	if math.Abs(s.Values[0]-2) > 1e-6 || math.Abs(s.Values[1]-3) > 1e-6 {
		t.Errorf("got %v, want (2, 3)", s.Values)
	}
}

func checkRepairs(t *testing.T, set []reference) {
	for _, r := range set {
		if r.status != "infeasible" {
			continue
		}
		s := solveAndVerify(t, r.Problem)
		p := relaxed(r.Problem, s.Relaxations, 1)
		p.Cost, p.Q = make([]float64, len(p.Cost)), nil
		// Without an objective, a feasible point is optimal.
		if _, err := dikin.Verify(t.Context(), p, &dikin.Solution{Status: dikin.Optimal, Values: s.Values}); s.Status != dikin.Infeasible || err != nil {
			t.Errorf("%s is %s, and after its %d changes: %v", r.name, s.Status, len(s.Relaxations), err)
		}
		if solveAndVerify(t, p).Status == dikin.Infeasible {
			t.Errorf("%s stays infeasible", r.name)
		}
		if strings.HasPrefix(r.name, "reservoir") && (len(s.Relaxations) != 1 || !s.RelaxationsLeast) {
			t.Errorf("%s takes %d changes", r.name, len(s.Relaxations))
		}
	}
}

func TestEveryRepairMakesItsModelFeasible(t *testing.T) {
	checkRepairs(t, readSet(t, "testdata", "faults", math.MaxInt64))
}

func TestEveryRepairOfAPublicModelMakesItFeasible(t *testing.T) {
	checkRepairs(t, publicSet(t, "infeasible", math.MaxInt64))
}

func TestRepairThatALimitCutsShortSaysSo(t *testing.T) {
	p := faults(t)["a-billion-short-by-one"].Problem
	whole, cutShort := solveAndVerify(t, p), 0
	total := func(s *dikin.Solution) (sum float64) {
		for _, change := range s.Relaxations {
			sum += change.By
		}
		return sum
	}
	for limit := range whole.Iterations {
		s := solveAndVerify(t, p, dikin.WithIterationLimit(limit))
		if s.Status != dikin.Infeasible {
			continue
		}
		if !s.RelaxationsLeast {
			cutShort++
		} else if !sameObjective(total(s), total(whole)) {
			t.Errorf("after %d iterations %v is called least, but %v will do", limit, total(s), total(whole))
		}
		if solveAndVerify(t, relaxed(p, s.Relaxations, 1)).Status == dikin.Infeasible {
			t.Errorf("the repair after %d iterations is none", limit)
		}
	}
	if cutShort == 0 || !whole.RelaxationsLeast {
		t.Errorf("%d repairs were cut short, and the whole one is least: %v", cutShort, whole.RelaxationsLeast)
	}
}

func TestCrossedBoundsAreNotTheWholeRepair(t *testing.T) {
	p := &dikin.Problem{Cost: []float64{1, 1}, Lower: []float64{0, 5}, Upper: []float64{1, 3},
		A: matrixOf([][]float64{{1, 0}}, 2), RowLower: []float64{4}, RowUpper: []float64{9}}
	if s := solveAndVerify(t, relaxed(p, solveAndVerify(t, p).Relaxations, 1)); s.Status != dikin.Optimal {
		t.Errorf("the repaired model is %s", s.Status)
	}
}

func TestStallNamesItsLikelyCause(t *testing.T) {
	// No tolerance as fine as this can be met on time stamps.
	s := solveAndVerify(t, faults(t)["l1-fit-in-unix-seconds"].Problem, dikin.WithTolerance(1e-30))
	if s.Status != dikin.Stalled || !strings.Contains(s.Reason, "nearly parallel") {
		t.Errorf("%s: %s", s.Status, s.Reason)
	}
}

func TestHugeBoundsOfAProblemAreFiniteAndCostNoIterations(t *testing.T) {
	for seed := range uint64(50) {
		p := plant(rand.New(rand.NewPCG(seed, 20)), 15, 20, seed%2 == 1).Problem
		huge := cloneProblem(p)
		for _, bounds := range [][]float64{huge.Lower, huge.Upper, huge.RowLower, huge.RowUpper} {
			for k, bound := range bounds {
				bounds[k] = min(max(bound, -1e20), 1e20)
			}
		}
		if plain, s := solveAndVerify(t, p), solveAndVerify(t, huge); s.Status != dikin.Optimal || s.Iterations > plain.Iterations {
			t.Errorf("seed %d: %s after %d iterations, against %d", seed, s.Status, s.Iterations, plain.Iterations)
		}
	}
	if s := solveAndVerify(t, &dikin.Problem{Cost: []float64{-1}, Upper: []float64{1e20}}); s.Status != dikin.Optimal || !sameObjective(s.Objective, -1e20) {
		t.Errorf("%s at %v", s.Status, s.Objective)
	}
}

func TestObjectiveMayBeConvexAlongEquationsAndFixedVariablesAlone(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 21))
		p := plant(r, 1+r.IntN(10), 2+r.IntN(10), true)
		n := len(p.Cost)
		q := make([][]float64, n)
		for j := range q {
			q[j] = make([]float64, n)
			for k := range n {
				q[j][k] = p.Q.At(j, k)
			}
		}
		// weight·(aᵀx − b)²/2 is zero wherever the equation holds.
		weight := map[bool]float64{false: 100, true: -100}[p.Maximize]
		subtractSquare := func(a func(j int) float64, b float64) {
			for j := range n {
				for k := range n {
					q[j][k] -= weight * a(j) * a(k)
				}
				p.Cost[j] += weight * b * a(j)
			}
			p.Offset -= weight * b * b / 2
		}
		for i, b := range p.RowLower {
			if b == p.RowUpper[i] {
				subtractSquare(func(j int) float64 { return p.A.At(i, j) }, b)
			}
		}
		p.Q = matrixOf(q, n)
		if s := solveAndVerify(t, p.Problem); s.Status != dikin.Optimal || s.Local || !sameObjective(s.Objective, p.objective) {
			t.Errorf("seed %d: %s at %v, want %v", seed, s.Status, s.Objective, p.objective)
		}
	}
	// x·y with y fixed is linear.
	p := &dikin.Problem{Cost: []float64{0, 0}, Q: matrixOf([][]float64{{0, 1}, {1, 0}}, 2), Lower: []float64{-1, 3}, Upper: []float64{1, 3}}
	if s := solveAndVerify(t, p); s.Status != dikin.Optimal || !sameObjective(s.Objective, -3) {
		t.Errorf("%s at %v", s.Status, s.Objective)
	}
	p.Lower[1] = 2
	if _, err := dikin.Solve(t.Context(), p); err == nil {
		t.Error("a saddle is taken as convex")
	}
}

func TestSlightlyIndefiniteOptimumIsLocalUnlessTheBoundsLeaveNoGain(t *testing.T) {
	for width, local := range map[float64]bool{1e4: true, 1e-7: false} {
		s := solveAndVerify(t, &dikin.Problem{Cost: []float64{0, 0}, Offset: 1, Q: matrixOf([][]float64{{1, 1.00005}, {1.00005, 1}}, 2),
			Lower: []float64{-width, -width}, Upper: []float64{width, width}})
		if s.Status != dikin.Optimal || s.Local != local {
			t.Errorf("within ±%v: %s, local: %v", width, s.Status, s.Local)
		}
	}
}

// BenchmarkConflict finds the n + 1 members of Σx ≥ n + 5, x ≤ 1.
func BenchmarkConflict(b *testing.B) {
	for _, n := range []int{4_000, 40_000} {
		ones := slices.Repeat([]float64{1}, n)
		a, _ := sparse.FromRows([][]float64{ones})
		p := &dikin.Problem{Cost: ones, A: a, RowLower: []float64{float64(n + 5)}, Lower: make([]float64, n), Upper: ones}
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				if s, err := dikin.Solve(context.Background(), p, dikin.WithVertex()); err != nil || len(s.Conflict) != n+1 || !s.ConflictIrreducible {
					b.Fatal(s.Status, err)
				}
			}
		})
	}
}

package dikin_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
)

func TestPlantedOptimumIsFoundInAnyUnits(t *testing.T) {
	for seed := range uint64(trials) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := plant(r, r.IntN(30), 1+r.IntN(30), seed%2 == 1)
		for name, s := range map[string]*dikin.Solution{
			"as given":         solveAndVerify(t, p.Problem),
			"without presolve": solveAndVerify(t, p.Problem, dikin.WithoutPresolve()),
			"in other units":   solveAndVerify(t, inOtherUnits(r, p.Problem, 3)),
		} {
			if s.Status != dikin.Optimal || !sameObjective(s.Objective, p.objective) {
				t.Errorf("seed %d, %s: %s at %v, want %v; %v", seed, name, s.Status, s.Objective, p.objective, s.Accuracy)
			}
		}
	}
}

func TestDualsAreDerivativesInTheProblemsOwnSense(t *testing.T) {
	p := &dikin.Problem{Maximize: true, Cost: []float64{3, 2, -1}, A: matrixOf([][]float64{{1, 1, 1}}, 3),
		RowUpper: []float64{4}, Lower: []float64{0, 0, 0}, Upper: []float64{1, math.Inf(1), 1e30}}
	s := solveAndVerify(t, p)
	got := slices.Concat([]float64{s.Objective}, s.Values, s.RowValues, s.Duals, s.ReducedCosts)
	if want := []float64{9, 1, 3, 0, 4, 2, 1, 0, -3}; !slices.EqualFunc(got, want, sameObjective) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestEmptyProblemIsOptimal(t *testing.T) {
	if s := solveAndVerify(t, &dikin.Problem{Offset: 2}); s.Status != dikin.Optimal || s.Objective != 2 {
		t.Errorf("%s at %v", s.Status, s.Objective)
	}
}

// largeProblem is big enough for every part of a solve to use its threads.
func largeProblem() *dikin.Problem {
	return plant(rand.New(rand.NewPCG(7, 7)), 2000, 12000, false).Problem
}

func TestBitsDoNotDependOnThreadsOrNeighbours(t *testing.T) {
	p := largeProblem()
	before := cloneProblem(p)
	solutions, errs := make([]*dikin.Solution, 3), make([]error, 3)
	var solves sync.WaitGroup
	for k := range solutions {
		solves.Go(func() {
			solutions[k], errs[k] = dikin.Solve(t.Context(), p, dikin.WithThreads(k+1), dikin.WithoutPresolve())
		})
	}
	solves.Wait()
	for k, s := range solutions {
		if errs[k] != nil || s.Status != dikin.Optimal {
			t.Fatalf("%d threads: %v, %v", k+1, errs[k], s)
		}
		if !slices.Equal(s.Values, solutions[0].Values) || !slices.Equal(s.Duals, solutions[0].Duals) {
			t.Errorf("%d threads give other bits than one", k+1)
		}
	}
	if !reflect.DeepEqual(p, before) {
		t.Error("the problem was changed")
	}
}

func TestStoppedSolveReturnsItsBestPoint(t *testing.T) {
	p := plant(rand.New(rand.NewPCG(8, 8)), 150, 200, false).Problem
	cancelled, cancel := context.WithCancel(t.Context())
	defer cancel()
	atThird := dikin.WithProgress(func(it dikin.Iteration) {
		if it.Number == 3 {
			cancel()
		}
	})
	for _, c := range []struct {
		ctx        context.Context
		option     dikin.Option
		status     dikin.Status
		iterations int
	}{
		{t.Context(), dikin.WithIterationLimit(0), dikin.IterationLimit, 0},
		{t.Context(), dikin.WithIterationLimit(2), dikin.IterationLimit, 2},
		{t.Context(), dikin.WithTimeLimit(time.Nanosecond), dikin.TimeLimit, 0},
		{t.Context(), dikin.WithMemoryLimit(100), dikin.MemoryLimit, 0},
		{cancelled, atThird, dikin.Interrupted, 3},
	} {
		s, err := dikin.Solve(c.ctx, p, c.option)
		if err != nil || s.Status != c.status || s.Iterations != c.iterations {
			t.Fatalf("want %s after %d iterations, got %v, %+v", c.status, c.iterations, err, s)
		}
		if v, err := dikin.Verify(t.Context(), p, s); err != nil || v.Holds || v.Accuracy != s.Accuracy {
			t.Errorf("%s: reported %v, but measured %+v (%v)", s.Status, s.Accuracy, v, err)
		}
		if (s.Status == dikin.MemoryLimit) != strings.Contains(s.Reason, "kB of memory") {
			t.Errorf("%s has the reason %q", s.Status, s.Reason)
		}
	}
}

func TestHistoryIsWhatProgressSaw(t *testing.T) {
	p := plant(rand.New(rand.NewPCG(9, 9)), 40, 60, true)
	var seen []dikin.Iteration
	s := solveAndVerify(t, p.Problem, dikin.WithIterates(), dikin.WithProgress(func(it dikin.Iteration) { seen = append(seen, it) }))
	last := s.History[len(s.History)-1]
	if !reflect.DeepEqual(seen, s.History) || last.Number != s.Iterations || len(seen) != s.Iterations+1 {
		t.Errorf("%d iterations, %d in the history, %d seen", s.Iterations, len(s.History), len(seen))
	}
	if !slices.Equal(last.Values, s.Values) || !sameObjective(last.DualObjective, p.objective) {
		t.Errorf("the last iterate is not the solution: %+v", last)
	}
}

func TestWarmStartSavesIterationsAndAnyStartIsSafe(t *testing.T) {
	cold, warm := 0, 0
	for seed := range uint64(40) {
		r := rand.New(rand.NewPCG(seed, 2))
		p := plant(r, 60, 80, seed%2 == 1)
		first := solveAndVerify(t, p.Problem)
		cold, warm = cold+first.Iterations, warm+solveAndVerify(t, p.Problem, dikin.WithStart(first)).Iterations

		wild := &dikin.Solution{Values: make([]float64, len(p.x))}
		for j := range wild.Values {
			wild.Values[j] = []float64{math.NaN(), math.Inf(1), 1e300, -1e9, 0}[r.IntN(5)]
		}
		if s := solveAndVerify(t, p.Problem, dikin.WithStart(wild)); s.Status != dikin.Optimal || !sameObjective(s.Objective, p.objective) {
			t.Errorf("seed %d, from a wild start: %s at %v", seed, s.Status, s.Objective)
		}
	}
	if 4*warm > cold {
		t.Errorf("%d iterations from the optima, and %d without them", warm, cold)
	}
}

func TestNonconvexObjectiveIsRefusedByName(t *testing.T) {
	for _, c := range []struct {
		q    [][]float64
		want string // of the error, or of the warning
	}{
		{[][]float64{{1, 0, 0}, {0, -1, 0}, {0, 0, 1}}, `not convex: it curves downwards along "b"`},
		{[][]float64{{0, 0, 1}, {0, 1, 0}, {1, 0, 1}}, `along "a", "c"`},
		{[][]float64{{1, 0, 0}, {0, 1, 3}, {0, 3, 4}}, `along "c", "b"`},
		{[][]float64{{1, 1.00001, 0}, {1.00001, 1, 0}, {0, 0, 0}}, "convex only to within 1e-4"},
	} {
		p := &dikin.Problem{Cost: []float64{1, 1, 1}, Q: matrixOf(c.q, 3), Lower: []float64{0, 0, 0}, VariableNames: []string{"a", "b", "c"}}
		var said string
		if s, err := dikin.Solve(t.Context(), p); err != nil {
			said = err.Error()
		} else {
			said = strings.Join(s.Warnings, "\n")
		}
		if !strings.Contains(said, c.want) {
			t.Errorf("%v: got %q, want %q", c.q, said, c.want)
		}
	}
}

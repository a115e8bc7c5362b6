package main

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/format"
	"github.com/dikin-solver/dikin/internal/output/inspect"
)

func problemOf(t testing.TB, generate func(*mpsWriter, int), columns int) *dikin.Problem {
	t.Helper()
	var text bytes.Buffer
	if err := write(&text, generate, columns); err != nil {
		t.Fatal(err)
	}
	file, err := format.Read(&text, "generated")
	if err != nil {
		t.Fatal(err)
	}
	return file.Problem
}

func solved(t *testing.T, generate func(*mpsWriter, int), columns int) *dikin.Solution {
	t.Helper()
	s, err := dikin.Solve(t.Context(), problemOf(t, generate, columns))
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

func TestStructureIsFoundAndThreadsLeaveTheBits(t *testing.T) {
	for name, c := range map[string]struct {
		p     *dikin.Problem
		want  inspect.Structure
		schur bool
	}{
		"flow":      {problemOf(t, flow, 30_000), inspect.Structure{Blocks: 30, BorderRows: nodes * arcsPerNode}, true},
		"expansion": {problemOf(t, expansion, 300*columnsPerHour), inspect.Structure{Blocks: 1, BorderRows: 1, BorderColumns: 4 * buses}, false},
	} {
		found, err := inspect.Inspect(t.Context(), c.p, 0, 2)
		if err != nil {
			t.Fatal(err)
		}
		if got := found.System.Structure; got == nil || found.System.Schur != c.schur || got.Blocks != c.want.Blocks ||
			got.BorderColumns != c.want.BorderColumns || got.BorderRows > c.want.BorderRows || got.BorderRows < c.want.BorderRows*9/10 {
			t.Errorf("%s: %v, %+v", name, found.System, got)
		}
		one, _ := dikin.Solve(t.Context(), c.p, dikin.WithThreads(1))
		three, _ := dikin.Solve(t.Context(), c.p, dikin.WithThreads(3))
		if one.Status != dikin.Optimal || !slices.Equal(one.Values, three.Values) {
			t.Errorf("%s: %s at %v on one thread, and at %v on three", name, one.Status, one.Objective, three.Objective)
		}
	}
}

// Each refusal names a larger size, and the last one is enough.
func TestEveryStageKeepsTheTotalMemoryLimit(t *testing.T) {
	p, limit, reasons := problemOf(t, expansion, 100*columnsPerHour), int64(1), ""
	for {
		s, err := dikin.Solve(t.Context(), p, dikin.WithTotalMemoryLimit(limit))
		if err != nil {
			t.Fatal(err)
		}
		if s.Status != dikin.MemoryLimit {
			break
		}
		var size float64
		if _, err := fmt.Sscanf(s.Reason[strings.Index(s.Reason, "at least"):], "at least %g MB", &size); err != nil || size*1.01e6 <= float64(limit) {
			t.Fatalf("at %d bytes: %s", limit, s.Reason)
		}
		limit, reasons = int64(size*1.01e6), reasons+s.Reason
	}
	for _, stage := range []string{"the problem", "presolve", "the iteration", "the factorisation"} {
		if !strings.Contains(reasons, "with "+stage) {
			t.Errorf("%s was never refused: %s", stage, reasons)
		}
	}
}

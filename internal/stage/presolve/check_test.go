package presolve_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/stage/presolve"
	"github.com/dikin-solver/dikin/internal/verify"
	"github.com/dikin-solver/dikin/sparse"
)

const seeds = 100

// checkRule holds a rule to its properties on problems with a planted structure, as an LP
// and a QP, and in wild units: it fires, and an interior optimum of the reduced problem is
// undone to an optimum.
func checkRule(t *testing.T, rule string, plant func(b *builder, core []int)) {
	t.Helper()
	for _, variant := range []struct {
		name      string
		quadratic bool
		spread    float64
	}{{"linear", false, 1}, {"quadratic", true, 1}, {"rescaled", false, 1e6}} {
		t.Run(variant.name, func(t *testing.T) {
			fired := 0
			for seed := range uint64(seeds) {
				b := newBuilder(seed)
				columns := b.core(10)
				if variant.quadratic {
					b.squares = append(b.squares, b.over(columns[:3]...), b.over(columns[2:5]...))
				}
				plant(b, columns)
				p, optimum := b.build(variant.spread)
				counts := checkRoundTrip(t, seed, p, optimum).Counts()
				if slices.ContainsFunc(counts, func(c presolve.Count) bool { return c.Rule == rule }) {
					fired++
				}
			}
			// Now and then another rule gets there first.
			if fired < seeds*9/10 {
				t.Errorf("the rule %q fired on %d of %d problems", rule, fired, seeds)
			}
		})
	}
}

func checkRoundTrip(t *testing.T, seed uint64, p *core.Problem, optimum *core.Point) *presolve.Reduction {
	t.Helper()
	before := clone(p)
	r, err := presolve.Reduce(context.Background(), p)
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	if !reflect.DeepEqual(clone(p), before) {
		t.Fatalf("seed %d: Reduce changed its input", seed)
	}
	if !r.Problem.A.IsCanonical() || !r.Problem.Q.IsCanonical() {
		t.Fatalf("seed %d: the reduced matrices are not canonical", seed)
	}
	reduced, undone := solve(t, seed, r.Problem), new(core.Point)
	r.Undo(reduced, undone)
	if a := verify.New(p).Measure(undone); !(max(a.Primal, a.Dual, a.Gap) <= 1e-8) {
		t.Fatalf("seed %d: the undone point has the errors %+v after %v", seed, a, r.Counts())
	}
	want := p.Objective(optimum.X)
	for _, got := range []float64{p.Objective(undone.X), r.Problem.Objective(reduced.X)} {
		if !(math.Abs(got-want) <= 1e-7*(1+math.Abs(want))) {
			t.Fatalf("seed %d: the objective is %v, not %v, after %v", seed, got, want, r.Counts())
		}
	}
	return r
}

// solve returns an interior optimum, somewhat better than the undone one has to be.
func solve(t *testing.T, seed uint64, p *core.Problem) *core.Point {
	t.Helper()
	if m, n := p.Size(); m+n == 0 {
		return core.NewPoint(0, 0)
	}
	s, err := dikin.Solve(context.Background(), &dikin.Problem{
		Offset: p.Offset, Cost: p.Cost, Q: (*sparse.Matrix)(p.Q), A: (*sparse.Matrix)(p.A),
		Lower: p.Lower, Upper: p.Upper, RowLower: p.RowLower, RowUpper: p.RowUpper,
	}, dikin.WithoutPresolve(), dikin.WithTolerance(1e-10))
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return &core.Point{X: s.Values, Y: s.Duals, Z: s.ReducedCosts}
}

func clone(p *core.Problem) [][]float64 {
	parts := [][]float64{p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper, p.A.Value, p.Q.Value}
	for k, part := range parts {
		parts[k] = slices.Clone(part)
	}
	return parts
}

package crossover

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
	"github.com/dikin-solver/dikin/internal/verify"
)

var (
	inf      = math.Inf(1)
	defaults = &core.Settings{Tolerance: core.DefaultTolerance, Threads: 1}
)

func judgeOf(p *core.Problem) Judge {
	return func(v *core.Point) core.Verdict {
		return verify.New(p).Check(core.Claim{Status: core.Optimal, Point: v}, defaults.Tolerance)
	}
}

// solveOneVariable solves what is left of twiceTooHigh, at the highest lower bound of its rows.
func solveOneVariable(_ context.Context, p *core.Problem) (*core.Result, error) {
	x := slices.Max(p.RowLower)
	if x <= p.Upper[0] {
		return &core.Result{Status: core.Optimal, Point: core.Point{X: []float64{max(x, 0)}}}, nil
	}
	ray := make([]float64, len(p.RowLower))
	ray[slices.Index(p.RowLower, x)] = 1
	return &core.Result{Status: core.Infeasible, Ray: ray}, nil
}

func matrix(rows ...[]float64) *core.Matrix {
	t := core.NewMatrix(len(rows[0]), 0)
	for _, row := range rows {
		for j, v := range row {
			if v != 0 {
				t.Append(int32(j), v)
			}
		}
		t.EndColumn()
	}
	return t.Transpose()
}

// assignment is as degenerate as a linear program gets. Its optimum is zero: there
// is a matching of free pairs.
func assignment(r *rand.Rand, k int) *core.Problem {
	p := &core.Problem{A: core.NewMatrix(2*k, 0), Q: core.NewMatrix(k*k, k*k), Lower: make([]float64, k*k),
		Upper: vector.Filled(k*k, inf), RowLower: vector.Filled(2*k, 1.0), RowUpper: vector.Filled(2*k, 1.0)}
	for i, partner := range r.Perm(k) {
		for j := range k {
			p.A.Append(int32(i), 1)
			p.A.Append(int32(k+j), 1)
			p.A.EndColumn()
			if p.Cost = append(p.Cost, 0); j != partner {
				p.Cost[i*k+j] = float64(r.IntN(30))
			}
		}
	}
	return p
}

func TestSimplexStepsRepairAnyGuess(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 1))
		k := 2 + r.IntN(40)
		p := assignment(r, k)
		guess := core.NewPoint(p.Size())
		for j := range guess.X {
			guess.X[j], guess.Z[j] = r.Float64()*float64(seed%2), r.Float64()
		}
		v, err := FindVertex(t.Context(), p, guess, Options{}, judgeOf(p))
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if slices.ContainsFunc(v.Point.X, func(x float64) bool { return x != 0 && x != 1 }) || p.Objective(v.Point.X) != 0 {
			t.Fatalf("seed %d: %v is no matching of cost 0", seed, v.Point.X)
		}
	}
}

func TestNoVertexIsClaimedWithoutAnOptimum(t *testing.T) {
	infeasible, unbounded := assignment(rand.New(rand.NewPCG(1, 1)), 4), assignment(rand.New(rand.NewPCG(1, 1)), 4)
	infeasible.RowLower[0], infeasible.RowUpper[0] = 2, 2
	unbounded.RowUpper, unbounded.Cost[0] = vector.Filled(8, inf), -1
	for _, p := range []*core.Problem{infeasible, unbounded} {
		if v, err := FindVertex(t.Context(), p, core.NewPoint(p.Size()), Options{}, judgeOf(p)); err == nil {
			t.Errorf("got the vertex %v", v.Point.X)
		}
	}
}

func TestActiveSetRepairsAWrongGuess(t *testing.T) {
	// The point of the unit simplex that is nearest to (1, 0.5, −1).
	p := &core.Problem{Cost: []float64{-1, -0.5, 1}, Q: matrix([]float64{1, 0, 0}, []float64{0, 1, 0}, []float64{0, 0, 1}),
		A: matrix([]float64{1, 1, 1}), Lower: make([]float64, 3), Upper: vector.Filled(3, inf), RowLower: []float64{1}, RowUpper: []float64{1}}
	guess := &core.Point{X: []float64{0.5, 0, 0.5}, Y: []float64{0}, Z: []float64{0, 1, 0}}
	exact, err := FindActiveSet(t.Context(), p, guess, Options{}, judgeOf(p))
	if err != nil {
		t.Fatal(err)
	}
	if x, z := exact.Point.X, exact.Point.Z; math.Abs(x[0]-0.75) > 1e-13 || x[2] != 0 || z[0] != 0 || z[1] != 0 {
		t.Errorf("x = %v, z = %v", x, z)
	}
}

// twiceTooHigh asks x ≥ 2 and x ≥ 3 of an x ≤ 1, so either row is spare.
func twiceTooHigh() *core.Problem {
	return &core.Problem{Cost: []float64{0}, Q: core.NewMatrix(1, 1), A: matrix([]float64{1}, []float64{1}),
		Lower: []float64{0}, Upper: []float64{1}, RowLower: []float64{2, 3}, RowUpper: []float64{inf, inf}}
}

func TestSpareMemberIsDropped(t *testing.T) {
	conflict, err := FindConflict(t.Context(), twiceTooHigh(), []float64{1, 1}, defaults, solveOneVariable)
	if err != nil || len(conflict) != 2 || !conflict[0].Row || conflict[1] != (core.Bound{Upper: true}) {
		t.Errorf("conflict %v, error %v", conflict, err)
	}
}

func TestFilterAloneFindsAnIrreducibleConflict(t *testing.T) {
	c := search{conflict: newSubsystem(nil, twiceTooHigh(), []float64{1, 1}, 0), witness: map[core.Bound]witness{}, tolerance: defaults.Tolerance}
	err := c.filter(t.Context(), solveOneVariable)
	if want := []core.Bound{{Row: true, Index: 1}, {Upper: true}}; err != nil || !slices.Equal(c.conflict.bounds(), want) {
		t.Errorf("conflict %v, error %v", c.conflict.bounds(), err)
	}
}

func TestHugePointIsNoWitness(t *testing.T) {
	// x − y ≥ 1 and x − y ≤ 0 conflict without y ≥ 0, but hold to any relative tolerance far out.
	p := &core.Problem{Cost: make([]float64, 2), A: matrix([]float64{1, -1}, []float64{1, -1}),
		Lower: []float64{-inf, 0}, Upper: []float64{inf, inf}, RowLower: []float64{1, -inf}, RowUpper: []float64{inf, 0}}
	s := newSubsystem(nil, p, []float64{1 + 1e-15, -1}, 0)
	if len(s.members) != 3 {
		t.Fatalf("members %v", s.members)
	}
	if s.holdsWithout(core.Bound{Index: 1}, []float64{-1e15, -1e15}, 1e-8) {
		t.Error("a spare member was shown to be needed")
	}
	if !s.holdsWithout(core.Bound{Row: true}, []float64{1, 1}, 1e-8) {
		t.Error("a true witness was refused")
	}
}

func TestEachSearchStopsWhenCancelled(t *testing.T) {
	p := assignment(rand.New(rand.NewPCG(1, 1)), 10)
	vertex, err := FindVertex(t.Context(), p, core.NewPoint(p.Size()), Options{}, judgeOf(p))
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, noVertex := FindVertex(ctx, p, core.NewPoint(p.Size()), Options{}, judgeOf(p))
	_, noActiveSet := FindActiveSet(ctx, p, core.NewPoint(p.Size()), Options{}, judgeOf(p))
	_, _, noRanges := vertex.Ranges(ctx)
	conflict, notIrreducible := FindConflict(ctx, twiceTooHigh(), []float64{1, 1}, defaults, solveOneVariable)
	for k, err := range []error{noVertex, noActiveSet, noRanges, notIrreducible} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("search %d: %v", k, err)
		}
	}
	if len(conflict) != 3 {
		t.Errorf("conflict %v, want all that the ray leans on", conflict)
	}
}

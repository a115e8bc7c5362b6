package dikin_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/lu"
)

// basisFault says what keeps s from being a basic solution of p.
func basisFault(p *dikin.Problem, s *dikin.Solution) error {
	m, n := len(s.Duals), len(s.Values)
	if s.Status != dikin.Optimal || len(s.VariableBasis) != n || len(s.ConstraintBasis) != m {
		return fmt.Errorf("%s without a basis: %v", s.Status, s.Warnings)
	}
	lower, upper := slices.Concat(p.Lower, p.RowLower), slices.Concat(p.Upper, p.RowUpper)
	values, duals := slices.Concat(s.Values, s.RowValues), slices.Concat(s.ReducedCosts, s.Duals)
	var basis []int32
	for j, status := range slices.Concat(s.VariableBasis, s.ConstraintBasis) {
		holds := map[dikin.BasisStatus]bool{
			dikin.Basic: duals[j] == 0, dikin.AtLower: values[j] == lower[j], dikin.AtUpper: values[j] == upper[j],
			dikin.AtZero: values[j] == 0 && duals[j] == 0 && lower[j] <= -1e30 && upper[j] >= 1e30}
		if !holds[status] {
			return fmt.Errorf("entry %d is %q at %g in [%g, %g] with dual %g", j, status, values[j], lower[j], upper[j], duals[j])
		}
		if status == dikin.Basic {
			basis = append(basis, int32(j))
		}
	}
	if len(basis) != m {
		return fmt.Errorf("%d basic entries for %d rows", len(basis), m)
	}
	return singularity(p, basis)
}

// singularity factors a basis afresh, with each row's and then each column's largest entry made 1.
func singularity(p *dikin.Problem, basis []int32) error {
	m, n := len(basis), len(p.Cost)
	b, largest := core.NewMatrix(m, 0), make([]float64, m)
	for _, j := range basis {
		if int(j) >= n {
			b.Append(j-int32(n), 1)
		} else {
			for at := p.A.Start[j]; at < p.A.Start[j+1]; at++ {
				b.Append(p.A.Index[at], p.A.Value[at])
			}
		}
		b.EndColumn()
	}
	for at, i := range b.Index {
		largest[i] = max(largest[i], math.Abs(b.Value[at]))
	}
	var columns []int32
	for k := range m {
		rows, values := b.Column(k)
		most := 0.0
		for at, i := range rows {
			values[at] /= largest[i]
			most = max(most, math.Abs(values[at]))
		}
		scaleAll(values, 1/most)
		columns = append(columns, int32(k))
	}
	for i := range int32(m) {
		b.Append(i, 1)
		b.EndColumn()
	}
	f := lu.New(b, func(int64) error { return nil })
	f.Basis = columns
	if err := f.Refactor(context.Background()); err != nil || m > 0 && int(slices.Max(f.Basis)) >= m {
		return fmt.Errorf("the basis is singular (%v)", err)
	}
	return nil
}

func TestVertexIsAnOptimalBasisInAnyUnits(t *testing.T) {
	for seed := range uint64(trials) {
		r := rand.New(rand.NewPCG(seed, 81))
		given := plant(r, r.IntN(40), 1+r.IntN(50), false)
		p := inOtherUnits(r, given.Problem, float64(seed%3))
		s := solveAndVerify(t, p, dikin.WithVertex())
		if err := basisFault(p, s); err != nil || !sameObjective(s.Objective, given.objective) {
			t.Errorf("seed %d: %v; objective %g, want %g", seed, err, s.Objective, given.objective)
		}
	}
}

func TestActiveSetIsExactlyComplementary(t *testing.T) {
	for seed := range uint64(trials) {
		r := rand.New(rand.NewPCG(seed, 82))
		given := plant(r, r.IntN(30), 2+r.IntN(40), true)
		p := inOtherUnits(r, given.Problem, float64(seed%3))
		s := solveAndVerify(t, p, dikin.WithVertex())
		if s.Status != dikin.Optimal || len(s.Warnings) > 0 || !sameObjective(s.Objective, given.objective) {
			t.Errorf("seed %d: %s %v; objective %g, want %g", seed, s.Status, s.Warnings, s.Objective, given.objective)
			continue
		}
		lower, upper := slices.Concat(p.Lower, p.RowLower), slices.Concat(p.Upper, p.RowUpper)
		values := slices.Concat(s.Values, s.RowValues)
		for j, dual := range slices.Concat(s.ReducedCosts, s.Duals) {
			if dual != 0 && values[j] != lower[j] && values[j] != upper[j] {
				t.Errorf("seed %d: entry %d has the dual %g at %g in [%g, %g]", seed, j, dual, values[j], lower[j], upper[j])
			}
		}
	}
}

func TestInteriorAnswerStandsWhenCrossoverIsInterrupted(t *testing.T) {
	p := plant(rand.New(rand.NewPCG(1, 84)), 60, 90, false).Problem
	interior := solveAndVerify(t, p)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := dikin.Solve(ctx, p, dikin.WithRanges(), dikin.WithProgress(func(it dikin.Iteration) {
		if it.Number == interior.Iterations {
			cancel()
		}
	}))
	if err != nil {
		t.Fatal(err)
	}
	if s.Status != dikin.Optimal || !slices.Equal(s.Values, interior.Values) || s.VariableBasis != nil || s.CostRanges != nil {
		t.Errorf("%s, with the basis %v", s.Status, s.VariableBasis)
	}
	if len(s.Warnings) != 1 || !strings.Contains(s.Warnings[0], "interior answer stands: the solve was interrupted") {
		t.Errorf("warnings %q", s.Warnings)
	}
}

func TestVertexDoesNotDependOnThreads(t *testing.T) {
	p := plant(rand.New(rand.NewPCG(1, 85)), 600, 1500, false).Problem
	one, four := solveAndVerify(t, p, dikin.WithRanges(), dikin.WithThreads(1)), solveAndVerify(t, p, dikin.WithRanges(), dikin.WithThreads(4))
	one.History, one.Stages, four.History, four.Stages = nil, nil, nil, nil
	if err := basisFault(p, one); err != nil || !reflect.DeepEqual(one, four) {
		t.Errorf("the solutions differ, or have no basis: %v", err)
	}
}

func TestSolverLeavesNothingOfTheLastVertex(t *testing.T) {
	p, solver, s := workshop(), dikin.NewSolver(dikin.WithRanges()), new(dikin.Solution)
	for _, least := range []float64{0, 1000, 10} {
		p.Lower[0] = least
		if err := solver.Solve(t.Context(), p, s); err != nil {
			t.Fatal(err)
		}
		if feasible := least < 1000; feasible != (basisFault(p, s) == nil) || feasible != (s.CostRanges != nil) || feasible != (s.Conflict == nil) {
			t.Errorf("at least %g: %+v", least, s)
		}
	}
}

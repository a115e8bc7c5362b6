package dikin_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/dikin-solver/dikin"
)

// ranged is a cost or a right-hand side, with the slope of the optimum in its range.
type ranged struct {
	dikin.Interval
	value, slope float64
	set          func(p *dikin.Problem, value float64)
}

func rangedCost(p *dikin.Problem, s *dikin.Solution, j int) ranged {
	return ranged{s.CostRanges[j], p.Cost[j], s.Values[j], func(p *dikin.Problem, value float64) { p.Cost[j] = value }}
}

func rangedRow(p *dikin.Problem, s *dikin.Solution, i int) ranged {
	lower, upper := p.RowLower[i], p.RowUpper[i]
	bound := lower
	if upper-s.RowValues[i] < s.RowValues[i]-lower {
		bound = upper
	}
	return ranged{s.RowRanges[i], bound, s.Duals[i], func(p *dikin.Problem, value float64) {
		if bound == lower {
			p.RowLower[i] = value
		}
		if bound == upper {
			p.RowUpper[i] = value
		}
	}}
}

// eachEnd calls visit for both ends of a few costs and right-hand sides. An
// infinite end is reported as one that is far away.
func eachEnd(r *rand.Rand, p *dikin.Problem, s *dikin.Solution, visit func(item ranged, end, outwards float64, finite bool)) {
	for range 2 {
		for _, item := range []ranged{rangedCost(p, s, r.IntN(len(p.Cost))), rangedRow(p, s, r.IntN(len(p.RowLower)))} {
			if !math.IsInf(item.value, 0) {
				const far = 100
				visit(item, max(item.Lower, item.value-far), -1, item.Lower > item.value-far)
				visit(item, min(item.Upper, item.value+far), 1, item.Upper < item.value+far)
			}
		}
	}
}

// solveAt solves again with the item at a value, and reports whether the optimum has kept its slope.
func (item ranged) solveAt(t *testing.T, given *dikin.Problem, s *dikin.Solution, value float64) (again *dikin.Solution, keptSlope bool) {
	p := cloneProblem(given)
	item.set(p, value)
	again = solveAndVerify(t, p, dikin.WithVertex())
	return again, again.Status == dikin.Optimal && sameObjective(again.Objective, s.Objective+item.slope*(value-item.value))
}

func TestOptimumKeepsItsSlopeJustInsideEachRange(t *testing.T) {
	for seed := range uint64(trials / 2) {
		r := rand.New(rand.NewPCG(seed, 86))
		p := plant(r, 1+r.IntN(12), 1+r.IntN(15), false).Problem
		s := solveAndVerify(t, p, dikin.WithRanges())
		eachEnd(r, p, s, func(item ranged, end, outwards float64, _ bool) {
			if outwards*(end-item.value) < 0 {
				t.Fatalf("seed %d: %g is outside its range %v", seed, item.value, item.Interval)
			}
			if again, kept := item.solveAt(t, p, s, item.value+0.999*(end-item.value)); !kept {
				t.Errorf("seed %d: %s at %g, just inside %g of %v", seed, again.Status, again.Objective, end, item.Interval)
			}
		})
	}
}

// genericLP has random numbers and a bounded, nonempty region, so its optimal basis is unique.
func genericLP(r *rand.Rand, m, n int) *dikin.Problem {
	p, x := &dikin.Problem{Maximize: r.IntN(2) == 0}, make([]float64, n)
	for j := range x {
		x[j] = r.NormFloat64()
		p.Cost, p.Lower, p.Upper = append(p.Cost, r.NormFloat64()), append(p.Lower, x[j]-3*r.Float64()), append(p.Upper, x[j]+3*r.Float64())
	}
	rows := make([][]float64, m)
	for i := range rows {
		for range n {
			rows[i] = append(rows[i], r.NormFloat64())
		}
		room := [][2]float64{{0, 0}, {r.Float64(), math.Inf(1)}, {math.Inf(1), r.Float64()}, {r.Float64(), r.Float64()}}[r.IntN(4)]
		p.RowLower, p.RowUpper = append(p.RowLower, inner(rows[i], x)-room[0]), append(p.RowUpper, inner(rows[i], x)+room[1])
	}
	p.A = matrixOf(rows, n)
	return p
}

func TestBasisChangesJustAtTheEndsOfEachRange(t *testing.T) {
	for seed := range uint64(trials / 4) {
		r := rand.New(rand.NewPCG(seed, 87))
		m := 1 + r.IntN(8)
		p := inOtherUnits(r, genericLP(r, m, m+1+r.IntN(6)), 1)
		s := solveAndVerify(t, p, dikin.WithRanges())
		keepsBasis := func(item ranged, value float64) bool {
			again, _ := item.solveAt(t, p, s, value)
			// An equation is at whichever bound its dual names.
			sameRows := true
			for i, status := range again.ConstraintBasis {
				sameRows = sameRows && (status == s.ConstraintBasis[i] || p.RowLower[i] == p.RowUpper[i])
			}
			return sameRows && slices.Equal(again.VariableBasis, s.VariableBasis)
		}
		eachEnd(r, p, s, func(item ranged, end, outwards float64, finite bool) {
			step := 1e-3 * (end - item.value)
			if !keepsBasis(item, end-step) || finite && keepsBasis(item, end+step+outwards*1e-5) {
				t.Errorf("seed %d: the basis does not change at %g of %v", seed, end, item.Interval)
			}
		})
	}
}

func TestQuadraticProgramSaysThatItHasNoRanges(t *testing.T) {
	s := solveAndVerify(t, smallQP(), dikin.WithRanges())
	if s.CostRanges != nil || s.VariableBasis != nil || !slices.Contains(s.Warnings, "only a linear program has ranges, and this one is quadratic") {
		t.Errorf("ranges %v, basis %v, warnings %q", s.CostRanges, s.VariableBasis, s.Warnings)
	}
}

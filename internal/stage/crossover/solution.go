package crossover

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/lu"
	"github.com/dikin-solver/dikin/internal/vector"
)

// A basic solution is computed from zero, and refined until a correction is this small a share of it.
const settled, mostSolves = 1e-10, 5

// refine calls solve, which returns the size of what it added, until that has settled.
func refine(solve func() float64) {
	first := solve()
	for range mostSolves - 1 {
		if solve() <= settled*first {
			return
		}
	}
}

// solveDense calls add for each entry of a solve's result, and returns the largest. The right-hand side is
// made large first, since a solve drops what is tiny.
func (s *simplex) solveDense(solve func(x, b *lu.Vector), rhs []float64, add func(k int32, value float64)) float64 {
	const size = 20 // as a power of two
	_, exponent := math.Frexp(vector.NormInf(rhs))
	unit, v := math.Ldexp(1, exponent-size), &s.column
	v.Clear()
	for k, value := range rhs {
		if value != 0 {
			v.Append(int32(k), value/unit)
		}
	}
	solve(v, v)
	for at, k := range v.Index {
		add(k, unit*v.Value[at])
	}
	return unit * vector.Largest(v.Value)
}

// computeValues sets the basic values to what the nonbasic ones imply.
func (s *simplex) computeValues() {
	basis, residual := s.factor.Basis, make([]float64, s.m)
	for _, j := range basis {
		s.x[j] = 0
	}
	refine(func() float64 {
		for i := range residual {
			residual[i] = -s.rows.AccurateDot(i, s.x).Value()
		}
		return s.solveDense(s.factor.Solve, residual, func(p int32, value float64) { s.x[basis[p]] += value })
	})
}

// multipliers returns the y for which aⱼᵀy is target(j) for each basic j.
func (s *simplex) multipliers(target func(j int32) float64) []float64 {
	y, residual := make([]float64, s.m), make([]float64, s.m)
	refine(func() float64 {
		for p, j := range s.factor.Basis {
			residual[p] = -s.a.AccurateDot(int(j), y).Minus(target(j))
		}
		return s.solveDense(s.factor.SolveTransposed, residual, func(i int32, value float64) { y[i] += value })
	})
	return y
}

// computeDuals sets the duals to those of the basis.
func (s *simplex) computeDuals() {
	y := s.multipliers(func(j int32) float64 { return s.cost[j] })
	for j, p := range s.position {
		if s.z[j] = 0; p == nonbasic {
			s.z[j] = -s.a.AccurateDot(j, y).Minus(s.cost[j])
		}
	}
}

// extract stores the basic solution in point, free of noise, and returns the statuses.
func (s *simplex) extract(point *core.Point) []core.BasisStatus {
	status := make([]core.BasisStatus, s.n+s.m)
	for j := range int32(len(status)) {
		if math.Abs(s.z[j]) < s.tolerance*noise/firstTolerance {
			s.z[j] = 0
		}
		if s.position[j] == nonbasic {
			status[j] = s.restingStatus(j)
			continue
		}
		status[j] = core.Basic
		for _, exact := range [2]float64{0, s.home(j)} {
			if math.Abs(s.x[j]-exact) < s.tolerance*noise/firstTolerance {
				s.x[j] = exact
			}
		}
	}
	s.store(point)
	return status
}

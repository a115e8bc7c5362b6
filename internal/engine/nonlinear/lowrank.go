package nonlinear

import (
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/dikin-solver/dikin/internal/vector"
)

// lowRank is a term U·S·Uᵀ of the Newton system K, with S = diag(−1, 1, −1, ...).
// It stays out of the factor, by the formula of Sherman, Morrison and Woodbury:
//
//	(K + USUᵀ)⁻¹ = K⁻¹ − K⁻¹U·(S + UᵀK⁻¹U)⁻¹·UᵀK⁻¹.
type lowRank struct {
	columns [][]float64 // U, without the zeros in the rows of J
	solved  [][]float64 // K⁻¹U
	middle  mat.LU
}

func signOf(column int) float64 { return float64(column%2*2 - 1) }

// addLowRank adds the term with the given columns to the factored system.
func (s *system) addLowRank(columns [][]float64) {
	defer s.clock.Charge("factor", time.Now())
	l, rank := &s.lowRank, len(columns)
	if l.columns = columns; rank == 0 {
		return
	}
	middle := mat.NewDense(rank, rank, nil)
	for k, u := range columns {
		if k == len(l.solved) {
			l.solved = append(l.solved, make([]float64, len(s.x)))
		}
		clear(l.solved[k][copy(l.solved[k], u):])
		s.factors.inUse.Solve(l.solved[k])
		for i, other := range columns[:k] {
			entry := vector.Dot(other, l.solved[k])
			middle.Set(i, k, entry)
			middle.Set(k, i, entry)
		}
		middle.Set(k, k, vector.Dot(u, l.solved[k])+signOf(k))
	}
	l.middle.Factorize(middle)
}

// addLowRankProduct adds α·USUᵀx to y.
func addLowRankProduct(y []float64, alpha float64, columns [][]float64, x []float64) {
	for k, u := range columns {
		vector.AddScaled(y, alpha*signOf(k)*vector.Dot(u, x), u)
	}
}

// correct turns x = K⁻¹b into (K + USUᵀ)⁻¹b.
func (l *lowRank) correct(x []float64) {
	if len(l.columns) == 0 {
		return
	}
	weights := mat.NewVecDense(len(l.columns), nil)
	for k, u := range l.columns {
		weights.SetVec(k, vector.Dot(u, x))
	}
	_ = l.middle.SolveVecTo(weights, false, weights) // refinement shows whether an ill condition matters
	for k := range l.columns {
		vector.AddScaled(x, -weights.AtVec(k), l.solved[k])
	}
}

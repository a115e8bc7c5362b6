package explain

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// recession is the problem of minimising cᵀd over the directions d that meet no
// bound and have Qd = 0 and ‖d‖₁ ≤ 1. It has a variable for each way that one of
// the original's can go for ever.
type recession struct {
	problem *core.Problem
	n       int
	ways    []core.Bound // the absent bounds
}

// newRecession returns p's recession problem.
func newRecession(p *core.Problem) *recession {
	m, n := p.Size()
	rows := m + 1
	if p.IsQuadratic() {
		rows += n
	}
	r := &recession{n: n}
	lp := &core.Problem{A: core.NewMatrix(rows, 0), RowLower: make([]float64, rows), RowUpper: make([]float64, rows)}
	for i := range m {
		if !vector.IsFinite(p.RowLower[i]) {
			lp.RowLower[i] = math.Inf(-1)
		}
		if !vector.IsFinite(p.RowUpper[i]) {
			lp.RowUpper[i] = math.Inf(1)
		}
	}
	lp.RowLower[m], lp.RowUpper[m] = math.Inf(-1), 1
	for j := range n {
		for side, bound := range [2]float64{p.Lower[j], p.Upper[j]} {
			if vector.IsFinite(bound) {
				continue
			}
			way := core.Bound{Index: j, Upper: side == 1}
			appendColumn(lp.A, p.A, j, 0, outwards(way))
			lp.A.Append(int32(m), 1)
			appendColumn(lp.A, p.Q, j, m+1, outwards(way))
			lp.A.EndColumn()
			r.ways, lp.Cost = append(r.ways, way), append(lp.Cost, outwards(way)*p.Cost[j])
		}
	}
	size := len(r.ways)
	lp.Q, lp.Lower, lp.Upper = core.NewMatrix(size, size), make([]float64, size), vector.Filled(size, math.Inf(1))
	if p.Cones != nil {
		lp.Cones, lp.Apex = p.Cones, make([]float64, rows)
	}
	r.problem = lp
	return r
}

// direction returns the original's direction at a point of the recession problem.
func (r *recession) direction(point []float64) []float64 {
	d := make([]float64, r.n)
	for k, way := range r.ways {
		d[way.Index] += outwards(way) * point[k]
	}
	return d
}

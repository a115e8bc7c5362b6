package linear

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// form is the problem in the variables v, sorted by the bounds that they have and cut into blocks.
type form struct {
	problem *core.Problem
	byRows  *core.Matrix // Aᵀ
	m, n    int

	// By side, in the order of the variables.
	at    []int32
	sign  []float64
	bound []float64

	fixed, free []int32

	blocks  []block
	threads *pool.Pool
}

// boundsOf returns those of the j-th entry of v.
func boundsOf(p *core.Problem, j int) (lower, upper float64) {
	if i := j - len(p.Cost); i >= 0 {
		return p.RowLower[i], p.RowUpper[i]
	}
	return p.Lower[j], p.Upper[j]
}

func (f *form) classify() {
	p := f.problem
	m, n := p.Size()
	f.m, f.n = m, n
	f.at, f.sign, f.bound = slices.Grow(f.at[:0], n+m), slices.Grow(f.sign[:0], n+m), slices.Grow(f.bound[:0], n+m)
	f.fixed, f.free = f.fixed[:0], f.free[:0]
	addSide := func(j int, sign, bound float64) {
		if vector.IsFinite(bound) {
			f.at, f.sign, f.bound = append(f.at, int32(j)), append(f.sign, sign), append(f.bound, bound)
		}
	}
	for j := range n + m {
		switch lower, upper := boundsOf(p, j); {
		case lower == upper:
			f.fixed = append(f.fixed, int32(j))
		case !vector.IsFinite(lower) && !vector.IsFinite(upper):
			f.free = append(f.free, int32(j))
		default:
			addSide(j, 1, lower)
			addSide(j, -1, upper)
		}
	}
	f.cutBlocks()
}

func (f *form) isTwoSided(k int) bool {
	return k > 0 && f.at[k-1] == f.at[k] || k+1 < len(f.at) && f.at[k+1] == f.at[k]
}

// slack returns σ(v − b) of side k.
func (f *form) slack(it *point, k int) float64 { return f.sign[k] * (it.v[f.at[k]] - f.bound[k]) }

// linearTerms stores the block's part of (−Aᵀy, y) in dual, and of s − Ax in primal.
func (f *form) linearTerms(b *block, it *point, primal, dual []float64) {
	primal, dual = b.rows(primal), b.variables(dual)
	if !b.isRows() {
		f.problem.A.Products(dual, b.from, it.y)
		for j, price := range dual {
			dual[j] = -price
		}
		return
	}
	copy(dual, b.rows(it.y))
	f.byRows.Products(primal, b.firstRow, it.v)
	for i, s := range b.variables(it.v) {
		primal[i] = s - primal[i]
	}
}

func resize(size int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = vector.Resize(*v, size)
	}
}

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

	// By side: its entry of v, σ, and σ·b.
	at    []int32
	sign  []float64
	bound []float64

	fixed, free []int32

	blocks   []block
	schedule []int32     // of the blocks, with those of x and of s mixed evenly
	scratch  [][]float64 // by thread
	threads  *pool.Pool
}

// boundsOf returns those of the j-th entry of v.
func boundsOf(p *core.Problem, j int) (lower, upper float64) {
	if i := j - len(p.Cost); i >= 0 {
		return p.RowLower[i], p.RowUpper[i]
	}
	return p.Lower[j], p.Upper[j]
}

func (f *form) classify() {
	f.m, f.n = f.problem.Size()
	var sides, fixed, free int
	for j := range f.n + f.m {
		switch lower, upper := boundsOf(f.problem, j); {
		case lower == upper:
			fixed++
		case !vector.IsFinite(lower) && !vector.IsFinite(upper):
			free++
		case vector.IsFinite(lower) && vector.IsFinite(upper):
			sides += 2
		default:
			sides++
		}
	}
	// The blocks keep parts of these, so they must not move.
	f.at, f.sign, f.bound = slices.Grow(f.at[:0], sides), slices.Grow(f.sign[:0], sides), slices.Grow(f.bound[:0], sides)
	f.fixed, f.free, f.blocks = slices.Grow(f.fixed[:0], fixed), slices.Grow(f.free[:0], free), f.blocks[:0]
	for from := 0; from < f.n; from += blockSize {
		f.addBlock(block{from: from, to: min(from+blockSize, f.n)})
	}
	ofX := len(f.blocks)
	for row := 0; row < f.m; row = f.blocks[len(f.blocks)-1].endRow {
		// Rows can be long, and then a few make a block.
		end, _ := slices.BinarySearch(f.byRows.Start, f.byRows.Start[row]+16*blockSize)
		end = min(row+blockSize, end, f.m)
		f.addBlock(block{from: f.n + row, to: f.n + end, firstRow: row, endRow: end})
	}
	f.schedule = f.schedule[:0]
	for k := range f.blocks {
		if next := k * ofX / len(f.blocks); (k+1)*ofX/len(f.blocks) > next {
			f.schedule = append(f.schedule, int32(next))
		} else {
			f.schedule = append(f.schedule, int32(ofX+k-next))
		}
	}
	if f.scratch = vector.Resize(f.scratch, f.threads.Threads()); len(f.blocks) < parallelBlocks {
		f.scratch = f.scratch[:1]
	}
	for thread := range f.scratch {
		resize(min(2*blockSize, max(sides, f.n)), &f.scratch[thread])
	}
}

func (f *form) addBlock(b block) {
	addSide := func(j int, sign, bound float64) {
		f.at, f.sign, f.bound = append(f.at, int32(j)), append(f.sign, sign), append(f.bound, sign*bound)
	}
	b.firstSide = len(f.at)
	fixed, free := len(f.fixed), len(f.free)
	for j := b.from; j < b.to; j++ {
		switch lower, upper := boundsOf(f.problem, j); {
		case lower == upper:
			f.fixed = append(f.fixed, int32(j))
		case vector.IsFinite(lower):
			addSide(j, 1, lower)
		case !vector.IsFinite(upper):
			f.free = append(f.free, int32(j))
		}
	}
	b.lower, b.fixed, b.free = f.at[b.firstSide:], f.fixed[fixed:], f.free[free:]
	for j := b.from; j < b.to; j++ {
		if lower, upper := boundsOf(f.problem, j); lower != upper && vector.IsFinite(upper) {
			addSide(j, -1, upper)
		}
	}
	b.upper, b.endSide = f.at[b.firstSide+len(b.lower):], len(f.at)
	f.blocks = append(f.blocks, b)
}

func (f *form) isTwoSided(k int) bool {
	lower, upper := boundsOf(f.problem, int(f.at[k]))
	return vector.IsFinite(lower) && vector.IsFinite(upper)
}

// slack returns σ(v − b) of side k.
func (f *form) slack(it *point, k int) float64 { return f.sign[k]*it.v[f.at[k]] - f.bound[k] }

// linearTerms stores the block's part of (−Aᵀy, y) in dual, and of s − Ax in primal.
func (f *form) linearTerms(b *block, it *point, primal, dual []float64) {
	primal, dual = b.rows(primal), b.variables(dual)
	if !b.isRows() {
		f.problem.A.Products(dual, b.from, it.y)
		vector.SetScaled(dual, -1, dual)
		return
	}
	copy(dual, b.rows(it.y))
	f.byRows.Products(primal, b.firstRow, it.v)
	vector.SetScaled(primal, -1, primal)
	vector.AddScaled(primal, 1, b.variables(it.v))
}

func resize(size int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = vector.Resize(*v, size)
	}
}

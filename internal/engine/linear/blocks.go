package linear

import (
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// block is some adjacent entries of x, or of s, with their sides. The engine's
// vector work goes block by block: a block stays in cache through a phase, and
// blocks are what the threads share. Sums are taken per block and then in order,
// so the bits do not depend on the threads.
type block struct {
	from, to           int // in v
	firstRow, endRow   int // empty for a block of x
	firstSide, endSide int
	// The entries of v by their bounds. The lower sides come before the upper.
	lower, upper, fixed, free []int32

	scratch []float64 // the present thread's: as long as the sides, with room for the variables

	// What the last phase of each kind found.
	totals                 totals
	reach                  reach
	worstError             float64
	primalFalls, dualFalls byWeight
}

func (b *block) isRows() bool                    { return b.endRow > b.firstRow }
func (b *block) variables(v []float64) []float64 { return v[b.from:b.to] }
func (b *block) rows(v []float64) []float64      { return v[b.firstRow:b.endRow] }
func (b *block) sides(v []float64) []float64     { return v[b.firstSide:b.endSide] }

// gather sets each of the block's sides to σ times its entry of v.
func (b *block) gather(sides, v []float64) []float64 {
	gather(sides, b.lower, 1, v)
	gather(sides[len(b.lower):], b.upper, -1, v)
	return sides
}

// scatter adds factor·σ times each of the block's sides to its entry of v.
func (b *block) scatter(v []float64, factor float64, sides []float64) {
	scatter(v, b.lower, factor, sides)
	scatter(v, b.upper, -factor, sides[len(b.lower):])
}

func gather(into []float64, at []int32, factor float64, v []float64) {
	if into = into[:len(at)]; areAdjacent(at) {
		vector.SetScaled(into, factor, v[at[0]:][:len(at)])
		return
	}
	for k, j := range at {
		into[k] = factor * v[j]
	}
}

func scatter(v []float64, at []int32, factor float64, from []float64) {
	if from = from[:len(at)]; areAdjacent(at) {
		vector.AddScaled(v[at[0]:], factor, from)
		return
	}
	for k, j := range at {
		v[j] += factor * from[k]
	}
}

func areAdjacent(at []int32) bool { return len(at) > 0 && int(at[len(at)-1]-at[0]) == len(at)-1 }

const (
	blockSize = 1024
	// parallelBlocks is the number of blocks from which a sweep repays a second thread.
	parallelBlocks = 4
)

// sweeper runs the methods of a T over all blocks, without allocating.
type sweeper[T any] struct {
	*form
	owner *T
	phase func(*T, *block)
	job   pool.Job
}

func (s *sweeper[T]) attach(f *form, owner *T) {
	s.form, s.owner = f, owner
	s.job = func(task, thread int) { s.run(&s.blocks[s.schedule[task]], thread) }
}

func (s *sweeper[T]) run(b *block, thread int) {
	b.scratch = s.scratch[thread][:b.endSide-b.firstSide]
	s.phase(s.owner, b)
}

func (s *sweeper[T]) sweep(phase func(*T, *block)) {
	if s.phase = phase; len(s.blocks) >= parallelBlocks {
		s.threads.Spread(len(s.blocks), s.job)
		return
	}
	for i := range s.blocks {
		s.run(&s.blocks[i], 0)
	}
}

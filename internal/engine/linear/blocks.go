package linear

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/machine/pool"
)

// block is some adjacent entries of x, or of s, with their sides. The engine's
// vector work goes block by block: a block stays in cache through a phase, and
// blocks are what the threads share. Sums are taken per block and then in order,
// so the bits do not depend on the threads.
type block struct {
	from, to           int // in v
	firstRow, endRow   int // empty for a block of x
	firstSide, endSide int
	at, fixed, free    []int32

	// What the last phase of each kind found.
	totals         totals
	reach          reach
	worstError     float64
	primalBlockers []blocker
	dualBlockers   []blocker
}

func (b *block) isRows() bool                    { return b.endRow > b.firstRow }
func (b *block) variables(v []float64) []float64 { return v[b.from:b.to] }
func (b *block) rows(v []float64) []float64      { return v[b.firstRow:b.endRow] }
func (b *block) sides(v []float64) []float64     { return v[b.firstSide:][:len(b.at)] }

const (
	blockSize = 1024
	// parallelBlocks is the number of blocks from which a sweep repays a second thread.
	parallelBlocks = 4
)

func (f *form) cutBlocks() {
	f.blocks = f.blocks[:0]
	within := func(list []int32, b *block) (from, to int) {
		from, _ = slices.BinarySearch(list, int32(b.from))
		to, _ = slices.BinarySearch(list, int32(b.to))
		return from, to
	}
	for from := 0; from < f.n+f.m; {
		b := block{from: from, to: min(from+blockSize, f.n)}
		if from >= f.n {
			// Rows can be long, and then a few make a block.
			b.firstRow = from - f.n
			end, _ := slices.BinarySearch(f.byRows.Start, f.byRows.Start[b.firstRow]+16*blockSize)
			b.endRow = min(b.firstRow+blockSize, end, f.m)
			b.to = f.n + b.endRow
		}
		b.firstSide, b.endSide = within(f.at, &b)
		firstFixed, endFixed := within(f.fixed, &b)
		firstFree, endFree := within(f.free, &b)
		b.at, b.fixed, b.free = f.at[b.firstSide:b.endSide], f.fixed[firstFixed:endFixed], f.free[firstFree:endFree]
		f.blocks, from = append(f.blocks, b), b.to
	}
}

// sweeper runs the methods of a T over all blocks, without allocating.
type sweeper[T any] struct {
	*form
	owner *T
	phase func(*T, *block)
	job   pool.Job
}

func (s *sweeper[T]) attach(f *form, owner *T) {
	s.form, s.owner = f, owner
	s.job = func(index, _ int) { s.phase(s.owner, &s.blocks[index]) }
}

func (s *sweeper[T]) sweep(phase func(*T, *block)) {
	if len(s.blocks) < parallelBlocks {
		for i := range s.blocks {
			phase(s.owner, &s.blocks[i])
		}
		return
	}
	s.phase = phase
	s.threads.Run(len(s.blocks), s.job)
}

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

// phase is the work of a sweep on one block.
type phase func(*Engine, *block)

// sweeps runs phases over all blocks.
type sweeps struct {
	blocks  []block
	threads *pool.Pool
	current phase
	job     pool.Job
}

const (
	blockSize = 1024
	// parallelBlocks is the number of blocks from which a sweep repays a second thread.
	parallelBlocks = 4
)

func (e *Engine) cutBlocks() {
	e.blocks = e.blocks[:0]
	within := func(list []int32, b *block) (from, to int) {
		from, _ = slices.BinarySearch(list, int32(b.from))
		to, _ = slices.BinarySearch(list, int32(b.to))
		return from, to
	}
	for from := 0; from < e.n+e.m; {
		b := block{from: from, to: min(from+blockSize, e.n)}
		if from >= e.n {
			// Rows can be long, and then a few make a block.
			b.firstRow = from - e.n
			end, _ := slices.BinarySearch(e.byRows.Start, e.byRows.Start[b.firstRow]+16*blockSize)
			b.endRow = min(b.firstRow+blockSize, end, e.m)
			b.to = e.n + b.endRow
		}
		b.firstSide, b.endSide = within(e.at, &b)
		firstFixed, endFixed := within(e.fixed, &b)
		firstFree, endFree := within(e.free, &b)
		b.at, b.fixed, b.free = e.at[b.firstSide:b.endSide], e.fixed[firstFixed:endFixed], e.free[firstFree:endFree]
		e.blocks, from = append(e.blocks, b), b.to
	}
}

func (e *Engine) sweep(p phase) {
	if len(e.blocks) < parallelBlocks {
		for i := range e.blocks {
			p(e, &e.blocks[i])
		}
		return
	}
	e.current = p
	e.threads.Run(len(e.blocks), e.job)
}

func (e *Engine) runPhase(index, _ int) { e.current(e, &e.blocks[index]) }

package ldl

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/machine/pool"
)

// solver divides the triangular solves among threads. Subtrees are dealt to a
// fixed number of parts, each with its own sums for the trunk, so that the bits
// do not depend on the number of threads. Tall panels of the trunk are shared.
type solver struct {
	parts []part
	trunk []span
	own   [dense.MaxWidth]float64 // the entries of x for the trunk's current panel

	forwardPart, backwardPart, forwardShare, backwardShare pool.Job

	// The call in progress.
	x       []float64
	current *panel
	shares  int
}

type part struct {
	subtrees []span
	cost     float64
	x        []float64
	own      [dense.MaxWidth]float64
}

const (
	solveParts = 4
	// Costs are in stored entries.
	costOfPanel, parallelSolve, sharedPanel = 16, 40_000, 12_000
)

func (f *Factor) planSolves() {
	f.trunk = []span{{to: int32(len(f.panels))}}
	f.forwardShare, f.backwardShare = f.scatterShare, f.gatherShare
	total := float64(f.stored + costOfPanel*len(f.panels))
	if total < parallelSolve {
		return
	}
	cost := make([]float64, len(f.panels))
	for i, p := range f.panels {
		cost[i] = costOfPanel + float64(p.height)*float64(p.stride+2)
	}
	var subtrees []span
	subtrees, f.trunk = f.splitTree(cost, total/solveParts, total)
	f.parts = make([]part, solveParts)
	for _, s := range subtrees {
		lightest := &f.parts[0]
		for i := range f.parts {
			if f.parts[i].cost < lightest.cost {
				lightest = &f.parts[i]
			}
		}
		lightest.subtrees, lightest.cost = append(lightest.subtrees, s), lightest.cost+s.cost
	}
	for i := range f.parts {
		f.parts[i].x = make([]float64, f.n)
		slices.SortFunc(f.parts[i].subtrees, func(s, t span) int { return int(s.from - t.from) })
	}
	f.forwardPart, f.backwardPart = f.forwardSubtrees, f.backwardSubtrees
}

// Solve overwrites x, which is in the order of elimination, with (LDLᵀ)⁻¹x.
func (f *Factor) Solve(x []float64) {
	if f.n == 0 {
		return
	}
	f.x = x[:f.n]
	if f.parts != nil {
		f.threads.Run(len(f.parts), f.forwardPart)
		f.collectParts()
	}
	for _, s := range f.trunk {
		f.forward(x, s, &f.own)
	}
	for _, s := range slices.Backward(f.trunk) {
		f.backward(x, s, &f.own)
	}
	if f.parts != nil {
		f.threads.Run(len(f.parts), f.backwardPart)
	}
}

// columnsOf returns the range of columns in a span.
func (f *Factor) columnsOf(s span) (from, to int32) {
	last := &f.panels[s.to-1]
	return f.panels[s.from].first, last.first + last.width
}

func (f *Factor) forwardSubtrees(index, _ int) {
	p := &f.parts[index]
	for _, s := range p.subtrees {
		from, to := f.columnsOf(s)
		copy(p.x[from:to], f.x[from:to])
		f.forward(p.x, s, &p.own)
		copy(f.x[from:to], p.x[from:to])
	}
}

func (f *Factor) collectParts() {
	for _, s := range f.trunk {
		from, to := f.columnsOf(s)
		for i := range f.parts {
			sums := f.parts[i].x[from:to]
			for k, sum := range sums {
				f.x[int(from)+k] += sum
			}
			clear(sums)
		}
	}
}

func (f *Factor) backwardSubtrees(index, _ int) {
	p := &f.parts[index]
	for _, s := range slices.Backward(p.subtrees) {
		f.backward(f.x, s, &p.own)
	}
}

// forward solves with the span's columns of L.
func (f *Factor) forward(x []float64, s span, own *[dense.MaxWidth]float64) {
	for i := s.from; i < s.to; i++ {
		p := &f.panels[i]
		rows := f.rowsOf(p)[p.width:]
		if p.width == 1 {
			known, l := x[p.first], f.values[p.values+1:][:len(rows)]
			for k, row := range rows {
				x[row] -= known * l[k]
			}
			continue
		}
		block, v := f.block(p), own[:p.stride]
		clear(v[copy(v, x[p.first:p.first+p.width]):])
		block.Forward(v)
		copy(x[p.first:], v[:p.width])
		if f.share(p, own) {
			f.threads.Run(f.shares, f.forwardShare)
		} else {
			dense.ScatterProducts(x, rows, block.From(block.Width, 0), v)
		}
	}
}

// backward solves with the span's rows of DLᵀ.
func (f *Factor) backward(x []float64, s span, own *[dense.MaxWidth]float64) {
	for i := s.to - 1; i >= s.from; i-- {
		p := &f.panels[i]
		rows := f.rowsOf(p)[p.width:]
		if p.width == 1 {
			sum, l := x[p.first]*f.inverseD[p.first], f.values[p.values+1:][:len(rows)]
			for k, row := range rows {
				sum -= x[row] * l[k]
			}
			x[p.first] = sum
			continue
		}
		block, v := f.block(p), own[:p.stride]
		for k, inverse := range f.inverseD[p.first : p.first+p.width] {
			v[k] = x[int(p.first)+k] * inverse
		}
		if f.share(p, own) {
			f.threads.Run(f.shares, f.backwardShare)
		} else {
			dense.GatherProducts(x, rows, block.From(block.Width, 0), v)
		}
		block.Backward(v)
		copy(x[p.first:], v[:p.width])
	}
}

// share reports whether p is a panel of the trunk that is worth several threads,
// and if so makes it the current one.
func (f *Factor) share(p *panel, own *[dense.MaxWidth]float64) bool {
	size := int(p.height-p.width) * int(p.stride)
	if size < sharedPanel || own != &f.own || f.parts == nil || f.threads.Threads() == 1 {
		return false
	}
	f.current, f.shares = p, min(f.threads.Threads(), 2*size/sharedPanel)
	return true
}

// scatterShare takes some of the current panel's rows.
func (f *Factor) scatterShare(share, _ int) {
	p := f.current
	below := int(p.height - p.width)
	from, to := int(p.width)+below*share/f.shares, int(p.width)+below*(share+1)/f.shares
	dense.ScatterProducts(f.x, f.rowsOf(p)[from:to], f.block(p).From(from, 0), f.own[:p.stride])
}

// gatherShare takes some of the current panel's columns.
func (f *Factor) gatherShare(share, _ int) {
	p := f.current
	groups := int(p.stride) / dense.Group
	from, to := groups*share/f.shares*dense.Group, groups*(share+1)/f.shares*dense.Group
	var local [dense.MaxWidth]float64 // neighbours in f.own would share a cache line
	v := local[:copy(local[:], f.own[from:to])]
	dense.GatherProducts(f.x, f.rowsOf(p)[p.width:], f.block(p).From(int(p.width), from), v)
	copy(f.own[from:], v)
}

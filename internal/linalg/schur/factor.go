package schur

import (
	"context"
	"errors"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Factor has the methods of ldl.Factor, for a matrix in the plan's order.
type Factor struct {
	blocks []*block
	border int         // its place in the order
	corner core.Matrix // C, from its diagonal down
	signs  []float64   // of the border

	complement [][]vector.Strip // S, in strips of columns from their diagonal down
	dense      *ldl.Factor      // of S
	iterative  iterative

	threads    *pool.Pool
	workspaces []workspace
	phase      func(f *Factor, task int, w *workspace)
	job        pool.Job

	// The call in progress.
	ctx    context.Context
	source ldl.Source
	x      []float64
}

type workspace struct {
	column   []float64
	x, spare []vector.Strip
}

// NewFactor allocates a factor whose k-th pivot has the sign of signs[k]. Conjugate gradients
// stand in for the factor of S while they take at most the given steps between factorisations.
func (p *Plan) NewFactor(ctx context.Context, signs []float64, steps int, threads *pool.Pool) (f *Factor, err error) {
	n := len(p.Order)
	f = &Factor{blocks: make([]*block, len(p.blocks)), border: n - p.Border, signs: signs[n-p.Border:], threads: threads}
	f.job = func(task, thread int) { f.phase(f, task, &f.workspaces[thread]) }
	position, firsts, largest := p.Position(), make([]int, len(p.blocks)+1), 0
	for k, b := range p.blocks {
		firsts[k+1], largest = firsts[k]+len(b.elimination.Order), max(largest, len(b.elimination.Order))
	}
	failures := make([]error, len(p.blocks))
	threads.Spread(len(p.blocks), func(k, _ int) {
		f.blocks[k], failures[k] = newBlock(ctx, p, p.blocks[k], firsts[k], position, signs)
	})
	if errors.Join(failures...) != nil {
		return nil, ctx.Err()
	}
	f.corner = *core.NewMatrix(p.Border, 0)
	for k, v := range p.Order[f.border:] {
		f.corner.Append(int32(k), 0)
		for _, u := range p.graph.Index[p.graph.Start[v]:p.graph.Start[v+1]] {
			if i := position[u] - int32(f.border); int(i) > k {
				f.corner.Append(i, 0)
			}
		}
		f.corner.EndColumn()
	}
	for top := 0; top < p.Border; top += strip {
		f.complement = append(f.complement, make([]vector.Strip, p.Border-top))
	}
	for range threads.Threads() {
		f.workspaces = append(f.workspaces, workspace{make([]float64, n), make([]vector.Strip, largest), make([]vector.Strip, largest)})
	}
	f.iterative.prepare(f.signs, steps)
	f.dense, err = ldl.AnalyseDense(p.Border).NewFactor(ctx, f.signs, threads)
	return f, err
}

// Position returns each vertex's place in the order.
func (p *Plan) Position() []int32 {
	position := make([]int32, len(p.Order))
	for k, v := range p.Order {
		position[v] = int32(k)
	}
	return position
}

func (f *Factor) spread(tasks int, phase func(*Factor, int, *workspace)) {
	f.phase = phase
	f.threads.Spread(tasks, f.job)
}

// Compute factors the matrix of source. Its only error is the context's.
func (f *Factor) Compute(ctx context.Context, source ldl.Source) error {
	f.ctx, f.source = ctx, source
	f.spread(len(f.blocks), func(f *Factor, k int, w *workspace) { f.blocks[k].compute(f.ctx, f.source, w.column) })
	column := f.workspaces[0].column
	for k := range f.corner.Columns {
		source.AddColumn(f.border+k, column)
		rows, values := f.corner.Column(k)
		for at, i := range rows {
			values[at], column[f.border+int(i)] = column[f.border+int(i)], 0
		}
	}
	if f.iterative.begin(); !f.iterative.inUse {
		f.factorComplement()
	}
	return ctx.Err()
}

func (f *Factor) factorComplement() {
	f.spread(len(f.blocks), func(f *Factor, k int, _ *workspace) { f.blocks[k].strips.Load() })
	f.spread(len(f.complement), func(f *Factor, k int, w *workspace) {
		clear(f.complement[k])
		for _, b := range f.blocks {
			if f.ctx.Err() == nil {
				b.subtractFrom(f.complement[k], int32(k*strip), w.x, w.spare)
			}
		}
	})
	_ = f.dense.Compute(f.ctx, (*complement)(f)) // the callers ask the context
}

// complement is S as an ldl.Source.
type complement Factor

func (s *complement) AddColumn(k int, column []float64) {
	for i, rows := k, s.complement[k/strip][k%strip:]; i < s.corner.Rows; i++ {
		column[i] += rows[i-k][k%strip]
	}
	// The factorisation cannot see what has cancelled in this pivot.
	column[k] += s.signs[k] * dense.Cushion * math.Abs(column[k])
	rows, values := s.corner.Column(k)
	for at, i := range rows {
		column[i] += values[at]
	}
}

// Solve overwrites x with the solution for it.
func (f *Factor) Solve(x []float64) {
	f.x = x
	f.spread(len(f.blocks), func(f *Factor, k int, _ *workspace) { f.blocks[k].reduce(f.x[f.blocks[k].first:]) })
	border := x[f.border:]
	if f.subtractBlocks(border); f.iterative.inUse && !f.iterative.solve(f, border) {
		f.factorComplement()
	}
	if !f.iterative.inUse {
		f.dense.Solve(border)
	}
	f.x = x
	f.spread(len(f.blocks), func(f *Factor, k int, _ *workspace) {
		b := f.blocks[k]
		b.expand(f.x[b.first:][:b.size], f.x[f.border:])
	})
}

// subtractBlocks takes from r what each block has left for the border, in order.
func (f *Factor) subtractBlocks(r []float64) {
	for _, b := range f.blocks {
		if len(b.touched) == len(r) {
			vector.AddScaled(r, -1, b.ofBorder)
			continue
		}
		for j, vertex := range b.touched {
			r[vertex] -= b.ofBorder[j]
		}
	}
}

// multiply sets product = S·x, without S.
func (f *Factor) multiply(product, x []float64) {
	f.x = x
	f.spread(len(f.blocks), func(f *Factor, k int, _ *workspace) {
		b := f.blocks[k]
		b.multiply(f.x)
		b.reduce(b.solved)
	})
	f.corner.Products(product, 0, x)
	for k, known := range x {
		rows, values := f.corner.Column(k)
		for at := 1; at < len(rows); at++ {
			product[rows[at]] += values[at] * known
		}
	}
	f.subtractBlocks(product)
}

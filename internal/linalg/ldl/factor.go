package ldl

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Source gives the matrix to factor, in the order of elimination. It is called
// from several threads, so a matrix that is a product is assembled in parallel.
type Source interface {
	// AddColumn adds column k, from the diagonal down, to the dense vector column.
	AddColumn(k int, column []float64)
}

// Factor is LDLᵀ of a quasi-definite matrix, without pivoting. A pivot of
// the wrong sign is replaced, which refinement has to repair.
type Factor struct {
	*Analysis
	values   []float64
	thin     vector.Lines // the panels of width one
	d        []float64
	inverseD []float64

	updateStart []int
	updates     []update

	threads    *pool.Pool
	workspaces []workspace
	partials   []partial
	tasks      []task
	subtrees   int     // the first tasks, which wait for no other
	taskOf     []int32 // by panel
	runTask    pool.Job

	// The call in progress.
	ctx    context.Context
	source Source
	given  givenValues

	solver
}

// workspace belongs to one thread.
type workspace struct {
	pivots  dense.Pivots
	column  []float64 // dense, and all zero between uses
	awaited int32     // the last task that the present one has waited for
	blockWorkspace
}

// Bytes predicts the memory of an analysis and a factor in the order of e.
func Bytes(e *order.Elimination) int64 {
	const perNonzero, perColumn = 10, 160 // a value, with its share of padding and indices
	return perNonzero*e.Nonzeros + perColumn*int64(len(e.Order))
}

// NewFactor allocates a factor whose k-th pivot has the sign of signs[k], ±1.
func (a *Analysis) NewFactor(ctx context.Context, signs []float64, threads *pool.Pool) (*Factor, error) {
	f := &Factor{Analysis: a, threads: threads, d: make([]float64, a.n), inverseD: make([]float64, a.n)}
	var err error
	if f.updateStart, f.updates, err = a.listUpdates(ctx); err != nil {
		return nil, err
	}
	f.values = memory.Floats(a.stored)
	f.thin = vector.Lines{Start: a.thinStart, Index: a.thinRows, Value: f.values}
	f.tasks, f.subtrees = f.planFactorisation(threads.Threads())
	f.taskOf, f.runTask = make([]int32, len(a.panels)), f.factorTask
	for task, s := range f.tasks {
		for i := s.from; i < s.to; i++ {
			f.taskOf[i] = int32(task)
		}
	}
	f.workspaces = make([]workspace, 1)
	if len(f.tasks) > 1 {
		f.workspaces = make([]workspace, threads.Threads())
	}
	pivots := dense.Pivots{Sign: signs, Size: make([]float64, a.n), D: f.d}
	for i := range f.workspaces {
		f.workspaces[i] = workspace{pivots: pivots, column: make([]float64, a.n), blockWorkspace: a.newBlockWorkspace()}
	}
	f.prepareSolves()
	return f, nil
}

func (f *Factor) updatesOf(panel int) []update {
	return f.updates[f.updateStart[panel]:f.updateStart[panel+1]]
}

// Compute factors the matrix of source. Its only error is the context's.
func (f *Factor) Compute(ctx context.Context, source Source) error {
	f.ctx, f.source = ctx, source
	for i := range f.workspaces {
		f.workspaces[i].pivots.Replaced = 0
	}
	f.threads.Run(len(f.tasks), f.runTask)
	f.ctx, f.source = nil, nil
	return ctx.Err()
}

// ComputeValues factors the matrix that was given to Analyse, with these values.
func (f *Factor) ComputeValues(ctx context.Context, values []float64) error {
	f.given = givenValues{f.Analysis, values}
	return f.Compute(ctx, &f.given)
}

type givenValues struct {
	*Analysis
	values []float64
}

func (g *givenValues) AddColumn(k int, column []float64) {
	for at := g.lower.Start[k]; at < g.lower.Start[k+1]; at++ {
		column[g.lower.Index[at]] += g.values[g.origin[at]]
	}
}

// Pivots returns D.
func (f *Factor) Pivots() []float64 { return f.d }

// Replaced returns the number of pivots that the last factorisation replaced.
func (f *Factor) Replaced() int {
	count := 0
	for i := range f.workspaces {
		count += f.workspaces[i].pivots.Replaced
	}
	return count
}

// FirstReplacedDirection returns v = L⁻ᵀeₖ for the first pivot k that was replaced.
// vᵀAv is that pivot's true value. The factor is of no use afterwards.
func (f *Factor) FirstReplacedDirection() []float64 {
	first := f.n - 1
	for i := range f.workspaces {
		if pivots := &f.workspaces[i].pivots; pivots.Replaced > 0 {
			first = min(first, pivots.FirstReplaced)
		}
	}
	// Later columns may have overflowed, and are no part of v.
	last := f.panelOf[first]
	p, v := &f.panels[last], make([]float64, f.n)
	clear(f.block(p).From(first-int(p.first)+1, 0).Data)
	clear(f.inverseD[first:])
	v[first], f.inverseD[first] = 1, 1
	f.backward(v, span{to: last + 1}, &f.own)
	return v
}

func (f *Factor) factorTask(task, thread int) {
	if f.ctx.Err() != nil {
		return
	}
	w := &f.workspaces[thread]
	w.awaited = int32(task)
	if s := f.tasks[task].partial; s != nil {
		f.placeRows(w, &f.panels[s.panel])
		f.sumPartial(w, task, s)
	}
	for i := int(f.tasks[task].from); i < int(f.tasks[task].to); i++ {
		if f.panels[i].width == 1 {
			f.factorColumn(w, task, i)
		} else {
			f.factorBlock(w, task, i)
		}
	}
}

// await returns when the given panel, which a task of the trunk needs, is final.
func (f *Factor) await(w *workspace, task int, panel int32) {
	if other := f.taskOf[panel]; other != w.awaited && int(other) != task {
		f.threads.Await(int(other))
		w.awaited = other
	}
}

// factorColumn computes a panel of width one: lⱼ = (aⱼ − Σₖ lₖ·dₖ·lⱼₖ)/dⱼ.
func (f *Factor) factorColumn(w *workspace, task, index int) {
	p, column := &f.panels[index], w.column
	j := int(p.first)
	f.source.AddColumn(j, column)
	size := math.Abs(column[j])
	for _, u := range f.updatesOf(index) {
		if task >= f.subtrees {
			f.await(w, task, u.source)
		}
		source := &f.panels[u.source]
		rows := f.rows[source.rows+int(u.at) : source.rows+int(source.height)]
		if source.width == 1 {
			l := f.values[source.values+int(u.at):][:len(rows)]
			weight := l[0] * f.d[source.first]
			size += math.Abs(weight * l[0])
			for k, i := range rows {
				column[i] -= weight * l[k]
			}
			continue
		}
		l, weights := f.block(source).From(int(u.at), 0), w.packed[:source.stride]
		clear(weights[source.width:])
		for k, d := range f.d[source.first : source.first+source.width] {
			weights[k] = l.Data[k] * d
			size += math.Abs(weights[k] * l.Data[k])
		}
		dense.ScatterProducts(column, rows, l, weights)
	}
	w.pivots.Size[j] = size
	inverse := w.pivots.Choose(j, column[j])
	f.inverseD[j] = inverse
	rows := f.rowsOf(p)[1:]
	l := f.values[p.values+1:][:len(rows)]
	column[j] = 0
	for k, i := range rows {
		l[k], column[i] = dense.Flush(column[i]*inverse), 0
	}
}

func (f *Factor) block(p *panel) dense.Panel {
	values := f.values[p.values : p.values+int(p.height)*int(p.stride)]
	return dense.Panel{Block: dense.Block{Data: values, Stride: int(p.stride)}, Height: int(p.height), Width: int(p.width)}
}

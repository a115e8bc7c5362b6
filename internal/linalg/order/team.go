package order

import (
	"context"

	"github.com/dikin-solver/dikin/internal/machine/pool"
)

// team runs the steps of the dearer methods on a few workers. Any number of
// goroutines may wait for one, but only a goroutine that holds one computes.
// Once the context has ended steps do nothing, and eliminate reports that.
type team struct {
	ctx      context.Context
	original *Graph
	kernel   kernel
	graph    *compressed  // of the kernel
	workers  chan *worker // nil stands for one not yet made
}

func newTeam(ctx context.Context, g *Graph, k kernel, threads int) (*team, error) {
	w := watch{ctx: ctx}
	t := &team{ctx: ctx, original: g, kernel: k, graph: compress(k.Graph, &w), workers: make(chan *worker, max(threads, 1))}
	for range cap(t.workers) {
		t.workers <- nil
	}
	return t, w.err
}

func (t *team) each(n int, f func(int)) { pool.Each(t.ctx, cap(t.workers), n, f) }

// step runs f when a worker is free.
func (t *team) step(f func(*worker)) {
	w := <-t.workers
	if t.ctx.Err() == nil {
		if w == nil {
			w = newWorker(t.ctx, t.graph)
		}
		f(w)
	}
	t.workers <- w
}

func (t *team) whole() *piece {
	return &piece{vertices: identity(t.graph.size()), edges: len(t.graph.Index)}
}

// order orders the whole graph greedily.
func (t *team) order(s score) (o ordering) {
	t.step(func(w *worker) {
		w.greedy.run(task{Graph: &t.graph.Graph, inner: t.graph.size(), weight: t.graph.weight}, s)
		o = ordering{last: w.greedy.order, cost: w.greedy.cost, effort: w.greedy.effort}
		w.greedy.order = nil
	})
	return o
}

func (t *team) eliminate(method Method, o ordering) (*Elimination, error) {
	if err := t.ctx.Err(); err != nil {
		return nil, err
	}
	e, err := Eliminate(t.ctx, t.original, t.kernel.expand(t.graph.expand(o.appendTo(nil))))
	if err != nil {
		return nil, err
	}
	e.Method = method
	return e, nil
}

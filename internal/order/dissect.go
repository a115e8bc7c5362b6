package order

import (
	"context"
	"slices"
	"sync"
)

// piece is a part of the graph that separators have cut off. The cost of its
// columns depends on its own order alone, so each piece can keep the best of
// several: greedy, dissected, or something between.
type piece struct {
	vertices []int32
	edges    int
	halo     []int32   // holds every vertex outside that is adjacent
	cliques  [][]int32 // what its elimination leaves: the boundary of each component
	crumbs   bool      // made of small components
	split    *split    // nil if it was not cut
	best     ordering
}

// split is a separator with the pieces that it leaves.
type split struct {
	separator []int32
	pieces    []*piece
	ordering
}

// ordering is the best orders of some pieces, followed by the other vertices.
type ordering struct {
	first []*piece
	last  []int32
	cost  float64
}

func (o *ordering) appendTo(order []int32) []int32 {
	for _, p := range o.first {
		order = p.best.appendTo(order)
	}
	return append(order, o.last...)
}

// dissector runs the steps of a dissection on a few workers.
type dissector struct {
	ctx     context.Context
	graph   *compressed
	workers chan *worker // nil stands for one not yet made
	serial  bool
	effort  float64
}

var (
	cutPerEdge, cutPerVertex = 100.0, 1000.0
	repay                    = 4.0
	tryRepay                 = 60.0
	mostCuts                 = 2
	hopeless                 = 1.5
	shares                   = []float64{0.3, 0.4, 0.15}
	leafScores               = []score{5, 0, 7, 1, 13}
	scoreRepay               = 50.0
	multi                    = 99
)

func dissect(ctx context.Context, g *Graph, threads int) (*Elimination, error) {
	w := watch{ctx: ctx}
	c := compress(g, &w)
	if w.err != nil {
		return nil, w.err
	}
	d := dissector{ctx: ctx, graph: c, workers: make(chan *worker, max(threads, 1)), serial: threads < 2}
	for range cap(d.workers) {
		d.workers <- nil
	}
	root := &piece{vertices: identity(c.size()), edges: len(c.Index)}
	d.orderWhole(root)
	d.improve(root, 0)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	e, err := Eliminate(ctx, g, c.expand(root.best.appendTo(nil)))
	if err == nil {
		e.Method = Dissection
	}
	return e, err
}

// each calls f for 0 to n−1, side by side if there are threads for that.
func (d *dissector) each(n int, f func(int)) {
	var group sync.WaitGroup
	for i := range n {
		if d.serial || i == n-1 {
			f(i)
		} else {
			group.Go(func() { f(i) })
		}
	}
	group.Wait()
}

// step runs f when a worker is free, unless the context has ended.
func (d *dissector) step(f func(*worker)) {
	w := <-d.workers
	if d.ctx.Err() == nil {
		if w == nil {
			w = newWorker(d.ctx, d.graph)
		}
		f(w)
	}
	d.workers <- w
}

func (p *piece) price() float64 {
	return cutPerEdge*float64(p.edges) + cutPerVertex*float64(len(p.vertices))
}

func (d *dissector) orderWhole(p *piece) {
	d.step(func(w *worker) { p.best = w.orderAbove(p, p.vertices, nil, leafScores[0]) })
	for k, s := range leafScores[1:] {
		if p.best.cost < scoreRepay*float64(k+1)*p.price() {
			break
		}
		d.step(func(w *worker) {
			if o := w.orderAbove(p, p.vertices, nil, s); o.cost < p.best.cost {
				p.best = o
			}
		})
	}
}

func (d *dissector) improve(p *piece, depth int) {
	if p.crumbs || len(p.vertices) < 2*crumbSize || p.best.cost < repay*p.price() {
		return
	}
	splits := make([]*split, min(1+int(p.best.cost/(tryRepay*p.price())), mostCuts))
	d.each(len(splits), func(i int) { splits[i] = d.cut(p, uint64(i), shares[i%len(shares)]) })
	for _, s := range splits {
		if s != nil && (p.split == nil || s.cost < p.split.cost) {
			p.split = s
		}
	}
	if p.split == nil || p.split.cost > hopeless*p.best.cost {
		p.split = nil
		return
	}
	pieces := p.split.pieces
	d.each(len(pieces), func(i int) { d.improve(pieces[i], depth+1) })
	d.step(func(w *worker) { w.multisect(p) })
}

func (d *dissector) cut(p *piece, seed uint64, share float64) (s *split) {
	d.step(func(w *worker) { s = w.cut(p, seed, share) })
	if s == nil || len(s.pieces) == 0 {
		return nil
	}
	for _, q := range s.pieces {
		if !q.crumbs && len(q.vertices) > len(p.vertices)*19/20 {
			return nil
		}
	}
	d.each(len(s.pieces), func(i int) { d.orderWhole(s.pieces[i]) })
	d.step(func(w *worker) { s.ordering = w.orderAfter(p, s.pieces, s.separator) })
	return s
}

// orderAfter orders p with some of its pieces first, and the rest greedily.
func (w *worker) orderAfter(p *piece, first []*piece, rest []int32) ordering {
	var cliques [][]int32
	for _, q := range first {
		cliques = append(cliques, q.cliques...)
	}
	o := w.orderAbove(p, rest, cliques, leafScores[0])
	o.first = first
	for _, q := range first {
		o.cost += q.best.cost
	}
	return o
}

// multisect orders the top one, two, three… levels of p's separators together
// and greedily (Ashcraft and Liu 1998), and keeps the best. On a long thin
// graph that sweeps from end to end, which is cheaper than halving.
func (w *worker) multisect(p *piece) {
	pieces, rest := p.split.pieces, slices.Clone(p.split.separator)
	for k, deeper := 0, true; deeper && !w.failed() && k < multi; k++ {
		if o := w.orderAfter(p, pieces, rest); o.cost < p.best.cost {
			p.best = o
		}
		var next []*piece
		deeper = false
		for _, q := range pieces {
			if q.split == nil {
				next = append(next, q)
				continue
			}
			next, rest = append(next, q.split.pieces...), append(rest, q.split.separator...)
			deeper = true
		}
		pieces = next
	}
}

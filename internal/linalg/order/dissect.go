package order

import "slices"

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
	cost      float64 // with each piece ordered greedily
}

// ordering is the best orders of some pieces, followed by the other vertices.
type ordering struct {
	first  []*piece
	last   []int32
	cost   float64
	effort float64 // the time that ordering last took
}

func (o *ordering) appendTo(order []int32) []int32 {
	for _, p := range o.first {
		order = p.best.appendTo(order)
	}
	return append(order, o.last...)
}

// strategies are tried in this order, as many as a piece's cost repays.
var strategies = []strategy{
	{share: 0.25}, {share: 0.25, byEdges: true}, {share: 0.15},
	{share: 0.35}, {share: 0.15, byEdges: true}, {share: 0.1},
}

// dissect cuts p and its pieces for as long as that is likely to repay, and
// keeps in p.best any order that is cheaper. The stake is the cost of a greedy
// order of p, as a multiple of the price of one cut.
func (t *team) dissect(p *piece, stake float64) {
	// Two at a time, since a good cut lowers the stake.
	var best *split
	for tried, left := 0, stake; tried <= int(left/stakePerCut) && tried < len(strategies); {
		splits := make([]*split, min(2, 1+int(left/stakePerCut)-tried))
		t.each(len(splits), func(i int) { splits[i] = t.cut(p, uint64(tried+i), strategies[tried+i]) })
		for _, s := range splits {
			if s != nil && (best == nil || s.cost < best.cost) {
				best, left = s, stake*min(1, s.cost/p.best.cost)
			}
		}
		tried += 2
	}
	// One cut often costs more than none, and gains only further down.
	if best == nil || best.cost > (1+stake/stakePerSetback)*p.best.cost {
		return
	}
	p.split = best
	t.each(len(best.pieces), func(i int) {
		q := best.pieces[i]
		if stake := q.best.cost / cutPrice(len(q.vertices), q.edges, q.best.effort); stake > stakeToCut && !q.crumbs {
			t.dissect(q, stake)
		}
	})
	t.step(func(w *worker) { w.multisect(p) })
}

// cut splits p and orders the pieces greedily. It returns nil if no separator
// takes off a twentieth of p, which bounds the depth of the dissection.
func (t *team) cut(p *piece, seed uint64, how strategy) (s *split) {
	t.step(func(w *worker) { s = w.cut(p, seed, how) })
	if s == nil || slices.ContainsFunc(s.pieces, func(q *piece) bool {
		return !q.crumbs && len(q.vertices) > len(p.vertices)*19/20
	}) {
		return nil
	}
	t.each(len(s.pieces), func(i int) {
		q := s.pieces[i]
		t.step(func(w *worker) { q.best = w.orderAbove(q, q.vertices, nil, leastFill) })
	})
	t.step(func(w *worker) { s.cost = w.orderAfter(p, s.pieces, s.separator).cost })
	return s
}

// orderAfter orders p with some of its pieces first, and the rest greedily.
func (w *worker) orderAfter(p *piece, first []*piece, rest []int32) ordering {
	var cliques [][]int32
	for _, q := range first {
		cliques = append(cliques, q.cliques...)
	}
	o := w.orderAbove(p, rest, cliques, leastFill)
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
	for deeper := true; deeper && !w.failed(); {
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

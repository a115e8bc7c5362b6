package order

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// worker has the storage for one step of a dissection at a time. What a step
// returns depends on its arguments alone.
type worker struct {
	graph    *compressed
	greedy   greedy
	bisector bisector

	local   []int32 // by vertex of graph, its number in the subgraph at hand, or none
	numbers []int32 // the inverse of local
	sub     Graph
	weight  []int32
	reached []int32
	seenBy  []int32
}

func newWorker(ctx context.Context, g *compressed) *worker {
	w := &worker{graph: g, local: vector.Filled[int32](g.size(), none)}
	w.greedy.ctx = ctx
	w.bisector.watch = &w.greedy.watch
	return w
}

func (w *worker) stopped(steps int) bool { return w.greedy.stopped(steps) }

func (w *worker) failed() bool { return w.greedy.err != nil }

// number adds vertices to the subgraph at hand.
func (w *worker) number(vertices []int32) {
	for _, v := range vertices {
		w.local[v] = int32(len(w.numbers))
		w.numbers = append(w.numbers, v)
	}
}

// forget empties the subgraph at hand.
func (w *worker) forget() {
	for _, v := range w.numbers {
		w.local[v] = none
	}
	w.numbers = w.numbers[:0]
}

// induce appends to sub the lists of the given vertices, cut down to the
// subgraph at hand.
func (w *worker) induce(sub *Graph, vertices []int32) {
	for _, v := range vertices {
		neighbours := w.graph.neighbours(v)
		at := len(sub.Index)
		index := slices.Grow(sub.Index, len(neighbours))[:at+len(neighbours)]
		for _, u := range neighbours {
			number := w.local[u]
			index[at] = number
			at += int(^uint32(number) >> 31) // one unless none
		}
		sub.Start, sub.Index = append(sub.Start, at), index[:at]
		if w.stopped(len(neighbours)) {
			return
		}
	}
}

// orderAbove orders the given vertices of p greedily, with p's halo in view,
// when the rest of p has gone and left the given cliques.
func (w *worker) orderAbove(p *piece, vertices []int32, cliques [][]int32, s score) ordering {
	defer w.forget()
	w.number(vertices)
	w.number(p.halo)
	w.sub.Start, w.sub.Index = append(w.sub.Start[:0], 0), w.sub.Index[:0]
	if len(vertices) == len(p.vertices) {
		w.sub.Index = vector.Resize(w.sub.Index, p.edges)[:0]
	}
	if w.induce(&w.sub, vertices); w.failed() {
		return ordering{}
	}
	w.weight = w.weight[:0]
	for _, v := range w.numbers {
		w.weight = append(w.weight, w.graph.weight[v])
	}
	for _, clique := range cliques {
		for _, v := range clique {
			w.sub.Index = append(w.sub.Index, w.local[v])
		}
		w.sub.Start = append(w.sub.Start, len(w.sub.Index))
	}
	if w.greedy.run(task{Graph: &w.sub, weight: w.weight, inner: len(vertices)}, s); w.failed() {
		return ordering{}
	}
	order := make([]int32, len(vertices))
	for k, v := range w.greedy.order {
		order[k] = w.numbers[v]
	}
	return ordering{last: order, cost: w.greedy.cost, effort: w.greedy.effort}
}

// cut finds a separator of p, and the pieces that it leaves.
func (w *worker) cut(p *piece, seed uint64, s strategy) *split {
	defer w.forget()
	w.number(p.vertices)
	l := w.bisector.level(0)
	l.clear()
	l.Index = vector.Resize(l.Index, p.edges)[:0]
	if w.induce(&l.Graph, p.vertices); w.failed() {
		return nil
	}
	l.strength = vector.Resize(l.strength, len(l.Index))
	vector.Fill(l.strength, 1)
	for _, v := range p.vertices {
		l.weight = append(l.weight, w.graph.weight[v])
	}
	sides := w.bisector.bisect(seed, s)
	if w.failed() {
		return nil
	}
	return w.components(p, sides)
}

// crumbSize is the size below which components are ordered together, and not cut.
const crumbSize = 64

// components returns the pieces of p, the subgraph at hand, without its separator.
func (w *worker) components(p *piece, sides []side) *split {
	s, crumbs := &split{}, &piece{crumbs: true}
	w.number(p.halo)
	w.seenBy = vector.Resize(w.seenBy, len(w.numbers))
	vector.Fill(w.seenBy, none)
	owner := make([]*piece, len(p.vertices)) // by the first vertex of a component
	for k, v := range p.vertices {
		if sides[k] == separator {
			s.separator = append(s.separator, v)
			continue
		}
		if w.seenBy[k] == none {
			size, boundary := w.search(int32(k), sides)
			if w.failed() {
				return nil
			}
			if owner[k] = crumbs; size >= crumbSize {
				owner[k] = &piece{vertices: make([]int32, 0, size), halo: boundary}
				s.pieces = append(s.pieces, owner[k])
			}
			owner[k].cliques = append(owner[k].cliques, boundary)
		}
		q := owner[w.seenBy[k]]
		q.vertices = append(q.vertices, v)
		q.edges += w.graph.degree(v)
	}
	if len(crumbs.vertices) > 0 {
		for k, v := range w.numbers {
			if k >= len(sides) || sides[k] == separator {
				crumbs.halo = append(crumbs.halo, v)
			}
		}
		s.pieces = append(s.pieces, crumbs)
	}
	return s
}

// search sets seenBy to root over its component and the vertices around that.
// It returns the size of the one, and the list of the other.
func (w *worker) search(root int32, sides []side) (size int, boundary []int32) {
	reached := append(w.reached[:0], root)
	w.seenBy[root] = root
	for k := 0; k < len(reached); k++ {
		neighbours := w.graph.neighbours(w.numbers[reached[k]])
		for _, v := range neighbours {
			u := w.local[v]
			if w.seenBy[u] == root {
				continue
			}
			if w.seenBy[u] = root; int(u) < len(sides) && sides[u] != separator {
				reached = append(reached, u)
			} else {
				boundary = append(boundary, v)
			}
		}
		if w.stopped(len(neighbours)) {
			break
		}
	}
	w.reached = reached
	return len(reached), boundary
}

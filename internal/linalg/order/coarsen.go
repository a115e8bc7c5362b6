package order

import (
	"github.com/dikin-solver/dikin/internal/vector"
)

// level is one graph of a hierarchy, with weights on vertices and edges.
type level struct {
	Graph
	strength []int32 // by edge, the number of finest edges that it stands for
	weight   []int32
	coarse   []int32 // by vertex, its vertex in the next level
	side     []side
	kept     []side // the best of several tries
}

func (l *level) clear() {
	l.Start, l.weight = append(l.Start[:0], 0), l.weight[:0]
	l.Index, l.strength = l.Index[:0], l.strength[:0]
}

// coarsen makes next from l, by contracting heavy edges into vertices that
// weigh no more than heaviest.
func (b *bisector) coarsen(l, next *level, heaviest int32) {
	if b.match(l, heaviest); b.err == nil {
		b.contract(l, next)
	}
}

// match joins vertices in the rings of b.mate.
func (b *bisector) match(l *level, heaviest int32) {
	n := l.size()
	b.mate = vector.Resize(b.mate, n)
	mate, weight, single := b.mate, l.weight, 0
	vector.Fill(mate, none)
	for _, v := range b.visitingOrder(l) {
		if mate[v] != none {
			continue
		}
		// An edge is rated by its strength over the neighbour's weight, which keeps weights even.
		best, bestStrength, bestWeight := int32(none), int64(0), int64(1)
		room := heaviest - weight[v]
		neighbours, strength := l.neighbours(v), l.strength[l.Start[v]:l.Start[v+1]]
		k := b.below(len(neighbours))
		for range neighbours {
			if u := neighbours[k]; mate[u] == none {
				s, w := int64(strength[k]), int64(weight[u])
				if s*bestWeight > bestStrength*w && w <= int64(room) {
					best, bestStrength, bestWeight = u, s, w
				}
			}
			if k++; k == len(neighbours) {
				k = 0
			}
		}
		if best == none {
			single++
		} else {
			mate[v], mate[best] = best, v
		}
		if b.stopped(len(neighbours)) {
			return
		}
	}
	if single > n/4 {
		b.matchSiblings(l, heaviest)
	}
}

// matchSiblings pairs single vertices that have the same strongest neighbour,
// or none at all: the points of a star have no edge to contract (LaSalle and
// others 2015).
func (b *bisector) matchSiblings(l *level, heaviest int32) {
	n := l.size()
	b.slot = vector.Resize(b.slot, n+1)
	mate, waiting := b.mate, b.slot
	vector.Fill(waiting, none)
	for v := range int32(n) {
		if mate[v] != none {
			continue
		}
		centre, strongest := int32(n), int32(0)
		for k := l.Start[v]; k < l.Start[v+1]; k++ {
			if l.strength[k] > strongest {
				centre, strongest = l.Index[k], l.strength[k]
			}
		}
		if u := waiting[centre]; u != none && l.weight[u]+l.weight[v] <= heaviest {
			mate[v], mate[u], waiting[centre] = u, v, none
		} else {
			waiting[centre] = v
		}
		if b.stopped(l.degree(v)) {
			return
		}
	}
}

// visitingOrder shuffles the vertices within windows that fit the cache, and
// puts those of low degree first, so that they still find a mate.
func (b *bisector) visitingOrder(l *level) []int32 {
	const window, classes = 1024, 64
	n := l.size()
	b.slot, b.visit = vector.Resize(b.slot, n), vector.Resize(b.visit, n)
	shuffled := b.slot
	average := len(l.Index)/n + 1
	scale := (classes << 16) / average
	class := func(v int32) int { return min(l.degree(v), average*7/10) * scale >> 16 }
	var next [classes + 1]int32
	for v := range n {
		other := v - b.below(v%window+1)
		shuffled[v] = shuffled[other]
		shuffled[other] = int32(v)
		next[class(int32(v))+1]++
	}
	for c := range classes {
		next[c+1] += next[c]
	}
	for _, v := range shuffled {
		c := class(v)
		b.visit[next[c]] = v
		next[c]++
	}
	return b.visit
}

// contract makes a vertex of next from each pair, and from each single vertex.
func (b *bisector) contract(l, next *level) {
	l.coarse = vector.Resize(l.coarse, l.size())
	mate, coarse, n := b.mate, l.coarse, int32(0)
	for v, u := range mate {
		if u == none || int(u) > v {
			coarse[v] = n
			n++
		} else {
			coarse[v] = coarse[u]
		}
	}
	next.Start, next.weight = vector.Resize(next.Start, int(n)+1), vector.Resize(next.weight, int(n))
	index, strength := vector.Resize(next.Index, len(l.Index)+1), vector.Resize(next.strength, len(l.Index)+1)
	b.sum = vector.Resize(b.sum, int(n))
	sum, at := b.sum, 0 // by neighbour, the strength of the edge being built
	clear(sum)
	for v, u := range mate {
		if u != none && int(u) < v {
			continue
		}
		c, start := coarse[v], at
		sum[c] = 1 // so that no loop is listed
		at = l.sumEdges(int32(v), sum, index, at)
		next.Start[c], next.weight[c] = start, l.weight[v]
		if u != none {
			at = l.sumEdges(u, sum, index, at)
			next.weight[c] += l.weight[u]
		}
		for k, x := range index[start:at] {
			strength[start+k], sum[x] = sum[x], 0
		}
		if sum[c] = 0; b.stopped(2 * (at - start)) {
			return
		}
	}
	next.Start[n], next.Index, next.strength = at, index[:at], strength[:at]
}

// sumEdges adds v's edges to sum, and lists new coarse neighbours from index[at] on.
func (l *level) sumEdges(v int32, sum, index []int32, at int) int {
	neighbours, coarse := l.neighbours(v), l.coarse
	strength := l.strength[l.Start[v]:][:len(neighbours)]
	for k, u := range neighbours {
		c := coarse[u]
		old := sum[c]
		sum[c], index[at] = old+strength[k], c
		// Counting without a branch: whether a neighbour is new cannot be predicted.
		isNew := 0
		if old == 0 {
			isNew = 1
		}
		at += isNew
	}
	return at
}

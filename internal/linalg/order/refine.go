package order

import (
	"math/bits"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	mostPasses = 10   // on one level; two in a row without gain also end it
	patience   = 200  // moves without gain that end a pass, or fewer for a short separator
	lossKeys   = 2048 // buckets, in which losses are queued by their leading bits
)

// isHopeless reports whether a pass should end, after some moves without gain
// that have multiplied the cost by rise. The lower the rise, the longer it goes on.
func isHopeless(futile, limit int, rise float64) bool {
	return rise >= 1 && futile > 3*limit || rise > 1.1 && futile > limit || rise > 1.3 && futile > 5
}

// refiner improves a separator by the moves of Fiduccia and Mattheyses, in the
// form that Ashcraft and Liu (1994) give them for vertices. In one pass all
// moves go to the same side; each pulls the vertex's neighbours on the other
// side into the separator.
type refiner struct {
	part     [3]int32 // weight by side
	boundary []int32  // the separator, and then the vertices pulled in this pass
	moved    []int32  // in this pass
	loss     []int32  // by vertex of the separator, how much its move would add to that
	locked   []bool   // by vertex, moved in this pass over an edge cut
	moves    queue
	offset   int32 // makes every loss positive
	shift    int   // from a loss to its key
}

func (r *refiner) prepare(n int) {
	r.loss = vector.Resize(r.loss, n)
	r.moves.reset(n, lossKeys)
}

func (r *refiner) enqueue(v int32) {
	r.moves.push(v, min((r.loss[v]+r.offset)>>r.shift, lossKeys-1))
}

// weigh finds the weights of l's parts, and lists its separator.
func (r *refiner) weigh(l *level) {
	r.part, r.boundary = [3]int32{}, r.boundary[:0]
	for v, s := range l.side {
		r.part[s] += l.weight[v]
		if s == separator {
			r.boundary = append(r.boundary, int32(v))
		}
	}
}

// refineVertices improves l.side, and returns its cost.
func (b *bisector) refineVertices(l *level) float64 {
	b.weigh(l)
	b.offset = slices.Max(l.weight)
	b.shift = bits.Len32(uint32(b.offset) / (lossKeys / 8))
	to := left
	if b.part[right] < b.part[left] {
		to = right
	}
	for pass, idle := 0, 0; pass < mostPasses && idle < 2 && b.err == nil; pass++ {
		if idle++; b.pass(l, to) {
			idle = 0
		}
		to ^= 1
	}
	return b.cost(&b.part)
}

// pass makes the best move while there is hope, and then returns to the best
// state that it met. It reports whether that is a new one.
func (b *bisector) pass(l *level, to side) bool {
	from := to ^ 1
	for k := range b.boundary {
		other := b.below(k + 1)
		b.boundary[k], b.boundary[other] = b.boundary[other], b.boundary[k]
	}
	for _, v := range b.boundary {
		var around [4]int32
		for _, u := range l.neighbours(v) {
			around[l.side[u]&3] += l.weight[u]
		}
		b.loss[v] = around[from] - l.weight[v]
		if b.enqueue(v); b.stopped(l.degree(v)) {
			break
		}
	}
	b.moved = b.moved[:0]
	least, bestPart, bestMoves, bestBoundary := b.cost(&b.part), b.part, 0, len(b.boundary)
	limit := min(3*len(b.boundary), patience)
	for b.err == nil {
		v := b.moves.pop()
		if v == none {
			break
		}
		// The move is rated before it is made, since a bad one may pull in much.
		after := b.part
		after[to] += l.weight[v]
		after[separator] += b.loss[v]
		after[from] -= b.loss[v] + l.weight[v]
		cost := b.cost(&after)
		if isHopeless(len(b.moved)-bestMoves, limit, cost/least) {
			break
		}
		b.move(l, v, to)
		if b.part = after; cost < least {
			least, bestPart, bestMoves, bestBoundary = cost, after, len(b.moved), len(b.boundary)
		}
	}
	for _, v := range b.boundary {
		b.moves.remove(v)
	}
	for _, v := range b.moved[bestMoves:] {
		l.side[v] = separator
	}
	for _, v := range b.boundary[bestBoundary:] {
		l.side[v] = from
	}
	b.part = bestPart
	b.boundary = slices.DeleteFunc(b.boundary[:bestBoundary], func(v int32) bool { return l.side[v] != separator })
	return bestMoves > 0
}

func (b *bisector) move(l *level, v int32, to side) {
	sides, weight, from := l.side, l.weight, to^1
	sides[v] = to
	b.moved = append(b.moved, v)
	for _, u := range l.neighbours(v) {
		if sides[u] != from {
			continue
		}
		sides[u] = separator
		b.boundary = append(b.boundary, u)
		loss := -weight[u]
		for _, x := range l.neighbours(u) {
			switch sides[x] {
			case from:
				loss += weight[x]
			case separator:
				b.loss[x] -= weight[u]
				b.moves.remove(x)
				b.enqueue(x)
			}
		}
		b.loss[u] = loss
		b.enqueue(u)
		b.stopped(l.degree(u))
	}
}

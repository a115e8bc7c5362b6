package order

import (
	"math/bits"

	"github.com/dikin-solver/dikin/internal/vector"
)

// On the coarse levels of an irregular graph nearly all vertices are adjacent,
// and vertex separators there say little about the finest level. The strength of
// the edges that are cut is then the better guide. While it is in use, no
// vertex is in the separator and part[separator] is that strength.

// refineEdges improves l.side by Fiduccia and Mattheyses' passes, and returns its cost.
func (b *bisector) refineEdges(l *level) float64 {
	b.part, b.sum = [3]int32{}, vector.Resize(b.sum, l.size())
	b.locked = vector.Resize(b.locked, l.size())
	clear(b.locked)
	cut, largest := 0, int32(0)
	for v, s := range l.side {
		var towards [4]int32
		for k := l.Start[v]; k < l.Start[v+1]; k++ {
			towards[l.side[l.Index[k]]&3] += l.strength[k]
		}
		b.loss[v], b.sum[v] = towards[s]-towards[s^1], towards[left]+towards[right]
		b.part[s] += l.weight[v]
		cut, largest = cut+int(towards[s^1]), max(largest, b.sum[v])
		if b.stopped(l.degree(int32(v))) {
			return 0
		}
	}
	b.part[separator] = int32(cut / 2)
	b.offset, b.shift = largest, bits.Len32(uint32(largest)/(lossKeys/2))
	for pass := 0; pass < mostPasses && b.err == nil; pass++ {
		if !b.edgePass(l) {
			break
		}
	}
	return b.cost(&b.part)
}

// edgePass moves each vertex at most once, the best first, and then returns to
// the best state that it met. It reports whether that is a new one.
func (b *bisector) edgePass(l *level) bool {
	for v := range int32(l.size()) {
		if b.loss[v] < b.sum[v] {
			b.enqueue(v)
		}
	}
	b.moved = b.moved[:0]
	least, bestMoves, limit := b.cost(&b.part), 0, min(max(l.size()/50, 15), patience)
	for v := b.moves.pop(); v != none; v = b.moves.pop() {
		lightens := b.part[l.side[v]] - l.weight[v]
		tooLight := float64(lightens) < b.share*float64(b.part[left]+b.part[right])
		if tooLight || len(b.moved)-bestMoves > limit || b.stopped(l.degree(v)) {
			continue
		}
		b.locked[v], b.moved = true, append(b.moved, v)
		b.flip(l, v)
		for _, u := range l.neighbours(v) {
			if !b.locked[u] {
				b.moves.remove(u)
				b.enqueue(u)
			}
		}
		if cost := b.cost(&b.part); cost < least {
			least, bestMoves = cost, len(b.moved)
		}
	}
	for k, v := range b.moved {
		if b.locked[v] = false; k >= bestMoves {
			b.flip(l, v)
		}
	}
	return bestMoves > 0
}

func (b *bisector) flip(l *level, v int32) {
	from := l.side[v]
	l.side[v] ^= 1
	b.part[from] -= l.weight[v]
	b.part[from^1] += l.weight[v]
	b.part[separator] += b.loss[v]
	b.loss[v] = -b.loss[v]
	for k := l.Start[v]; k < l.Start[v+1]; k++ {
		if u := l.Index[k]; l.side[u] == from {
			b.loss[u] -= 2 * l.strength[k]
		} else {
			b.loss[u] += 2 * l.strength[k]
		}
	}
}

// separate turns an edge cut into a separator: the right ends of the cut edges.
func (b *bisector) separate(l *level) {
	for v, s := range l.side {
		if s != left {
			continue
		}
		for _, u := range l.neighbours(int32(v)) {
			if l.side[u] == right {
				l.side[u] = separator
			}
		}
		if b.stopped(l.degree(int32(v))) {
			return
		}
	}
}

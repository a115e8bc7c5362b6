package order

import (
	"math/bits"

	"github.com/dikin-solver/dikin/internal/vector"
)

// queue holds vertices in buckets by a small key. Of those with the least key
// it yields the one that came last.
type queue struct {
	links    []link   // a ring for each key: the vertices, then the rings' heads
	occupied []uint64 // a bit for each key whose ring may hold a vertex
	heads    int32    // where the heads begin in links
	lowest   int32    // no lower word of occupied has a bit
}

type link struct{ next, previous int32 }

func (q *queue) reset(vertices, keys int) {
	q.links = vector.Resize(q.links, vertices+keys)
	for i := range q.links {
		q.links[i] = link{int32(i), int32(i)}
	}
	q.occupied = vector.Resize(q.occupied, keys/64+1)
	clear(q.occupied)
	q.heads, q.lowest = int32(vertices), 0
}

func (q *queue) push(v, key int32) {
	head := q.heads + key
	first := q.links[head].next
	q.links[v] = link{first, head}
	q.links[head].next, q.links[first].previous = v, v
	q.occupied[key>>6] |= 1 << (key & 63)
	q.lowest = min(q.lowest, key>>6)
}

// remove takes v out, if it is in.
func (q *queue) remove(v int32) {
	l := q.links[v]
	q.links[l.previous].next, q.links[l.next].previous = l.next, l.previous
	q.links[v] = link{v, v}
}

// pop removes and returns a vertex of least key, or none.
func (q *queue) pop() int32 {
	for ; int(q.lowest) < len(q.occupied); q.lowest++ {
		for word := &q.occupied[q.lowest]; *word != 0; *word &= *word - 1 {
			head := q.heads + q.lowest<<6 + int32(bits.TrailingZeros64(*word))
			if v := q.links[head].next; v != head {
				q.remove(v)
				return v
			}
		}
	}
	return none
}

package lu

import (
	"github.com/dikin-solver/dikin/internal/vector"
)

// buckets files rows, or columns, by their counts in doubly linked rings. The
// items come first in the links, and then the head of each count's ring.
type buckets struct {
	items      int32
	next, prev []int32
}

func (b *buckets) reset(items, largestCount int) {
	b.items = int32(items)
	b.next, b.prev = vector.Resize(b.next, items+largestCount+1), vector.Resize(b.prev, items+largestCount+1)
	for k := range b.next {
		b.next[k], b.prev[k] = int32(k), int32(k)
	}
}

// first returns the first item with a count. What is not below b.items is no item.
func (b *buckets) first(count int32) int32 { return b.next[b.items+count] }

func (b *buckets) remove(item int32) {
	next, prev := b.next[item], b.prev[item]
	b.next[prev], b.prev[next] = next, prev
	b.next[item], b.prev[item] = item, item
}

// file moves an item to the front of a count's ring.
func (b *buckets) file(item, count int32) {
	b.remove(item)
	head := b.items + count
	next := b.next[head]
	b.next[head], b.prev[item], b.next[item], b.prev[next] = item, head, next, item
}

package pool

import (
	"sync/atomic"

	"golang.org/x/sys/cpu"
)

// queue is a range of tasks that threads claim from either end.
type queue struct {
	_    cpu.CacheLinePad
	ends atomic.Uint64 // the first task in the low half, and the one past the last in the high half
	_    cpu.CacheLinePad
}

const half = 32

func (q *queue) fill(from, to int) { q.ends.Store(uint64(from) | uint64(to)<<half) }

// first claims the first task, or returns −1.
func (q *queue) first() int {
	for ends := q.ends.Load(); uint32(ends) < uint32(ends>>half); ends = q.ends.Load() {
		if q.ends.CompareAndSwap(ends, ends+1) {
			return int(uint32(ends))
		}
	}
	return -1
}

// last claims the last task, or returns −1.
func (q *queue) last() int {
	for ends := q.ends.Load(); uint32(ends) < uint32(ends>>half); ends = q.ends.Load() {
		if q.ends.CompareAndSwap(ends, ends-1<<half) {
			return int(ends>>half) - 1
		}
	}
	return -1
}

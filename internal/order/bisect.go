package order

import (
	"math"
	"math/rand/v2"

	"github.com/dikin-solver/dikin/internal/core"
)

// side is a vertex's part in a bisection. No edge joins left and right.
type side uint8

const (
	left side = iota
	right
	separator
)

var (
	coarsestSize = 100 // vertices at which coarsening ends
	firstCuts    = 5   // separators grown on the coarsest graph
)

// bisector finds small vertex separators, by the multilevel method. Its
// storage serves one graph after another.
type bisector struct {
	*watch
	random rand.PCG
	levels []*level

	// share is the part of the weight below which a side is too light.
	share float64

	mate, slot, visit, sum []int32 // by vertex, for coarsening
	kept                   []side  // the best of the first cuts

	refiner
}

// below returns a random number less than n, or 0.
func (b *bisector) below(n int) int { return int(b.random.Uint64() >> 32 * uint64(n) >> 32) }

func (b *bisector) level(depth int) *level {
	if depth == len(b.levels) {
		b.levels = append(b.levels, &level{})
	}
	return b.levels[depth]
}

// bisect returns the sides of the vertices of level 0, unless it sets b.err.
func (b *bisector) bisect(seed uint64, share float64) []side {
	b.random.Seed(seed, golden)
	b.share = share
	finest, total := b.level(0), 0
	for _, w := range finest.weight {
		total += int(w)
	}
	heaviest := int32(max(3*total/(2*coarsestSize), 2))
	b.prepare(finest.size())
	depth := 0
	for l := finest; l.size() > coarsestSize; {
		next := b.level(depth + 1)
		if b.coarsen(l, next, heaviest); b.err != nil {
			return nil
		}
		if next.size() > l.size()*9/10 {
			break
		}
		depth, l = depth+1, next
	}
	b.firstCut(b.levels[depth], int32(total))
	for depth--; depth >= 0 && b.err == nil; depth-- {
		l, coarser := b.levels[depth], b.levels[depth+1]
		l.side = core.Resize(l.side, l.size())
		for v, c := range l.coarse {
			l.side[v] = coarser.side[c]
		}
		b.refine(l)
	}
	return finest.side
}

// firstCut keeps the best of a few separators, each grown from a random vertex.
func (b *bisector) firstCut(l *level, total int32) {
	l.side = core.Resize(l.side, l.size())
	least := math.Inf(1)
	for range firstCuts {
		b.grow(l, total/2)
		if cost := b.refine(l); cost <= least {
			least, b.kept = cost, append(b.kept[:0], l.side...)
		}
	}
	copy(l.side, b.kept)
}

// grow searches breadth first until it has reached the given weight. The
// search's frontier is the separator.
func (b *bisector) grow(l *level, target int32) {
	n := l.size()
	fill(l.side, right)
	reached, seed := b.visit[:0], b.below(n)
	for k, weight := 0, int32(0); weight < target; k++ {
		if k == len(reached) {
			for l.side[seed] != right {
				seed = (seed + 1) % n
			}
			reached = append(reached, int32(seed))
		}
		v := reached[k]
		l.side[v] = left
		weight += l.weight[v]
		for _, u := range l.neighbours(v) {
			if l.side[u] == right {
				l.side[u] = separator
				reached = append(reached, u)
			}
		}
		if b.stopped(l.degree(v)) {
			break
		}
	}
	b.visit = reached
}

// cost rates a bisection by the weights of its parts: the separator over the
// product of the sides, and steeply more once a side is too light.
func (b *bisector) cost(part *[3]int32) float64 {
	light, heavy := float64(min(part[left], part[right])+1), float64(max(part[left], part[right])+1)
	cost := float64(part[separator]+1) * (light + heavy) / (light * heavy)
	if lack := b.share * (light + heavy) / light; lack > 1 {
		cost *= lack * lack
	}
	return cost
}

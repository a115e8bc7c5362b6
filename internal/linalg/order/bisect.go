package order

import (
	"math"
	"math/rand/v2"

	"github.com/dikin-solver/dikin/internal/vector"
)

// side is a vertex's part in a bisection. No edge joins left and right.
type side uint8

const (
	left side = iota
	right
	separator
)

const (
	coarsestSize = 100 // vertices at which coarsening ends (Karypis and Kumar 1998)
	firstCuts    = 5   // bisections grown on the coarsest level
	restarts     = 3   // descents from the first level that is restartRatio times smaller
	restartRatio = 16
)

// bisector finds small vertex separators, by the multilevel method. Its
// storage serves one graph after another.
type bisector struct {
	*watch
	random rand.PCG
	levels []*level

	strategy
	total int32 // the weight of the graph

	mate, slot, visit, sum []int32 // by vertex, for coarsening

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

// strategy is one way to look for a separator. No one way suits all graphs.
type strategy struct {
	share   float64 // of the weight, below which a side is too light
	byEdges bool    // cut few edges, and only at the end turn to vertices
}

// bisect returns the sides of the vertices of level 0, unless it sets b.err.
func (b *bisector) bisect(seed uint64, s strategy) []side {
	b.random.Seed(seed, golden)
	b.strategy, b.total = s, 0
	finest := b.level(0)
	for _, w := range finest.weight {
		b.total += w
	}
	b.prepare(finest.size())
	cost := b.descend(0, finest.size()/restartRatio)
	if b.byEdges && b.err == nil {
		b.separate(finest)
		cost = b.refineVertices(finest)
	}
	if b.err == nil {
		b.tryLevelSet(finest, cost)
	}
	return finest.side
}

// tryLevelSet replaces a bisection of the given cost, if the vertices at one
// distance from a remote vertex do better (George and Liu 1978). On a mesh they
// form the slanting separator, which is the shortest and which coarsening hides.
func (b *bisector) tryLevelSet(l *level, cost float64) {
	const worthRefining = 1.5
	l.kept = append(l.kept[:0], l.side...)
	remote := b.grow(l, b.below(l.size()), b.total)
	b.grow(l, int(remote), b.total/2)
	if b.weigh(l); b.cost(&b.part) > worthRefining*cost || b.refineVertices(l) >= cost {
		copy(l.side, l.kept)
	}
}

// descend bisects a level by way of the coarser ones, and returns the cost. The
// first level with at most restartSize vertices takes the best of several descents.
func (b *bisector) descend(depth, restartSize int) float64 {
	l, next := b.level(depth), b.level(depth+1)
	l.side = vector.Resize(l.side, l.size())
	if l.size() <= coarsestSize {
		return b.firstCut(l)
	}
	if l.size() <= restartSize {
		return b.bestOf(restarts, l, func() float64 { return b.descend(depth, 0) })
	}
	if b.coarsen(l, next, max(b.total/coarsestSize*3/2, 2)); b.err != nil {
		return 0
	}
	if next.size() > l.size()*9/10 {
		return b.firstCut(l)
	}
	if b.descend(depth+1, restartSize); b.err != nil {
		return 0
	}
	for v, c := range l.coarse {
		l.side[v] = next.side[c]
	}
	return b.refine(l)
}

func (b *bisector) refine(l *level) float64 {
	if b.byEdges {
		return b.refineEdges(l)
	}
	return b.refineVertices(l)
}

// bestOf leaves in l.side the cheapest bisection of several.
func (b *bisector) bestOf(tries int, l *level, try func() float64) float64 {
	least := math.Inf(1)
	for ; tries > 0 && b.err == nil; tries-- {
		if cost := try(); cost < least {
			least, l.kept = cost, append(l.kept[:0], l.side...)
		}
	}
	copy(l.side, l.kept)
	return least
}

// firstCut bisects the coarsest level, by growing a side from random vertices.
func (b *bisector) firstCut(l *level) float64 {
	return b.bestOf(firstCuts, l, func() float64 {
		b.grow(l, b.below(l.size()), b.total/2)
		for v, s := range l.side {
			if b.byEdges && s == separator {
				l.side[v] = right
			}
		}
		return b.refine(l)
	})
}

// grow searches breadth first until it has reached the given weight. The
// search's frontier is the separator. It returns the vertex reached last.
func (b *bisector) grow(l *level, seed int, target int32) int32 {
	n := l.size()
	vector.Fill(l.side, right)
	reached := append(b.visit[:0], int32(seed))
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
	return reached[len(reached)-1]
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

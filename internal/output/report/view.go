package report

import (
	"math"
	"slices"
)

// box is a rectangle of the plane.
type box struct{ low, high point }

func boxAround(points []point) box {
	b := box{points[0], points[0]}
	for _, v := range points {
		b = box{point{min(b.low.x, v.x), min(b.low.y, v.y)}, point{max(b.high.x, v.x), max(b.high.y, v.y)}}
	}
	return b
}

func (b box) corners() []point {
	return []point{b.low, {b.high.x, b.low.y}, b.high, {b.low.x, b.high.y}}
}

func (b box) size() point { return b.high.plus(-1, b.low) }

func (b box) contains(v point) bool {
	return b.low.x <= v.x && v.x <= b.high.x && b.low.y <= v.y && v.y <= b.high.y
}

// grown adds a share of its size on each side. A flat box grows by its position.
func (b box) grown(share float64) box {
	extent := func(low, high float64) float64 {
		if position := max(math.Abs(low), math.Abs(high)); high-low <= 1e-4*position || high-low < 1e-7 {
			return 4 * max(position, 1)
		}
		return high - low
	}
	margin := point{extent(b.low.x, b.high.x), extent(b.low.y, b.high.y)}
	return box{b.low.plus(-share, margin), b.high.plus(share, margin)}
}

// viewOf returns the part of the plane to draw: the region's vertices, the answer,
// and those iterates that are not so far off as to shrink the rest to a dot.
func viewOf(sides polyhedron, answer point, iterates []point) box {
	const horizon = 1e5 // times the answer's size: a vertex beyond stands for "no limit"
	reach := horizon * (1 + math.Abs(answer.x) + math.Abs(answer.y))
	near := box{point{-reach, -reach}, point{reach, reach}}
	polygon := sides.within(near.grown(0.5))
	landmarks := slices.Clone(polygon)
	if len(polygon) == 0 {
		landmarks = crossings(sides[:min(len(sides), mostLines)])
	}
	landmarks = append(slices.DeleteFunc(landmarks, func(v point) bool { return !near.contains(v) }), answer)
	closed := len(landmarks) == len(polygon)+1
	if len(landmarks) <= 2 { // then only the iterates give a scale
		near = near.grown(-0.499)
	} else {
		near = boxAround(landmarks).grown(1)
	}
	for _, v := range iterates {
		if near.contains(v) {
			landmarks = append(landmarks, v)
		}
	}
	if closed {
		return boxAround(landmarks).grown(0.12)
	}
	return boxAround(landmarks).grown(0.3)
}

func crossings(sides polyhedron) (points []point) {
	for k, side := range sides {
		for _, other := range sides[:k] {
			points = append(points, side.meet(other))
		}
	}
	return points
}

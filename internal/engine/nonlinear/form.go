package nonlinear

import "math"

// form is the layout of a phase's variables. The first n are the model's. Each of
// the others is a slack, which occurs in one row: c = rows(v) − target + Σ sign·slack.
type form struct {
	n, size int
	slacks  []slack
	bounds  []bound
	target  []float64
}

type slack struct {
	row  int32
	sign float64
}

// bound is one finite bound, whose gap is side·(v[variable] − limit).
type bound struct {
	variable    int32
	alone       bool // the variable has no other
	side, limit float64
}

func (t *form) addVariable(lower, upper float64) {
	hasLower, hasUpper := !math.IsInf(lower, 0), !math.IsInf(upper, 0)
	if hasLower {
		t.bounds = append(t.bounds, bound{int32(t.size), !hasUpper, 1, lower})
	}
	if hasUpper {
		t.bounds = append(t.bounds, bound{int32(t.size), !hasLower, -1, upper})
	}
	t.size++
}

func (t *form) addSlack(row int, sign, lower, upper float64) {
	t.slacks = append(t.slacks, slack{int32(row), sign})
	t.addVariable(lower, upper)
}

// point is an iterate, with the values of the functions there.
type point struct {
	v, gap, y, z []float64

	c            []float64
	f, theta     float64
	logs, strays float64 // Σ ln gap, and Σ gap over the bounds that are alone
}

// direction is a change of each part of a point.
type direction struct{ v, gap, y, z []float64 }

func (t *form) newDirection() *direction {
	return &direction{make([]float64, t.size), make([]float64, len(t.bounds)), make([]float64, len(t.target)), make([]float64, len(t.bounds))}
}

func (t *form) newPoint() *point {
	d := t.newDirection()
	return &point{v: d.v, gap: d.gap, y: d.y, z: d.z, c: make([]float64, len(t.target))}
}

func (p *point) set(from *point) {
	v, gap, y, z, c := p.v, p.gap, p.y, p.z, p.c
	*p = *from
	p.v, p.gap, p.y = append(v[:0], from.v...), append(gap[:0], from.gap...), append(y[:0], from.y...)
	p.z, p.c = append(z[:0], from.z...), append(c[:0], from.c...)
}

// damping times μ pulls a variable towards its only bound, lest the barrier push it away for ever.
const damping = 1e-5

// barrier returns φ.
func (p *point) barrier(mu float64) float64 { return p.f + mu*(damping*p.strays-p.logs) }

// resolved is the share of a number that still has several digits beside it.
const resolved = 1e-10

// move sets the primal part of to = from + α·d. A gap too small for v to resolve
// is carried on by itself, and v follows it.
func (t *form) move(to, from *point, alpha float64, d *direction) {
	for j, v := range from.v {
		to.v[j] = v + alpha*d.v[j]
	}
	for k := range t.bounds {
		b := &t.bounds[k]
		gap := b.side * (to.v[b.variable] - b.limit)
		if gap <= resolved*math.Abs(b.limit) {
			gap = from.gap[k] + alpha*d.gap[k]
			to.v[b.variable] = b.limit + b.side*gap
		}
		to.gap[k] = gap
	}
}

// setGaps measures the gaps of a point that was placed inside the bounds.
func (t *form) setGaps(p *point) {
	for k, b := range t.bounds {
		p.gap[k] = max(b.side*(p.v[b.variable]-b.limit), epsilon*math.Abs(b.limit))
	}
}

// sumGaps sets logs and strays. It takes logarithms of products, which are far fewer.
func (t *form) sumGaps(p *point) {
	product, logs, strays := 1.0, 0.0, 0.0
	for k, gap := range p.gap {
		if product *= gap; !(product > 1/mostScale && product < mostScale) {
			product, logs = 1, logs+math.Log(product)
		}
		if t.bounds[k].alone {
			strays += gap
		}
	}
	p.logs, p.strays = logs+math.Log(product), strays
}

// stepToBoundary returns the largest α ≤ 1 with values + α·changes ≥ (1−τ)·values.
func stepToBoundary(values, changes []float64, tau float64) float64 {
	alpha := 1 / tau
	for k, change := range changes {
		if values[k]+alpha*change < 0 {
			alpha = -values[k] / change
		}
	}
	if alpha == 1/tau {
		return 1
	}
	return tau * alpha
}

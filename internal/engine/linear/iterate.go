package linear

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// bounds sorts the variables v by the bounds that they have.
type bounds struct {
	// By side, in the order of the variables.
	at    []int32
	sign  []float64
	bound []float64

	fixed, free []int32
}

// boundsOf returns those of the j-th entry of v.
func boundsOf(p *core.Problem, j int) (lower, upper float64) {
	if i := j - len(p.Cost); i >= 0 {
		return p.RowLower[i], p.RowUpper[i]
	}
	return p.Lower[j], p.Upper[j]
}

func (b *bounds) classify(p *core.Problem) {
	m, n := p.Size()
	b.at, b.sign, b.bound = slices.Grow(b.at[:0], n+m), slices.Grow(b.sign[:0], n+m), slices.Grow(b.bound[:0], n+m)
	b.fixed, b.free = b.fixed[:0], b.free[:0]
	addSide := func(j int, sign, bound float64) {
		if vector.IsFinite(bound) {
			b.at, b.sign, b.bound = append(b.at, int32(j)), append(b.sign, sign), append(b.bound, bound)
		}
	}
	for j := range n + m {
		switch lower, upper := boundsOf(p, j); {
		case lower == upper:
			b.fixed = append(b.fixed, int32(j))
		case !vector.IsFinite(lower) && !vector.IsFinite(upper):
			b.free = append(b.free, int32(j))
		default:
			addSide(j, 1, lower)
			addSide(j, -1, upper)
		}
	}
}

type iterate struct{ v, y, t, z []float64 }

func (it *iterate) resize(variables, rows, sides int) {
	resize(variables, &it.v)
	resize(rows, &it.y)
	resize(sides, &it.t, &it.z)
}

// Point stores the present iterate, with x within its bounds and each dual of a
// sign that its bounds allow.
func (e *Engine) Point(into *core.Point) { e.export(&e.point, into) }

// Best is Point for the best iterate so far.
func (e *Engine) Best(into *core.Point) { e.export(&e.best, into) }

func (e *Engine) export(it *iterate, into *core.Point) {
	p, n := e.problem, e.n
	resize(n, &into.X, &into.Z)
	resize(e.m, &into.Y)
	for j, x := range it.v[:n] {
		into.X[j] = vector.Smaller(vector.Larger(x, p.Lower[j]), p.Upper[j])
	}
	clear(into.Y)
	clear(into.Z)
	for k, j := range e.at {
		if i := int(j) - n; i >= 0 {
			into.Y[i] += e.sign[k] * it.z[k]
		} else {
			into.Z[j] += e.sign[k] * it.z[k]
		}
	}
	for _, j := range slices.Backward(e.fixed) {
		if i := int(j) - n; i >= 0 {
			into.Y[i] = it.y[i]
		} else {
			into.Z[j] = p.Cost[j] + p.Q.Dot(int(j), into.X) - p.A.Dot(int(j), into.Y)
		}
	}
}

// advance takes the step.
func (e *Engine) advance(primal, dual float64) {
	e.measures.PrimalStep, e.measures.DualStep = primal, dual
	e.sweep((*Engine).advanceBlock)
}

func (e *Engine) advanceBlock(b *block) {
	it, d, primal, dual := &e.point, &e.direction, e.measures.PrimalStep, e.measures.DualStep
	vector.AddScaled(b.variables(it.v), primal, b.variables(d.v))
	vector.AddScaled(b.rows(it.y), dual, b.rows(d.y))
	t, z, dz, bound := b.sides(it.t), b.sides(it.z), b.sides(d.z), b.sides(e.residuals.bound)
	for k, dt := range b.sides(d.t) {
		t[k] *= 1 + primal*dt
		z[k] *= 1 + dual*dz[k]
		bound[k] *= 1 - primal
	}
}

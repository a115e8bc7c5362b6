package presolve_test

import (
	"math"
	"math/rand/v2"

	"github.com/dikin-solver/dikin/internal/core"
)

var inf = math.Inf(1)

// builder makes a problem around a known optimum: each variable and row is given a
// value, bounds and a dual that fit, and the costs follow from c = Aᵀy + z − Qx.
type builder struct {
	*rand.Rand
	variables, rows []quantity
	entries         []terms // by row
	squares         []terms // Q is the sum of their outer products
}

// quantity is a variable or a row at the optimum.
type quantity struct{ value, lower, upper, dual float64 }

type term struct {
	column int
	value  float64
}

type terms []term

func newBuilder(seed uint64) *builder { return &builder{Rand: rand.New(rand.NewPCG(seed, 0))} }

func (b *builder) positive() float64 { return 0.5 + 2*b.Float64() }
func (b *builder) sign() float64     { return float64(2*b.IntN(2) - 1) }
func (b *builder) number() float64   { return b.sign() * b.positive() }

// distance is that to an inactive bound, which may be absent.
func (b *builder) distance() float64 {
	if b.IntN(3) == 0 {
		return inf
	}
	return b.positive()
}

// The ways to put bounds around a value.

func (b *builder) fixed(v float64) quantity { return quantity{v, v, v, b.number()} }
func (b *builder) free(v float64) quantity  { return quantity{v, -inf, inf, 0} }
func (b *builder) boxed(v float64) quantity {
	return quantity{v, v - b.positive(), v + b.positive(), 0}
}
func (b *builder) atLower(v float64) quantity { return quantity{v, v, v + b.distance(), b.positive()} }
func (b *builder) atUpper(v float64) quantity { return quantity{v, v - b.distance(), v, -b.positive()} }

func (b *builder) unfixed(v float64) quantity {
	return [...]func(float64) quantity{b.boxed, b.atLower, b.atUpper}[b.IntN(3)](v)
}

func (b *builder) anyBounds(v float64) quantity {
	if b.IntN(3) == 0 {
		return b.fixed(v)
	}
	return b.unfixed(v)
}

func (b *builder) variable(bounds func(float64) quantity) int {
	b.variables = append(b.variables, bounds(b.number()))
	return len(b.variables) - 1
}

func (b *builder) row(entries terms, bounds func(float64) quantity) int {
	activity := 0.0
	for _, e := range entries {
		activity += e.value * b.variables[e.column].value
	}
	b.rows, b.entries = append(b.rows, bounds(activity)), append(b.entries, entries)
	return len(b.rows) - 1
}

// over returns random coefficients for the given variables.
func (b *builder) over(columns ...int) terms {
	entries := make(terms, len(columns))
	for k, j := range columns {
		entries[k] = term{j, b.number()}
	}
	return entries
}

// core adds n variables for a planted structure to share rows with.
func (b *builder) core(n int) []int {
	columns := make([]int, n)
	for k := range columns {
		columns[k] = b.variable(b.unfixed)
		if k%2 == 0 {
			b.variables[columns[k]] = b.boxed(b.number())
		}
	}
	b.row(b.over(columns...), b.fixed)
	b.row(b.over(columns...), b.anyBounds)
	b.row(b.over(columns...), b.anyBounds)
	return columns
}

// tie puts variables into a new equation with the core.
func (b *builder) tie(core []int, entries ...term) int {
	return b.row(append(b.over(core...), entries...), b.fixed)
}

// build returns the problem and its optimum, with each row and column in a random
// unit between 1/spread and spread.
func (b *builder) build(spread float64) (*core.Problem, *core.Point) {
	m, n := len(b.rows), len(b.variables)
	p, v := &core.Problem{Offset: b.number(), Cost: make([]float64, n)}, core.NewPoint(m, n)
	unit := func() float64 { return math.Pow(spread, 2*b.Float64()-1) }
	units := make([]float64, n)
	for j, x := range b.variables {
		u := unit()
		units[j], v.X[j], v.Z[j] = u, x.value/u, x.dual*u
		p.Lower, p.Upper = append(p.Lower, x.lower/u), append(p.Upper, x.upper/u)
	}
	transpose := core.NewMatrix(n, 0)
	for i, row := range b.rows {
		u := unit()
		v.Y[i] = row.dual / u
		p.RowLower, p.RowUpper = append(p.RowLower, row.lower*u), append(p.RowUpper, row.upper*u)
		for _, e := range b.entries[i] {
			transpose.Append(int32(e.column), e.value*u*units[e.column])
		}
		transpose.EndColumn()
	}
	p.A, p.Q = transpose.Transpose().Canonical(), b.hessian(units)
	for j := range n {
		price := p.A.Dot(j, v.Y)
		// A cost that was planted as zero must be exactly zero.
		if c := price + v.Z[j] - p.Q.Dot(j, v.X); math.Abs(c) > 1e-12*math.Abs(price) {
			p.Cost[j] = c
		}
	}
	return p, v
}

func (b *builder) hessian(units []float64) *core.Matrix {
	q := core.NewMatrix(len(units), 0)
	for j := range units {
		for _, square := range b.squares {
			for _, e := range square {
				if e.column != j {
					continue
				}
				for _, f := range square {
					q.Append(int32(f.column), e.value*units[j]*(f.value*units[f.column]))
				}
			}
		}
		q.EndColumn()
	}
	return q.Canonical()
}

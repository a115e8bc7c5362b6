package presolve_test

import (
	"math"
	"testing"

	"github.com/dikin-solver/dikin/internal/core"
)

// Substituting through the row of huge terms would leave their rounding error in the row of small ones.
func TestSmallRowKeepsItsDigitsBesideAHugeOne(t *testing.T) {
	for seed := range uint64(seeds) {
		b := newBuilder(seed)
		columns := b.core(10)
		var parts terms
		total := 0.0
		for range 4 {
			j := b.variable(b.nonnegative)
			b.tie(columns, term{j, 1})
			parts, total = append(parts, term{j, -1}), total+b.variables[j].value
		}
		sum, in, out := len(b.variables), len(b.variables)+1, len(b.variables)+2
		b.variables = append(b.variables, b.nonnegative(total), b.nonnegative(1e12), b.nonnegative(1e12))
		b.row(append(parts, term{sum, 1}), func(float64) quantity { return b.fixed(0) })
		b.row(terms{{sum, 1}, {in, 1}, {out, -1}}, func(float64) quantity { return b.fixed(total) })
		b.squares = append(b.squares, terms{{in, 1e-6}}, terms{{out, 1e-6}})
		p, optimum := b.build(1)
		r, undone := reduce(t, p), new(core.Point)
		r.Undo(r.Restrict(optimum), undone)
		if e := worstRow(p, undone.X); e > 1e-12 || len(r.Counts()) == 0 {
			t.Fatalf("seed %d: a row is off by %v after %v", seed, e, r.Counts())
		}
	}
}

// worstRow returns the largest violation of a row against its own terms.
func worstRow(p *core.Problem, x []float64) (worst float64) {
	byRows := p.A.Transpose()
	for i := range byRows.Columns {
		columns, values := byRows.Column(i)
		sum, size := 0.0, 1.0
		for k, j := range columns {
			sum, size = sum+values[k]*x[j], size+math.Abs(values[k]*x[j])
		}
		worst = max(worst, (p.RowLower[i]-sum)/size, (sum-p.RowUpper[i])/size)
	}
	return worst
}

func TestSubstitutionMakesNoDenseColumn(t *testing.T) {
	// Copies of one variable, each in rows of its own, as in a stochastic program.
	b := newBuilder(1)
	last := b.variable(b.boxed)
	for range 100 {
		j := b.variable(b.boxed)
		b.row(b.over(last, j), b.fixed)
		columns := b.core(6)
		b.tie(columns, term{j, 1})
		b.tie(columns, term{j, 1})
		last = j
	}
	p, _ := b.build(1)
	a := reduce(t, p).Problem.A
	if a.Rows > p.A.Rows-80 {
		t.Errorf("%d of %d rows are left", a.Rows, p.A.Rows)
	}
	for j := range a.Columns {
		if a.Count(j) > 32 {
			t.Fatalf("column %d has %d entries", j, a.Count(j))
		}
	}
}

func TestImpliedUpperBoundsAreDroppedOneWayOnly(t *testing.T) {
	// In x − y + z = 0 the upper bounds of x and y imply each other: one has to stay.
	b := newBuilder(1)
	columns := b.core(10)
	x := len(b.variables)
	b.variables = append(b.variables, quantity{1, 0, 1, -1}, quantity{1, 0, 1, -1}, quantity{0, 0, 1, 1})
	b.row(terms{{x, 1}, {x + 1, -1}, {x + 2, 1}}, b.fixed)
	b.squares = append(b.squares, b.over(x), b.over(x+1), b.over(x+2))
	b.variable(b.fixed) // a problem that loses no row or column is returned as it is
	b.tie(columns, b.over(x, x+1, x+2)...)
	p, optimum := b.build(1)
	upper := checkRoundTrip(t, 1, p, optimum).Problem.Upper
	if upper = upper[len(upper)-3:]; !math.IsInf(upper[0], 1) || upper[1] != 1 || !math.IsInf(upper[2], 1) {
		t.Errorf("the upper bounds are %v", upper)
	}
}

package crossover

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/lu"
	"github.com/dikin-solver/dikin/internal/machine/memory"
)

// simplex is a basis B of [A −I], with a point that need not be its basic solution.
type simplex struct {
	variables
	a, rows *core.Matrix // [A −I] and its transpose
	cost    []float64

	factor   *lu.Factor
	position []int32   // in the basis, or nonbasic
	freedom  []freedom // of a nonbasic variable; a basic one has none

	tolerance float64 // for infeasibilities of values and duals
	frugal    bool    // gives up sooner
	steps     int
	pivots    int // steps that changed the basic solution

	column  lu.Vector // B⁻¹aⱼ, by position
	inverse lu.Vector // B⁻ᵀeₚ, by row
	row     lu.Vector // eₚᵀB⁻¹[A −I], by variable, for those with any freedom
	sums    []float64 // by variable; zero between calls
	touched []int32
	blocks  []block
}

const nonbasic = -1

func newSimplex(ctx context.Context, p *core.Problem, memoryLimit int64) (*simplex, error) {
	const stage = "the simplex steps"
	own := p.Bytes(300, 60)
	if err := memory.Fits(ctx, stage, own); err != nil {
		return nil, err
	}
	m, n := p.Size()
	a := &core.Matrix{Rows: m, Columns: n, Start: slices.Grow(slices.Clip(p.A.Start), m),
		Index: slices.Grow(slices.Clip(p.A.Index), m), Value: slices.Grow(slices.Clip(p.A.Value), m)}
	for i := range int32(m) {
		a.Append(i, -1)
		a.EndColumn()
	}
	checkMemory := func(bytes int64) error {
		return cmp.Or(memory.Check(bytes, memoryLimit), memory.Fits(ctx, stage, own+bytes))
	}
	return &simplex{variables: newVariables(p), a: a, rows: a.Transpose(), cost: slices.Concat(p.Cost, make([]float64, m)),
		factor: lu.New(a, checkMemory), position: make([]int32, n+m), freedom: make([]freedom, n+m), sums: make([]float64, n+m),
		touched: make([]int32, n+m+1), tolerance: firstTolerance}, nil
}

// guessBasis takes as many as it can of the variables that lie between their bounds,
// but for the given number of last columns.
func (s *simplex) guessBasis(ctx context.Context, leftOut int) error {
	var between []int32
	for j := int32(s.n+s.m) - 1; j >= 0; j-- { // logicals first, which make the sparsest basis
		s.position[j] = nonbasic
		if s.freedom[j] = s.freedomAt(j); s.freedom[j] == rises|falls && (int(j) < s.n-leftOut || int(j) >= s.n) {
			between = append(between, j)
		}
	}
	if err := s.factor.Choose(ctx, between); err != nil {
		return err
	}
	s.readBasis()
	return nil
}

// refactor renumbers the positions. If the basis has become singular, some
// variables leave it where they are, and logicals enter with their duals.
func (s *simplex) refactor(ctx context.Context) error {
	before := slices.Clone(s.factor.Basis)
	if err := s.factor.Refactor(ctx); err != nil {
		return err
	}
	for _, j := range before {
		s.position[j] = nonbasic
	}
	s.readBasis()
	for _, j := range before {
		if s.position[j] == nonbasic {
			s.rest(j, s.clamp(j, s.x[j]))
		}
	}
	return nil
}

func (s *simplex) readBasis() {
	for p, j := range s.factor.Basis {
		s.position[j], s.freedom[j] = int32(p), 0
	}
}

// rest makes j nonbasic at x.
func (s *simplex) rest(j int32, x float64) {
	s.x[j], s.position[j] = x, nonbasic
	s.freedom[j] = s.freedomAt(j)
}

// exchange swaps a variable whose column was the last to be computed or prepared
// with a basic one, which rests at x.
func (s *simplex) exchange(ctx context.Context, entering, leaving int32, x, pivot float64) error {
	p := s.position[leaving]
	s.pivots++
	s.rest(leaving, x)
	s.position[entering], s.freedom[entering], s.z[entering] = p, 0, 0
	if s.factor.Replace(p, entering, pivot) {
		return nil
	}
	return s.refactor(ctx)
}

// step counts a step, and returns the context's error.
func (s *simplex) step(ctx context.Context) error {
	s.steps++
	return ctx.Err()
}

// computeColumn sets s.column. As xⱼ rises by 1, the basic values fall by it.
func (s *simplex) computeColumn(j int32) {
	rows, values := s.a.Column(int(j))
	s.factor.Solve(&s.column, &lu.Vector{Index: rows, Value: values})
}

// prepareColumn lets j enter the basis, where s.column is not needed.
func (s *simplex) prepareColumn(j int32) {
	rows, values := s.a.Column(int(j))
	s.factor.Prepare(&lu.Vector{Index: rows, Value: values})
}

// computeRow sets s.inverse and s.row for a basic variable. As zⱼ rises by 1, the
// nonbasic duals rise by s.row.
func (s *simplex) computeRow(j int32) {
	s.inverse.Clear()
	s.inverse.Append(s.position[j], 1)
	s.factor.SolveTransposed(&s.inverse, &s.inverse)
	sums, touched, count := s.sums, s.touched, 0
	for at, i := range s.inverse.Index {
		columns, values := s.rows.Column(int(i))
		factor := s.inverse.Value[at]
		values = values[:len(columns)]
		for k, j := range columns {
			// A sum that is touched is never exactly zero again, so it is listed once.
			const trace = 1e-100
			sum := sums[j]
			if touched[count] = j; math.Float64bits(sum) == 0 {
				count++
			}
			sums[j] = sum + factor*values[k] + trace
		}
	}
	s.row.Clear()
	for _, j := range touched[:count] {
		if s.freedom[j] != 0 && math.Abs(sums[j]) > noise {
			s.row.Append(j, sums[j])
		}
		sums[j] = 0
	}
}

// noise is the size of what rounding leaves of a zero in the scaled problem.
const noise = 1e-13

// moveValues raises xⱼ by step, and the basic values follow along s.column.
func (s *simplex) moveValues(j int32, step float64) {
	s.x[j] += step
	for at, p := range s.column.Index {
		s.x[s.factor.Basis[p]] -= step * s.column.Value[at]
	}
}

// moveDuals raises the basic zⱼ by step, and the nonbasic duals follow along s.row.
// One that would take the wrong sign stops at zero, as if its cost had been shifted.
func (s *simplex) moveDuals(j int32, step float64) {
	s.z[j] += step
	for at, k := range s.row.Index {
		if s.z[k] += step * s.row.Value[at]; s.freedom[k].forbids(s.z[k]) {
			s.z[k] = 0
		}
	}
}

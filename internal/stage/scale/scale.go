// Package scale changes a problem's units so that its numbers are near 1, and
// changes a point's units back.
//
// The scaled problem has Â = R·A·C, x = C·x̂ and the objective divided by ω. All
// factors are powers of two, so nothing is rounded. They come from the least
// squares fit of the logarithms (Curtis and Reid 1972), which gives nearly the
// same Â in whatever units the model was written.
package scale

import (
	"context"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Scaling is a scaled problem and the way back. Its storage is reused by Fit and Apply.
type Scaling struct {
	Problem   core.Problem
	Objective float64 // ω

	row, column []float64 // R and C
	a, q        core.Matrix
	rowWork     [3][]float64
}

// clearlyWider is a difference between two spreads, in binary digits, that is no accident.
const clearlyWider = 6

// Fit chooses the factors for p, and applies them.
func (s *Scaling) Fit(ctx context.Context, p *core.Problem) error {
	if p.Cones != nil {
		s.fitCones(p)
	} else if err := s.fitLogarithms(ctx, p); err != nil {
		return err
	}
	unit := s.primalUnit(p)
	for i := range s.row {
		s.row[i] /= unit
	}
	for j := range s.column {
		s.column[j] *= unit
	}
	gradient := s.gradient(p)
	s.Objective = gradient.mean()
	s.Apply(p)
	return nil
}

func (s *Scaling) fitLogarithms(ctx context.Context, p *core.Problem) error {
	if err := s.balance(ctx, p.A); err != nil {
		return err
	}
	s.equilibrate(p.A, p.Cones, 0.5)
	// Entries that are negligible pull the fit as hard as any other. That shows in
	// right-hand sides and costs that lie further apart than they did.
	if fitted := s.spread(p); fitted > clearlyWider {
		row, column := slices.Clone(s.row), slices.Clone(s.column)
		clear(s.row)
		clear(s.column)
		if s.equilibrate(p.A, p.Cones, 1); fitted < s.spread(p)+clearlyWider {
			s.row, s.column = row, column
		}
	}
	return nil
}

// fitCones is Ruiz's method alone. A cone's rows share one factor, so their small entries would only pull a fit astray.
func (s *Scaling) fitCones(p *core.Problem) {
	const rounds = 4
	s.row, s.column, s.rowWork[2] = vector.Filled(p.A.Rows, 1.0), vector.Filled(p.A.Columns, 1.0), vector.Resize(s.rowWork[2], p.A.Rows)
	for range rounds {
		for _, factors := range [2][]float64{s.row, s.column} {
			for k, factor := range factors {
				factors[k] = log2(factor)
			}
		}
		s.equilibrate(p.A, p.Cones, 0.5)
	}
}

// Fits reports whether p has the pattern of the scaled problem.
func (s *Scaling) Fits(p *core.Problem) bool {
	same := func(a, b *core.Matrix) bool {
		return a.Rows == b.Rows && slices.Equal(a.Start, b.Start) && slices.Equal(a.Index, b.Index)
	}
	return same(&s.a, p.A) && same(&s.q, p.Q) && slices.Equal(s.Problem.Cones, p.Cones)
}

// Apply scales p by the present factors.
func (s *Scaling) Apply(p *core.Problem) {
	t := &s.Problem
	t.A, t.Q, t.Offset = &s.a, &s.q, p.Offset/s.Objective
	scaleMatrix(t.A, p.A, s.row, s.column, 1)
	scaleMatrix(t.Q, p.Q, s.column, s.column, 1/s.Objective)
	t.Cost = times(t.Cost, p.Cost, s.column, 1/s.Objective)
	t.Lower, t.Upper = over(t.Lower, p.Lower, s.column, 1), over(t.Upper, p.Upper, s.column, 1)
	t.RowLower, t.RowUpper = times(t.RowLower, p.RowLower, s.row, 1), times(t.RowUpper, p.RowUpper, s.row, 1)
	t.Cones, t.Apex = p.Cones, times(t.Apex, p.Apex, s.row, 1)
}

// Undo sets into to the scaled point in the original units.
func (s *Scaling) Undo(scaled, into *core.Point) {
	into.X = times(into.X, scaled.X, s.column, 1)
	into.Y = times(into.Y, scaled.Y, s.row, s.Objective)
	into.Z = over(into.Z, scaled.Z, s.column, s.Objective)
}

// Do is the inverse of Undo.
func (s *Scaling) Do(original, into *core.Point) {
	into.X = over(into.X, original.X, s.column, 1)
	into.Y = over(into.Y, original.Y, s.row, 1/s.Objective)
	into.Z = times(into.Z, original.Z, s.column, 1/s.Objective)
}

func scaleMatrix(into, a *core.Matrix, row, column []float64, factor float64) {
	*into = core.Matrix{Rows: a.Rows, Columns: a.Columns, Start: append(into.Start[:0], a.Start...),
		Index: append(into.Index[:0], a.Index...), Value: vector.Resize(into.Value, len(a.Value))}
	for j, c := range column {
		for at := a.Start[j]; at < a.Start[j+1]; at++ {
			into.Value[at] = a.Value[at] * row[a.Index[at]] * (c * factor)
		}
	}
}

func times(into, v, factors []float64, common float64) []float64 {
	into = vector.Resize(into, len(v))
	for i := range v {
		into[i] = v[i] * factors[i] * common
	}
	return into
}

func over(into, v, factors []float64, common float64) []float64 {
	into = vector.Resize(into, len(v))
	for i := range v {
		into[i] = v[i] / factors[i] * common
	}
	return into
}

// log2 is the binary logarithm of |v| to within 0.09, read off its bits.
func log2(v float64) float64 { return float64(math.Float64bits(v)<<1>>32)/(1<<21) - 1023 }

// power returns the power of two nearest to 2^exponent, within a safe range.
func power(exponent float64) float64 {
	const widest = 200
	return math.Float64frombits(uint64(min(max(exponent, -widest), widest)+1023.5) << 52)
}

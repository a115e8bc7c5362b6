package nonlinear

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/machine/pool"
	"github.com/dikin-solver/dikin/internal/vector"
)

// factors factors the Newton system, whose first n pivots should be positive.
//
// The static phase is several times as fast as the pivoting one. It gets the
// matrix shifted to quasi-definite, and serves until a pivot has the wrong sign,
// which among rows proves nothing, or refinement cannot undo the shift.
type factors struct {
	ctx      context.Context
	lower    *core.Matrix
	n        int
	settings *core.Settings

	analysis *ldl.Analysis
	work     float64     // that its order predicts
	static   *ldl.Factor // nil once it has failed
	pivoted  *ldl.Pivoted

	position []int32
	scratch  []float64
}

// inertia says how a matrix differs from one whose step is a descent.
type inertia int

const (
	unknown    inertia = iota
	regular            // n positive eigenvalues and m negative
	indefinite         // W + Σ is not positive on the null space of J
	deficient          // J seems to lack full rank
	singular           // one or the other
)

const (
	// staticWork is the work of a factorisation from which the static phase repays its set-up.
	staticWork = 1e5
	// shift is about √ε, which balances the error of shifting against that of rounding.
	shift = 1e-8
)

func newFactors(ctx context.Context, lower *core.Matrix, n int, settings *core.Settings) (*factors, error) {
	elimination, err := order.Best(ctx, order.FromLower(lower), settings.Threads)
	if err != nil {
		return nil, err
	}
	if err := memory.Check(ldl.PivotedBytes(elimination), settings.MemoryLimit); err != nil {
		return nil, err
	}
	f := &factors{ctx: ctx, lower: lower, n: n, work: elimination.Work, settings: settings}
	if f.analysis, err = ldl.Analyse(ctx, lower, elimination); err != nil {
		return nil, err
	}
	if elimination.Work < staticWork {
		f.sharpen()
		return f, nil
	}
	f.position, f.scratch = f.analysis.Position(), make([]float64, lower.Columns)
	signs := vector.Filled(lower.Columns, -1.0)
	for _, k := range f.position[:n] {
		signs[k] = 1
	}
	f.static, err = f.analysis.NewFactor(ctx, signs, pool.New(ctx, settings.Threads))
	return f, err
}

// compute factors the current values.
func (f *factors) compute() (inertia, error) {
	m := f.lower.Columns - f.n
	if f.static != nil {
		switch err := f.computeStatic(); {
		case err != nil:
			return unknown, err
		case f.static.Replaced() == 0:
			return regular, nil
		case m == 0:
			return indefinite, nil
		}
		f.sharpen()
	}
	switch negative, err := f.pivoted.Compute(f.ctx, f.lower.Value, m); {
	case errors.Is(err, ldl.ErrCrowded):
		if err := f.reorder(); err != nil {
			return unknown, err
		}
		return f.compute()
	case errors.Is(err, ldl.ErrIndefinite):
		return indefinite, nil
	case errors.Is(err, ldl.ErrSingular):
		return singular, nil
	case err != nil:
		return unknown, err
	case negative < m:
		return deficient, nil
	}
	return regular, nil
}

// reorder tries, once, an order that foresees the 2×2 pivots. It is kept unless it
// would cost more than delays may.
func (f *factors) reorder() error {
	const mostWork = 10
	f.pivoted.Impatient = false
	paired, err := pairedOrder(f.ctx, f.lower, f.n, f.settings.Threads)
	if err != nil {
		return err
	}
	if paired.Work > mostWork*f.work || memory.Check(ldl.PivotedBytes(paired), f.settings.MemoryLimit) != nil {
		return nil
	}
	if f.analysis, err = ldl.Analyse(f.ctx, f.lower, paired); err != nil {
		return err
	}
	threshold := f.pivoted.Threshold
	f.pivoted = f.analysis.NewPivoted()
	f.pivoted.Threshold, f.pivoted.MemoryLimit = threshold, f.settings.MemoryLimit
	return nil
}

func (f *factors) computeStatic() error {
	values, diagonals := f.lower.Value, f.lower.Start[:f.lower.Columns]
	for j, k := range diagonals {
		switch f.scratch[j] = values[k]; {
		case j >= f.n:
			values[k] = min(values[k], -shift)
		case values[k] == 0 && f.n < len(diagonals):
			values[k] = shift
		}
	}
	err := f.static.ComputeValues(f.ctx, values)
	for j, k := range diagonals {
		values[k] = f.scratch[j]
	}
	return err
}

// isShifted reports whether the factors are those of a nearby matrix.
func (f *factors) isShifted() bool { return f.static != nil && f.n < f.lower.Columns }

// sharpen makes later pivots safer, and reports whether they can be.
func (f *factors) sharpen() bool {
	const stricter, safest = 100, 1e-2
	if f.pivoted == nil {
		f.static, f.pivoted = nil, f.analysis.NewPivoted()
		f.pivoted.MemoryLimit, f.pivoted.Impatient = f.settings.MemoryLimit, f.n < f.lower.Columns
		return true
	}
	before := f.pivoted.Threshold
	f.pivoted.Threshold = min(stricter*before, safest)
	return before < safest/2
}

// solve overwrites x with the solution for that right-hand side.
func (f *factors) solve(x []float64) {
	if f.static == nil {
		f.pivoted.Solve(x)
		return
	}
	for j, k := range f.position {
		f.scratch[k] = x[j]
	}
	f.static.Solve(f.scratch)
	for j, k := range f.position {
		x[j] = f.scratch[k]
	}
}

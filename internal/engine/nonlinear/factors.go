package nonlinear

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/ldl"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/machine/pool"
)

// factors factors the Newton system, which should have n positive eigenvalues, in the fastest
// way that is accurate: separable, static or pivoted. The first two factor a nearby matrix.
// Where refinement cannot undo that, pivoting takes over for twice as long as the last time.
type factors struct {
	ctx      context.Context
	lower    *core.Matrix
	n        int
	settings *core.Settings
	threads  *pool.Pool

	separable separable
	analysis  *ldl.Analysis
	work      float64 // that its order predicts
	static    *ldl.Factor
	pivoted   *ldl.Pivoted

	inUse              interface{ Solve([]float64) }
	pivotsFor, setback int // factorisations

	scratch []float64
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
	// staticWork is the work of a factorisation from which the static one repays its set-up.
	staticWork = 2e4
	// shift balances the error of shifting against that of rounding, on scaled problems.
	shift = 1e-10
)

func newFactors(ctx context.Context, lower *core.Matrix, n int, settings *core.Settings) *factors {
	return &factors{ctx: ctx, lower: lower, n: n, settings: settings, threads: pool.New(ctx, settings.Threads), scratch: make([]float64, lower.Columns)}
}

func (f *factors) analyse(elimination *order.Elimination) (err error) {
	if err = memory.HoldFactor(f.ctx, ldl.PivotedBytes(elimination), f.settings.MemoryLimit); err == nil {
		f.analysis, err = ldl.Analyse(f.ctx, f.lower, elimination)
	}
	return err
}

// compute factors the current values.
func (f *factors) compute(d *model) (inertia, error) {
	if f.pivotsFor == 0 {
		if done, err := f.separable.compute(f, d); done || err != nil {
			f.inUse = &f.separable
			return regular, err
		}
	}
	if f.analysis == nil {
		elimination, err := order.Best(f.ctx, order.FromLower(f.lower), f.settings.Threads)
		if err != nil {
			return unknown, err
		}
		f.work = elimination.Work
		if err := f.analyse(elimination); err != nil {
			return unknown, err
		}
	}
	if f.pivotsFor == 0 && f.work >= staticWork {
		if found, err := f.computeStatic(); found != unknown || err != nil {
			return found, err
		}
		f.sharpen()
	}
	f.pivotsFor = max(f.pivotsFor-1, 0)
	return f.computePivoted()
}

// computeStatic takes the pivots as they come, from a matrix without zeros on its diagonal.
func (f *factors) computeStatic() (found inertia, err error) {
	size := f.lower.Columns
	if f.static == nil {
		if f.static, err = f.analysis.NewFactor(f.ctx, make([]float64, size), f.threads); err != nil {
			return unknown, err
		}
	}
	values, diagonals := f.lower.Value, f.lower.Start[:size]
	for j, k := range diagonals {
		switch f.scratch[j] = values[k]; {
		case j >= f.n:
			values[k] = min(values[k], -shift)
		case values[k] >= 0 && f.n < size:
			values[k] = max(values[k], shift)
		}
	}
	err = f.static.ComputeValues(f.ctx, values)
	positive := 0
	for j, k := range diagonals {
		if values[k] = f.scratch[j]; f.static.Pivots()[j] > 0 {
			positive++
		}
	}
	switch f.inUse = (*permuted)(f); {
	case positive < f.n:
		return indefinite, err
	case positive == f.n && f.static.Replaced() == 0:
		return regular, err
	}
	return unknown, err
}

// permuted is the static factor, in the order of the matrix.
type permuted factors

func (f *permuted) Solve(x []float64) {
	position := f.static.Position()
	for j, k := range position {
		f.scratch[k] = x[j]
	}
	f.static.Solve(f.scratch)
	for j, k := range position {
		x[j] = f.scratch[k]
	}
}

func (f *factors) computePivoted() (inertia, error) {
	m := f.lower.Columns - f.n
	if f.pivoted == nil {
		f.pivoted = f.analysis.NewPivoted(f.threads)
		f.pivoted.MemoryLimit, f.pivoted.Impatient = f.settings.MemoryLimit, m > 0
	}
	f.inUse = f.pivoted
	switch negative, err := f.pivoted.Compute(f.ctx, f.lower.Value, m); {
	case errors.Is(err, ldl.ErrCrowded):
		if err := f.reorder(); err != nil {
			return unknown, err
		}
		return f.computePivoted()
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
	if paired.Work > mostWork*f.work || memory.FitsFactor(f.ctx, memory.Factorisation, ldl.PivotedBytes(paired), f.settings.MemoryLimit) != nil {
		return nil
	}
	if err := f.analyse(paired); err != nil {
		return err
	}
	threshold := f.pivoted.Threshold
	f.pivoted = f.analysis.NewPivoted(f.threads)
	f.pivoted.Threshold, f.pivoted.MemoryLimit = threshold, f.settings.MemoryLimit
	return nil
}

// isShifted reports whether the factors are those of a nearby matrix.
func (f *factors) isShifted() bool {
	_, isPivoted := f.inUse.(*ldl.Pivoted)
	return !isPivoted && f.n < f.lower.Columns
}

// sharpen makes the next pivots safer, and reports whether they can be.
func (f *factors) sharpen() bool {
	const safest = 1e-2
	if _, isPivoted := f.inUse.(*ldl.Pivoted); !isPivoted {
		f.setback = 2*f.setback + 2
		f.pivotsFor = f.setback
		return true
	}
	before := f.pivoted.Threshold
	f.pivoted.Threshold, f.pivotsFor = min(before/safest, safest), max(f.pivotsFor, 1)
	return before < safest/2
}

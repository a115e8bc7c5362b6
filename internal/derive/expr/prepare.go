package expr

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/memory"
)

// deferred is the nonlinear part of a problem, with its derivatives planned when they are
// first needed. A solve has that done by Prepare, under its limits.
type deferred struct {
	parts *functions

	mutex         sync.Mutex
	first, second *tape // with first derivatives only, and with both
	lifting       *lifting
}

// allowance is what a plan may take.
type allowance struct {
	ctx           context.Context
	entries, next int // so far, and at the next look at the limits
	most          int
	longest       int // of a gradient inside a function
	err           error
}

var errLong = errors.New("a function has a long operand")

func unlimited() *allowance {
	return &allowance{ctx: context.Background(), next: math.MaxInt, most: math.MaxInt, longest: math.MaxInt}
}

// spend reports whether the plan may go on.
func (a *allowance) spend(entries int) bool {
	// An entry is also in the engine's matrices, and in the check's.
	const stage, bytesPerEntry, between = "the derivatives", 48, 1 << 18
	if a.entries += entries; a.entries > a.most {
		a.err = errExpansion
	} else if a.entries > a.next && a.err == nil {
		a.next, a.err = a.entries+between, cmp.Or(a.ctx.Err(), memory.Hold(a.ctx, stage, bytesPerEntry*int64(a.entries)))
	}
	return a.err == nil
}

// Prepare implements core.Preparer.
func (d *deferred) Prepare(ctx context.Context, p *core.Problem) (core.Prepared, error) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	var err error
	if d.lifting == nil && d.second == nil {
		if d.second, err = newTape(d.parts, true, &allowance{ctx: ctx, most: d.parts.budget, longest: longOperand}); err == errLong {
			err = d.lift(&allowance{ctx: ctx, most: d.parts.budget, longest: math.MaxInt})
		}
	}
	switch {
	case err != nil:
		return core.Prepared{}, err
	case d.lifting != nil:
		return core.Prepared{Own: d.first, Lifted: d.lifting.problem(p), Complete: d.lifting.complete}, nil
	}
	return core.Prepared{Own: secondOrder{d.second}}, nil
}

func (d *deferred) lift(within *allowance) (err error) {
	if d.first == nil {
		if d.first, err = newTape(d.parts, false, within); err != nil {
			return err
		}
	}
	d.lifting, err = newLifting(d.first, within)
	return err
}

// planned returns a tape for a caller of the methods below, which have no way to fail.
func (d *deferred) planned(withHessian bool) *tape {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	wanted := &d.first
	if withHessian || d.second != nil {
		wanted = &d.second
	}
	if *wanted == nil {
		*wanted, _ = newTape(d.parts, withHessian, unlimited())
	}
	return *wanted
}

func (d *deferred) Objective(x []float64) float64          { return d.planned(false).Objective(x) }
func (d *deferred) Gradient(x, gradient []float64)         { d.planned(false).Gradient(x, gradient) }
func (d *deferred) Constraints(x, values []float64)        { d.planned(false).Constraints(x, values) }
func (d *deferred) Jacobian(x, values []float64)           { d.planned(false).Jacobian(x, values) }
func (d *deferred) JacobianPattern() (rows, columns []int) { return d.planned(false).JacobianPattern() }

func (d *deferred) HessianPattern() (rows, columns []int) {
	return secondOrder{d.planned(true)}.HessianPattern()
}

func (d *deferred) Hessian(x []float64, objectiveWeight float64, rowWeights, values []float64) {
	secondOrder{d.planned(true)}.Hessian(x, objectiveWeight, rowWeights, values)
}

// Package smooth presents a nonlinear problem as two functions, F(x) to minimise
// and the rows G(x), each with its linear, quadratic and nonlinear parts summed.
// It validates the user's patterns.
package smooth

import (
	"context"
	"fmt"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Functions evaluates a problem. Every x must lie within the variables' bounds.
type Functions struct {
	*core.Problem
	// JacobianPattern is canonical, and its values are those of A.
	JacobianPattern *core.Matrix
	// HessianPattern is a canonical lower triangle, and its values are those of Q.
	HessianPattern *core.Matrix

	// Lifted is what an engine should work on in their place, or nil.
	Lifted *Functions
	// Of lifted functions: how many of the last rows define the last variables, and what sets those.
	Definitions int
	Complete    func(x []float64)

	second                      core.Hessian // nil if the user gives none
	jacobianSlots, hessianSlots []int32      // by entry of the user's pattern
	entries, weights            []float64    // what goes to and from the user
}

// Prepare is New within the limits of a solve.
func Prepare(ctx context.Context, p *core.Problem) (*Functions, error) {
	preparer, ok := p.Nonlinear.(core.Preparer)
	if !ok {
		return New(p)
	}
	prepared, err := preparer.Prepare(ctx, p)
	if err != nil {
		return nil, err
	}
	own := *p
	own.Nonlinear = prepared.Own
	f, err := New(&own)
	if err != nil || prepared.Lifted == nil {
		return f, err
	}
	if f.Lifted, err = New(prepared.Lifted); err == nil {
		f.Lifted.Definitions, f.Lifted.Complete = len(prepared.Lifted.Cost)-len(p.Cost), prepared.Complete
	}
	return f, err
}

// New checks the patterns of p.Nonlinear and merges them with A and Q.
func New(p *core.Problem) (*Functions, error) {
	m, n := p.Size()
	f := &Functions{Problem: p, weights: make([]float64, m)}
	rows, columns := p.Nonlinear.JacobianPattern()
	if err := checkPattern(rows, columns, m, n, false); err != nil {
		return nil, fmt.Errorf("JacobianPattern: %w", err)
	}
	f.JacobianPattern, f.jacobianSlots = merge(p.A, rows, columns)
	rows, columns = nil, nil
	if f.second, _ = p.Nonlinear.(core.Hessian); f.second != nil {
		rows, columns = f.second.HessianPattern()
		if err := checkPattern(rows, columns, n, n, true); err != nil {
			return nil, fmt.Errorf("HessianPattern: %w", err)
		}
	}
	f.HessianPattern, f.hessianSlots = merge(lowerTriangle(p.Q), rows, columns)
	f.entries = make([]float64, max(len(f.jacobianSlots), len(f.hessianSlots)))
	return f, nil
}

// WithoutHessian returns the same functions with only Q for a Hessian.
func (f *Functions) WithoutHessian() *Functions {
	first := *f
	first.second, first.hessianSlots, first.HessianPattern = nil, nil, lowerTriangle(f.Q)
	return &first
}

// HasHessian reports whether Hessian includes the nonlinear parts, and not only Q.
func (f *Functions) HasHessian() bool { return f.second != nil }

// HasLinearRows reports whether the Jacobian is constant.
func (f *Functions) HasLinearRows() bool { return len(f.jacobianSlots) == 0 }

// Objective returns F(x).
func (f *Functions) Objective(x []float64) float64 {
	return f.Problem.Objective(x) + f.Sense()*f.Nonlinear.Objective(x)
}

// Gradient stores ∇F(x).
func (f *Functions) Gradient(x, gradient []float64) {
	clear(gradient)
	f.Nonlinear.Gradient(x, gradient)
	sense := f.Sense()
	for j, c := range f.Cost {
		gradient[j] = sense*gradient[j] + c
	}
	f.Q.MulAdd(gradient, 1, x)
}

// Rows stores G(x).
func (f *Functions) Rows(x, values []float64) {
	if len(values) == 0 {
		return
	}
	clear(values)
	f.Nonlinear.Constraints(x, values)
	f.A.MulAdd(values, 1, x)
}

// NewJacobian returns a matrix for Jacobian to fill.
func (f *Functions) NewJacobian() *core.Matrix { return withOwnValues(f.JacobianPattern) }

// NewHessian returns a matrix for Hessian to fill.
func (f *Functions) NewHessian() *core.Matrix { return withOwnValues(f.HessianPattern) }

// Jacobian stores ∇G(x) in a matrix from NewJacobian.
func (f *Functions) Jacobian(x []float64, jacobian *core.Matrix) {
	if f.HasLinearRows() {
		return
	}
	copy(jacobian.Value, f.JacobianPattern.Value)
	entries := f.entries[:len(f.jacobianSlots)]
	clear(entries)
	f.Nonlinear.Jacobian(x, entries)
	for k, slot := range f.jacobianSlots {
		jacobian.Value[slot] += entries[k]
	}
}

// Hessian stores the lower triangle of weight·∇²F(x) − Σ y[i]·∇²Gᵢ(x) in a
// matrix from NewHessian.
func (f *Functions) Hessian(x []float64, weight float64, y []float64, hessian *core.Matrix) {
	for k, q := range f.HessianPattern.Value {
		hessian.Value[k] = weight * q
	}
	if len(f.hessianSlots) == 0 {
		return
	}
	for i, dual := range y {
		f.weights[i] = -dual
	}
	entries := f.entries[:len(f.hessianSlots)]
	clear(entries)
	f.second.Hessian(x, f.Sense()*weight, f.weights, entries)
	for k, slot := range f.hessianSlots {
		hessian.Value[slot] += entries[k]
	}
}

// Clamp returns the value within variable j's bounds that is nearest to v.
func (f *Functions) Clamp(j int, v float64) float64 { return vector.Clamp(v, f.Lower[j], f.Upper[j]) }

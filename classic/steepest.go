package classic

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/kkt"
	"github.com/dikin-solver/dikin/internal/vector"
)

// steepest returns the d with ‖Bd‖ = 1 and Ed = 0 that minimises cᵀd, or 0 if cᵀd
// vanishes for all of them. It is a multiple of the solution of
//
//	−BᵀBd + Eᵀy = c,   Ed = 0.
//
// BᵀB is not formed: a row of B with one entry goes into package kkt's D, and any
// other is a row of its A, with R = 1. Everything is scaled to unit length first.
func steepest(ctx context.Context, b, e *core.Matrix, cost []float64, options kkt.Options) ([]float64, error) {
	const shift, allowed, noise, unsolved = 1e-10, 1e-14, 1e-11, 1e-7
	n := len(cost)
	units := make([]float64, n)
	for j := range units {
		_, entries := b.Column(j)
		if units[j] = 1 / floats.Norm(entries, 2); math.IsInf(units[j], 1) {
			units[j] = 1
		}
	}
	a, diagonal := stackRows(b, e, units)
	rhs, solution := make([]float64, len(diagonal)), make([]float64, len(diagonal))
	size := floats.Norm(floats.MulTo(rhs[:n], cost, units), 2)
	if size == 0 {
		return solution[:n], nil
	}
	floats.Scale(1/size, rhs)
	system, err := kkt.New(ctx, a, core.NewMatrix(n, n), options)
	if err != nil {
		return nil, err
	}
	if err := system.Factor(ctx, diagonal, vector.Filled(len(rhs), shift)); err != nil {
		return nil, err
	}
	system.Solve(solution, rhs)
	refinement := system.Refine(ctx, solution, rhs, vector.Filled(len(rhs), 1/allowed))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	d, image := floats.MulTo(units, units, solution[:n]), make([]float64, b.Rows)
	b.MulAdd(image, 1, d)
	length := norm(image)
	switch {
	// The equations give −cᵀd = ‖Bd‖², which fails along a direction that B does not see.
	case !(refinement.After*allowed <= unsolved) || math.Abs(floats.Dot(rhs, solution)+length*length) > unsolved*(1+length*length):
		return nil, errors.New("the cost has no minimum: the ellipsoid is unbounded, or too long for the arithmetic")
	case length <= noise:
		return make([]float64, n), nil
	}
	floats.Scale(1/length, d)
	return d, nil
}

// stackRows returns package kkt's A, and its D and R, for variables in the given units.
func stackRows(b, e *core.Matrix, units []float64) (a *core.Matrix, diagonal []float64) {
	rows, diagonal := core.NewMatrix(len(units), 0), make([]float64, len(units))
	for which, byRows := range []*core.Matrix{b.Transpose(), e.Transpose()} {
		for i := range byRows.Columns {
			index, entries := byRows.Column(i)
			for k, j := range index {
				entries[k] *= units[j]
			}
			switch length, isEquation := floats.Norm(entries, 2), which == 1; {
			case length == 0:
				continue
			case isEquation:
				floats.Scale(1/length, entries)
				diagonal = append(diagonal, 0)
			case len(index) == 1:
				diagonal[index[0]] += length * length
				continue
			default:
				diagonal = append(diagonal, 1)
			}
			rows.Index, rows.Value = append(rows.Index, index...), append(rows.Value, entries...)
			rows.EndColumn()
		}
	}
	return rows.Transpose(), slices.Clip(diagonal)
}

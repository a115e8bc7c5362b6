package source

import (
	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/expr"
)

// QuadraticRow adds ½xᵀQx to a row.
type QuadraticRow struct {
	Row   int
	Lower []Entry // the lower triangle of Q
}

type twiceDifferentiable interface {
	dikin.Nonlinear
	dikin.Hessian
	core.Quadratic
	expr.Listed
}

// quadraticRows is a nonlinear part that keeps its terms, for the writers.
type quadraticRows struct {
	twiceDifferentiable
	rows []QuadraticRow
}

// SetQuadraticRows makes rows, if any has a term, the nonlinear part of p.
func SetQuadraticRows(p *dikin.Problem, rows []QuadraticRow) {
	var kept []QuadraticRow
	var products []expr.QuadraticRow
	for _, row := range rows {
		if row.Lower = Summed(row.Lower); len(row.Lower) == 0 {
			continue
		}
		terms := expr.QuadraticRow{Row: row.Row}
		for _, e := range row.Lower {
			terms.I, terms.J = append(terms.I, int(e.Row)), append(terms.J, int(e.Column))
			terms.Value = append(terms.Value, e.Coefficient())
		}
		kept, products = append(kept, row), append(products, terms)
	}
	if len(kept) > 0 {
		p.Nonlinear = &quadraticRows{expr.QuadraticRows(len(p.RowLower), len(p.Cost), products).(twiceDifferentiable), kept}
	}
}

// Coefficient returns the factor of xᵢxⱼ in ½xᵀQx, for an entry of Q's lower triangle.
func (e Entry) Coefficient() float64 {
	if e.Row == e.Column {
		return e.Value / 2
	}
	return e.Value
}

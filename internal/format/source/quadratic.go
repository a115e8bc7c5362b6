package source

import (
	"errors"

	"github.com/dikin-solver/dikin"
)

// QuadraticRow adds ½xᵀQx to a row.
type QuadraticRow struct {
	Row   int
	Lower []Entry // the lower triangle of Q
}

// SetQuadraticRows makes rows the nonlinear part of p.
func SetQuadraticRows(_ *dikin.Problem, rows []QuadraticRow) error {
	if len(rows) > 0 {
		return errors.New("quadratic rows are not supported")
	}
	return nil
}

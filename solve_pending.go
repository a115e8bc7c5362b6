package dikin

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/core"
)

var errNoNonlinearEngine = errors.New("nonlinear problems are not solved yet")

func solveNonlinear(context.Context, *core.Problem, *core.Settings) (*Solution, error) {
	return nil, errNoNonlinearEngine
}

func verifyNonlinear(*core.Problem, *Solution, float64) (Verification, error) {
	return Verification{}, errNoNonlinearEngine
}

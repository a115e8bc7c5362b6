package dikin

import (
	"context"

	"github.com/dikin-solver/dikin/internal/pipeline"
)

// CheckDerivatives compares the derivatives that p.Nonlinear gives at x with finite
// differences. It returns nil if they agree, and otherwise an error that names
// the first few entries that are wrong, or missing from a pattern. The Hessian, if
// there is one, is checked once the first derivatives are right.
//
// The functions are evaluated only within the variables' bounds, so derivatives
// by a fixed variable are not checked. A nil x stands for an irregular point
// between the bounds; zeros and ones hide many mistakes. The check takes a few
// evaluations for each variable, so use it on a small instance.
func CheckDerivatives(ctx context.Context, p *Problem, x []float64) error {
	return pipeline.CheckDerivatives(ctx, p.input(), x)
}

package classic

import (
	"context"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/vector"
)

// AnalyticCentre returns the point that meets p's equations and has the largest
// product of distances to its other bounds, of rows and of variables. The rows must
// be linear, and the objective plays no part. A feasible set that is empty, is
// unbounded or has no interior has no centre, which is an error.
func AnalyticCentre(ctx context.Context, p *dikin.Problem, options ...dikin.Option) ([]float64, error) {
	x, _, err := centralPoint(ctx, "the analytic centre", withoutObjective(p), 1, options)
	return x, err
}

// withoutObjective returns a problem with p's feasible set, and nothing else.
func withoutObjective(p *dikin.Problem) *dikin.Problem {
	if p == nil {
		return nil
	}
	set := *p
	set.Cost, set.Q = make([]float64, len(p.Cost)), nil
	if p.Nonlinear != nil {
		if rows, _ := p.Nonlinear.JacobianPattern(); len(rows) == 0 {
			set.Nonlinear = nil
		}
	}
	return &set
}

// CentralPoint returns the variables and the rows' duals at the point of a linear or
// quadratic program's central path where each distance to a bound, times that
// bound's dual, is tau. The path leads to the optimum as tau falls to 0. It exists
// if the problem and its dual both have an interior; otherwise there is an error.
func CentralPoint(ctx context.Context, p *dikin.Problem, tau float64, options ...dikin.Option) (x, duals []float64, err error) {
	if !(tau > 0 && vector.IsFinite(tau)) {
		return nil, nil, fmt.Errorf("tau must be %v, not %v", positive, tau)
	}
	return centralPoint(ctx, "the central path", p, tau, options)
}

func centralPoint(ctx context.Context, name string, p *dikin.Problem, tau float64, options []dikin.Option) (x, duals []float64, err error) {
	found := false
	s, err := solveBy(ctx, name, quadratic, p, options, func(r *run) {
		if found = r.findCentralPoint(tau); found {
			x, duals = r.last.X, r.last.Y
			for i, y := range duals {
				duals[i] = r.standard.problem.Sense()*y + 0 // adding 0 turns −0 into 0
			}
		}
	})
	if err == nil && !found {
		err = fmt.Errorf("%s was not found: %w", name, asError(s))
	}
	return x, duals, err
}

// findCentralPoint leaves the point in r.last, and reports whether it was found.
func (r *run) findCentralPoint(tau float64) bool {
	r.explores = true
	// Newton's method is slow from afar, so follow the path down to tau.
	const sigma, near = 0.1, 0.5
	v := r.mehrotraStart()
	for t := max(v.mu(), tau); t > tau && r.centre(v, t, near); {
		t = math.Max(sigma*t, tau)
	}
	// Without a path, x or y grows until a residual of rounding's size can stand in for τ.
	const share = 0.1
	if r.centre(v, tau, r.settings.Tolerance) && r.evaluate(v) && absoluteDot(v.x, v.rc)+absoluteDot(v.y, v.rb) > share*tau {
		r.stall("rounding hides the point")
	}
	if r.stopped() {
		return false
	}
	r.standard.userPoint(v, r.last)
	return true
}

func absoluteDot(u, v []float64) (sum float64) {
	for k := range u {
		sum += math.Abs(u[k] * v[k])
	}
	return sum
}

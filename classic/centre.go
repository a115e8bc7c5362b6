package classic

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/vector"
)

// AnalyticCentre returns the point that meets p's equations and has the largest
// product of distances to its other bounds, of rows and of variables. Nonlinear rows
// must be convex, and the objective plays no part. A feasible set that is empty, is
// unbounded or has no interior has no centre, which is an error.
func AnalyticCentre(ctx context.Context, p *dikin.Problem, options ...dikin.Option) ([]float64, error) {
	x, _, err := centralPoint(ctx, "the analytic centre", withoutObjective(p), 0, options)
	return x, err
}

// withoutObjective returns a problem with p's feasible set. A nonlinear objective stays if the rows need its functions.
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

// CentralPoint returns the variables and the rows' duals at the point of a
// convex program's central path where each distance to a bound, times that
// bound's dual, is tau. The path leads to the optimum as tau falls to 0. It exists
// if the problem and its dual both have an interior; otherwise there is an error.
func CentralPoint(ctx context.Context, p *dikin.Problem, tau float64, options ...dikin.Option) (x, duals []float64, err error) {
	if !(tau > 0 && vector.IsFinite(tau)) {
		return nil, nil, fmt.Errorf("tau must be %v, not %v", positive, tau)
	}
	return centralPoint(ctx, "the central path", p, tau, options)
}

// centralPoint takes the tau 0 for the analytic centre.
func centralPoint(ctx context.Context, name string, p *dikin.Problem, tau float64, options []dikin.Option) (x, duals []float64, err error) {
	found := false
	s, err := solveBy(ctx, name, convex, p, options, func(r *run) {
		r.explores = true
		var v *point
		if user, isNonlinear := r.standard.functions.(*nonlinear); isNonlinear {
			user.withoutObjective = tau == 0
			v = r.centreByBarrier(cmp.Or(tau, 1))
		} else {
			v = r.centreByPrimalDual(cmp.Or(tau, 1))
		}
		if found = !r.stopped(); found {
			r.standard.userPoint(v, r.last)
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

// centreByBarrier returns the evaluated point of the path at tau, or ends the run. Its line
// search keeps to the functions' domain.
func (r *run) centreByBarrier(tau float64) *point {
	v, _ := r.phaseOne(LeastMaximum)
	c := r.newCentring(v)
	r.suspicion = noPath
	for t := r.nearestT(v); t < 1/tau && c.centre(v, t); {
		t *= phaseOneMu
	}
	// Once the point is central, each further centring is one Newton step, which doubles the digits.
	const centrings = 3
	for range centrings {
		c.centre(v, 1/tau)
	}
	if !r.stopped() && r.visit(v) && !r.isConvexAt(1) {
		r.giveUp("the problem is not convex")
	}
	return v
}

// centreByPrimalDual does the same for a linear or quadratic program.
func (r *run) centreByPrimalDual(tau float64) *point {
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
	return v
}

func absoluteDot(u, v []float64) (sum float64) {
	for k := range u {
		sum += math.Abs(u[k] * v[k])
	}
	return sum
}

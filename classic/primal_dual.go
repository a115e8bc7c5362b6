package classic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"gonum.org/v1/gonum/floats"
)

// primalDual is Betcke's primal-dual method for convex problems. It sets t from the
// surrogate gap η = xᵀs, takes one Newton step on
//
//	r_t = (r_c, XSe − e/t, r_b) = 0,
//
// and backtracks on ‖r_t‖. With Castro's slacks the inequalities need not hold until
// the end. Without them, phase I comes first and they hold throughout.
type primalDual struct {
	mu          float64
	alpha, beta float64 // of the line search: the decrease it asks for, and its factor
	feasible    bool
}

func newPrimalDual(p *parameters) algorithm {
	return primalDual{
		mu:       p.number("mu", 10, aboveOne, "the factor of t"),
		alpha:    p.number("alpha", 0.01, interval{0, 0.5}, "the decrease that the line search asks for"),
		beta:     p.number("beta", 0.5, interval{0, 0.99}, "the line search's factor"),
		feasible: choice(p, "start", "infeasible, or feasible after phase I", "infeasible", "feasible") == "feasible",
	}
}

func (m primalDual) solve(r *run) {
	r.expectRate(1 - 1/m.mu)
	r.declare(core.Sigma, core.BarrierT)
	v, trial, d := m.startingPoint(r), r.newPoint(0), r.newDirection()
	for ; r.visit(v); v, trial = trial, v {
		tau := v.mu() / m.mu // 1/t, for t = μn/η
		r.direct(d, v, tau)
		r.note(core.BarrierT, 1/tau)
		r.tryNewtonRay(v, d)
		primal, dual := r.dampedSteps(v, d, nearBoundary)
		longest, residual := min(primal, dual), m.residual(r, v, tau)
		r.backtrack(m.beta, func(share float64) bool {
			step := share * longest
			trial.moveFrom(v, d, step, step)
			return r.evaluate(trial) && (!m.feasible || r.settle(trial)) && m.residual(r, trial, tau) <= (1-m.alpha*step)*residual
		})
	}
}

func (m primalDual) startingPoint(r *run) *point {
	if !m.feasible {
		return r.mehrotraStart()
	}
	v, _ := r.phaseOne(phases[0])
	r.nearestT(v)
	return v
}

// residual returns ‖r_t‖, for τ = 1/t.
func (primalDual) residual(r *run, v *point, tau float64) float64 {
	centrality := r.towards(v, tau)
	return math.Sqrt(floats.Dot(v.rc, v.rc) + floats.Dot(centrality, centrality) + floats.Dot(v.rb, v.rb))
}

// tryNewtonRay looks for unboundedness. Without a dual feasible point the dual step is short, and
// with one step length x neither becomes feasible nor diverges. But x + Δx is feasible where it is
// positive, and Δx grows along a ray. The factor is lost.
func (r *run) tryNewtonRay(v *point, d *direction) {
	primal, dual := v.largestSteps(d)
	if r.stopped() || r.standard.smooth != nil || dual >= 1 {
		return
	}
	if r.feasible == nil && primal >= 1 {
		full := core.NewPoint(r.standard.problem.Size())
		r.standard.userValues(floats.AddTo(make([]float64, len(v.x)), v.x, d.x), full.X)
		r.keepIfFeasible(full.X, r.supervisor.Check(core.Claim{Status: core.Optimal, Point: full}).Accuracy)
	}
	size := norm(d.x)
	if r.feasible == nil || size <= growth*r.triedDirection {
		return
	}
	// Project Δx onto AΔx = 0, with the variables that hardly grow held at 0.
	const hardly, stiff = 1e-3, 1e16
	weights, ray := r.newPoint(1), r.newDirection()
	for j := range weights.s {
		if d.x[j] < hardly*size {
			weights.s[j] = stiff
		}
	}
	r.triedDirection = size
	r.factor(weights)
	r.solve(ray, d.x, nil, nil)
	r.tryUnbounded(r.standard.userDirection(ray.x))
}

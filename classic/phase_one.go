package classic

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/dikin-solver/dikin"
)

// Phase is a way to find a strictly feasible point.
type Phase string

// Betcke's four. The first three relax the inequalities and follow the central path
// of that problem. In a linear program the bounds of the variables are relaxed too;
// in any other they are the functions' domain, and always hold.
const (
	// LeastMaximum minimises the largest violation.
	LeastMaximum Phase = "max"
	// LeastSum minimises the sum of the violations, which leaves few if some must remain.
	LeastSum Phase = "sum"
	// NearPath is LeastMaximum under a bound on the objective, and so ends near the
	// central path of the problem itself.
	NearPath Phase = "near-path"
	// InfeasibleNewton centres from an infeasible start, until a full step fits.
	InfeasibleNewton Phase = "newton"
)

var phases = []Phase{LeastMaximum, LeastSum, NearPath, InfeasibleNewton}

// PhaseOne looks for a point that meets the equations of a convex problem, and its
// inequalities strictly. If it finds none, x is where the search ended: for
// LeastMaximum and LeastSum, a point of least violation. A limit that ends the
// search is an error.
func PhaseOne(ctx context.Context, p *dikin.Problem, phase Phase, options ...dikin.Option) (x []float64, interior bool, err error) {
	if !slices.Contains(phases, phase) {
		return nil, false, fmt.Errorf("there is no phase I named %q", phase)
	}
	s, err := solveBy(ctx, "phase I", convex, p, options, func(r *run) {
		r.explores = true
		v, _ := r.phaseOne(phase)
		if interior = !r.stopped(); interior {
			r.standard.userValues(v.x, r.last.X)
		}
		x = r.last.X
	})
	switch {
	case err != nil:
		return nil, false, err
	case s.Status != dikin.Stalled && s.Status != dikin.Infeasible:
		return nil, false, asError(s)
	case x == nil: // two bounds cross
		return make([]float64, len(s.Values)), false, nil
	}
	return x, interior, nil
}

// phaseOne returns a strictly feasible x, or ends the run. If x is near the central
// path it also returns its t, and otherwise 0.
func (r *run) phaseOne(phase Phase) (v *point, t float64) {
	r.enter(starting)
	defer r.enter(iterating)
	if v = r.mehrotraStart(); r.stopped() || r.infeasibilityOf(v).primal == 0 {
		return v, 0
	}
	r.suspicion = "phase I finds no strictly feasible point, so the problem seems to have no interior"
	if phase == InfeasibleNewton {
		c := r.newCentring(v)
		c.suffices = func(*point) bool { return c.left.isGone() }
		c.centre(v, 1/v.termSize())
		return v, 0
	}
	rx, u := r.relax(v, phase)
	c := r.auxiliary(rx.form, rx.toStandard).newCentring(u)
	isInterior := func(u *point) bool { return c.left.isGone() && least(rx.toStandard(u).signed()) > 0 }
	if phase != NearPath {
		c.pull, c.suffices = 1/(farAway*meanSize(u.signed())), isInterior
	}
	size := u.objective
	for t = float64(c.n) / size; c.centre(u, t) && !isInterior(u); t *= phaseOneMu {
		if !r.explores {
			r.tryInfeasible()
		}
		// The least violation lies within the gap n/t below the present one.
		if violation, gap := u.objective-rx.floor, float64(c.n)/t; gap < feasibleToRounding*size {
			if violation > phaseOneMu*gap {
				r.giveUp(fmt.Sprintf("phase I ends with a violation of %.3g, so the problem seems to be infeasible", violation))
			}
			r.giveUp(noInterior("problem"))
		}
	}
	if phase != NearPath {
		return rx.toStandard(u), 0
	}
	rx.findCrossing(c, u, t)
	return rx.toStandard(u), 1 / u.x[len(rx.groups)] // 1/(M − f(x))
}

const (
	phaseOneMu = 10
	// farAway is the multiple of the start's size that phase I explores freely.
	farAway = 10
)

// findCrossing moves u, which is central at t and interior, along phase I's path
// to where s is about 0. There the two central paths cross.
func (rx *relaxation) findCrossing(c *centring, u *point, t float64) {
	const near, mostTries = 0.2, 40
	outside, inside, safe := 0.0, math.Inf(1), t // values of t with s > 0, with s ≤ 0, and with x > 0
	for range mostTries {
		x, s := rx.toStandard(u).signed(), u.x[0]-rx.floor
		shift := 0.0 // the square of the distance from u to x, in the barrier's norm
		for _, j := range rx.groups[0] {
			shift += (s / x[j]) * (s / x[j])
		}
		switch {
		case least(x) > 0 && shift <= near*near:
			return
		case s > 0:
			outside = t
		default:
			inside = t
		}
		// Bisect; while the bracket is open, move by phase I's factor.
		t = min(max(math.Sqrt(outside*inside), t/phaseOneMu), t*phaseOneMu)
		if !c.centre(u, t) {
			return
		}
	}
	c.centre(u, safe)
}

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
	r, err := begin(ctx, "phase I", convex, p, options)
	if err != nil {
		return nil, false, err
	}
	defer r.cancel()
	r.explores = true
	v := r.phaseOne(phase)
	if status := r.result.Status; r.stopped() && status != dikin.Stalled && status != dikin.Infeasible {
		return nil, false, r.asError()
	}
	if !r.stopped() {
		r.standard.userValues(v.x, r.last.X)
	}
	return r.last.X, !r.stopped(), nil
}

// phaseOne returns a strictly feasible x, or ends the run.
func (r *run) phaseOne(phase Phase) *point {
	r.enter(starting)
	defer r.enter(iterating)
	v := r.mehrotraStart()
	if r.stopped() || r.infeasibilityOf(v).primal == 0 {
		return v
	}
	r.suspicion = "phase I finds no strictly feasible point, so the problem seems to have no interior"
	if phase == InfeasibleNewton {
		c := r.newCentring(v)
		c.suffices = func(*point) bool { return c.left.isGone() }
		c.centre(v, 1/v.termSize())
		return v
	}
	rx, u := r.relax(v, phase)
	c := r.auxiliary(rx.form, rx.toStandard).newCentring(u)
	if phase != NearPath {
		c.pull = 1 / (farAway * meanSize(u.signed()))
	}
	c.suffices = func(u *point) bool { return c.left.isGone() && least(rx.toStandard(u).signed()) > 0 }
	const mu = 10
	size := u.objective
	for t := float64(c.n) / size; c.centre(u, t) && !c.suffices(u); t *= mu {
		// The least violation lies within the gap n/t below the present one.
		violation, gap := u.objective-rx.floor, float64(c.n)/t
		if !r.explores {
			r.tryInfeasible()
		}
		if gap < feasibleToRounding*size {
			reason := noInterior("problem")
			if violation > mu*gap {
				reason = fmt.Sprintf("phase I ends with a violation of %.3g, so the problem seems to be infeasible", violation)
			}
			r.giveUp(reason)
		}
	}
	return rx.toStandard(u)
}

// farAway is the multiple of the start's size that phase I explores freely.
const farAway = 10

// relax returns phase I's problem, and a start for it near v.
func (r *run) relax(v *point, phase Phase) (*relaxation, *point) {
	x, relaxed := r.leastViolating(v)
	rx := &relaxation{base: r.form, shown: r.newPoint(0)}
	margin := max(1, meanSize(x))
	var extras []float64 // their starting values
	if phase == LeastSum {
		for _, j := range relaxed {
			rx.groups, extras = append(rx.groups, []int{j}), append(extras, margin+max(0, -x[j]))
		}
	}
	if len(extras) == 0 {
		// The violation s is extra − floor, which gives it room to be negative.
		rx.floor = margin + max(0, -least(x[:r.n]))
		rx.groups, extras = [][]int{relaxed}, []float64{2 * rx.floor}
	}
	rx.ceiling = math.Inf(1)
	if phase == NearPath {
		copy(v.x, x)
		r.evaluate(v)
		room := guessedGap * float64(len(x)) * v.termSize()
		rx.ceiling, extras = v.objective+room, append(extras, room)
	}
	rx.build()
	u := rx.newPoint(1)
	copy(u.x, slices.Concat(extras, x))
	for k, group := range rx.groups {
		for _, j := range group {
			u.x[len(extras)+j] += extras[k] - rx.floor
		}
	}
	return rx, u
}

// leastViolating returns the variables that phase I relaxes, and an x near v that
// meets as many equations as their freedom allows.
func (r *run) leastViolating(v *point) (x []float64, relaxed []int) {
	st := r.standard
	if st.smooth == nil && r.isLinear() {
		d := r.newDirection()
		r.solve(d, nil, v.rb, nil) // by the factor of mehrotraStart
		v.move(d, 1, 0)
		for j := range r.n {
			relaxed = append(relaxed, j)
		}
		return slices.Clone(v.x), relaxed
	}
	x = slices.Clone(v.x)
	for i, row := range st.rowOf {
		q := st.quantities[len(st.problem.Cost)+i]
		if q.column == absent {
			continue
		}
		x[q.column] += q.sign * v.rb[row]
		if relaxed = append(relaxed, q.column); q.room != absent {
			x[q.room], relaxed = q.width-x[q.column], append(relaxed, q.room)
		}
	}
	return x, relaxed
}

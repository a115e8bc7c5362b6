package classic

import (
	"math"
	"slices"
)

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

package crossover

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/vector"
)

// A push passes over entries below pushPivot: the clean-up repairs a small
// infeasibility more easily than an ill-conditioned basis.
const pushPivot = 1e-5

// pushDuals makes each basic dual zero, or else its variable nonbasic. Such a
// variable is on a bound, so the values do not change.
func (s *simplex) pushDuals(ctx context.Context) error {
	for j := range int32(s.n + s.m) {
		if s.position[j] == nonbasic || s.z[j] == 0 {
			continue
		}
		if err := s.step(ctx); err != nil {
			return err
		}
		s.computeRow(j)
		direction := -sign(s.z[j])
		b, blocked := firstBlock(s.dualBlocks(direction, pushPivot), math.Abs(s.z[j]), s.tolerance)
		if !blocked {
			s.moveDuals(j, -s.z[j])
			continue
		}
		s.moveDuals(j, direction*b.length())
		s.prepareColumn(b.variable)
		if err := s.exchange(ctx, b.variable, j, s.x[j], b.rate); err != nil {
			return err
		}
	}
	return nil
}

// pushValues takes each nonbasic variable home, or else into the basis. One that
// is not at home has a zero dual, so the duals and the objective do not change.
//
// While no push is blocked, they are made in ever larger groups. Where a long chain
// ties, each push alone would move all of it.
func (s *simplex) pushValues(ctx context.Context) error {
	const firstGroup = 8
	var waiting []int32
	for j := range int32(s.n + s.m) {
		if s.isSuperbasic(j) {
			waiting = append(waiting, j)
		}
	}
	for unblocked := 0; len(waiting) > 0; {
		if err := s.step(ctx); err != nil {
			return err
		}
		if group := min(unblocked, len(waiting)); group >= firstGroup {
			if unblocked = 0; s.pushTogether(waiting[:group]) {
				unblocked, waiting = 2*group, waiting[group:]
			}
			continue
		}
		blocked, err := s.pushValue(ctx, waiting[0])
		if err != nil {
			return err
		}
		if unblocked, waiting = unblocked+1, waiting[1:]; blocked {
			unblocked = 0
		}
	}
	return nil
}

func (s *simplex) isSuperbasic(j int32) bool {
	return s.freedom[j] == rises|falls && s.home(j) != s.x[j]
}

func (s *simplex) pushValue(ctx context.Context, j int32) (blocked bool, err error) {
	if !s.isSuperbasic(j) { // a new factorisation has taken it into the basis
		return false, nil
	}
	home := s.home(j)
	way := home - s.x[j]
	s.computeColumn(j)
	b, blocked := firstBlock(s.valueBlocks(sign(way), pushPivot), math.Abs(way), s.tolerance)
	if !blocked {
		s.moveValues(j, way)
		s.rest(j, home)
		return false, nil
	}
	s.moveValues(j, sign(way)*b.length())
	return true, s.exchange(ctx, j, b.variable, s.bound(b.variable, way*b.rate < 0), b.rate)
}

// pushTogether takes a group home with one solve, unless a basic variable is in the way.
func (s *simplex) pushTogether(group []int32) bool {
	s.column.Clear()
	for _, j := range group {
		if !s.isSuperbasic(j) {
			return false
		}
	}
	var touched []int32
	for _, j := range group {
		rows, values := s.a.Column(int(j))
		for k, i := range rows {
			s.sums[i] += (s.home(j) - s.x[j]) * values[k]
		}
		touched = append(touched, rows...)
	}
	for _, i := range touched {
		if s.sums[i] != 0 {
			s.column.Append(i, s.sums[i])
		}
		s.sums[i] = 0
	}
	s.factor.Solve(&s.column, &s.column)
	if _, blocked := firstBlock(s.valueBlocks(1, 0), 1, s.tolerance); blocked {
		return false
	}
	for at, p := range s.column.Index {
		s.x[s.factor.Basis[p]] -= s.column.Value[at]
	}
	for _, j := range group {
		s.rest(j, s.home(j))
	}
	return true
}

// enterFreeVariables brings each free variable into the basis, where its dual is exactly
// zero, unless no bound ends its line in either direction.
func (s *simplex) enterFreeVariables(ctx context.Context) error {
	for j := range int32(s.n + s.m) {
		if s.position[j] != nonbasic || vector.IsFinite(s.lower[j]) || vector.IsFinite(s.upper[j]) {
			continue
		}
		if err := s.step(ctx); err != nil {
			return err
		}
		s.computeColumn(j)
		for _, direction := range [2]float64{1, -1} {
			if b, blocked := firstBlock(s.valueBlocks(direction, pushPivot), math.Inf(1), s.tolerance); blocked {
				s.moveValues(j, direction*b.length())
				if err := s.exchange(ctx, j, b.variable, s.bound(b.variable, direction*b.rate < 0), b.rate); err != nil {
					return err
				}
				break
			}
		}
	}
	return nil
}

package crossover

import (
	"context"
	"math"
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
func (s *simplex) pushValues(ctx context.Context) error {
	for j := range int32(s.n + s.m) {
		if s.freedom[j] != rises|falls {
			continue
		}
		home := s.home(j)
		way := home - s.x[j]
		if way == 0 {
			continue
		}
		if err := s.step(ctx); err != nil {
			return err
		}
		s.computeColumn(j)
		b, blocked := firstBlock(s.valueBlocks(sign(way), pushPivot), math.Abs(way), s.tolerance)
		if !blocked {
			s.moveValues(j, way)
			s.rest(j, home)
			continue
		}
		s.moveValues(j, sign(way)*b.length())
		if err := s.exchange(ctx, j, b.variable, s.bound(b.variable, way*b.rate < 0), b.rate); err != nil {
			return err
		}
	}
	return nil
}

package linear

import (
	"github.com/dikin-solver/dikin/internal/vector"
)

// step builds a direction from a predictor and correctors, and goes along it.
type step struct {
	sweeper[step]
	point     *point
	residuals *residuals
	newton    *newton

	direction, corrector direction
	reach                reach   // of direction
	longest              lengths // along it, at most 1
	taken                lengths // by the last step

	centre     float64 // σμ, the product that the step aims at
	correctors int     // the most centrality correctors in a step
	weight     lengths // of the corrector being added
	blockers   []blocker
	refinesAll bool // every solve, and not only the final direction
}

// lengths are those of a step in v and t, and in y and z.
type lengths struct{ primal, dual float64 }

func (s *step) connect(nw *newton) {
	s.attach(nw.form, s)
	s.point, s.residuals, s.newton = nw.point, nw.residuals, nw
}

func (s *step) resize() {
	s.direction.resize(s.form)
	s.corrector.resize(s.form)
	s.blockers = vector.Resize(s.blockers, 2*len(s.at))
	s.correctors = affordableCorrectors(s.newton.system.Plan(), s.problem, len(s.at))
}

func (s *step) reset() {
	s.taken, s.refinesAll = lengths{}, false
	s.newton.regularisation.reset()
}

// reach says how far a direction can be followed, and what the gap does on the way.
type reach struct {
	primal, dual limit
	// The gap after steps α and β is gap + α·byPrimal + β·byDual + αβ·byBoth.
	byPrimal, byDual, byBoth float64
}

// limit is the side whose slack, or whose dual, falls fastest.
type limit struct {
	side   int
	change float64
}

func (l *limit) include(side int, change float64) {
	if change < l.change {
		*l = limit{side, change}
	}
}

func (s *step) measureReach(b *block) {
	t, z, dt, dz := b.sides(s.point.t), b.sides(s.point.z), b.sides(s.direction.t), b.sides(s.direction.z)
	var primal, dual limit
	var byPrimal, byDual, byBoth float64
	for k := range t {
		product := t[k] * z[k]
		byPrimal, byDual, byBoth = byPrimal+product*dt[k], byDual+product*dz[k], byBoth+product*dt[k]*dz[k]
		if dt[k] < primal.change {
			primal = limit{b.firstSide + k, dt[k]}
		}
		if dz[k] < dual.change {
			dual = limit{b.firstSide + k, dz[k]}
		}
	}
	b.reach = reach{primal, dual, byPrimal, byDual, byBoth}
}

// gatherReach finds the longest steps along the direction. With Q, which has x in
// the dual equations, they have to be equal.
func (s *step) gatherReach() {
	var r reach
	for i := range s.blocks {
		b := &s.blocks[i].reach
		r.primal.include(b.primal.side, b.primal.change)
		r.dual.include(b.dual.side, b.dual.change)
		r.byPrimal, r.byDual, r.byBoth = r.byPrimal+b.byPrimal, r.byDual+b.byDual, r.byBoth+b.byBoth
	}
	s.reach = r
	s.longest = s.coupled(1/max(1, -r.primal.change), 1/max(1, -r.dual.change))
}

func (s *step) coupled(primal, dual float64) lengths {
	if s.problem.IsQuadratic() {
		return lengths{min(primal, dual), min(primal, dual)}
	}
	return lengths{primal, dual}
}

// longestGap returns the sum of the products after the longest steps.
func (s *step) longestGap() float64 {
	r, primal, dual := &s.reach, s.longest.primal, s.longest.dual
	return max(0, s.residuals.gap+primal*r.byPrimal+dual*r.byDual+primal*dual*r.byBoth)
}

const (
	// A step goes between these shares of the way to the boundary.
	leastShare, mostShare = 0.9, 0.999999
	// blockingProduct is the share of the mean product that the blocking side keeps.
	blockingProduct = 0.03
)

// lengths is Mehrotra's rule: stop where the blocking side's product is a
// share of the mean product that the longest steps would give.
func (s *step) lengths() lengths {
	wanted := blockingProduct * s.longestGap() / float64(len(s.at))
	shorten := func(l limit, partners []float64, partnerStep float64) float64 {
		if l.change == 0 {
			return 1
		}
		share := 1 - wanted/(s.point.t[l.side]*s.point.z[l.side]*(1+partnerStep*partners[l.side]))
		if !(share > leastShare && share <= 1) {
			share = leastShare
		}
		return min(1, min(share, mostShare)/-l.change)
	}
	return s.coupled(shorten(s.reach.primal, s.direction.z, s.longest.dual), shorten(s.reach.dual, s.direction.t, s.longest.primal))
}

// take moves the point along the direction.
func (s *step) take(by lengths) {
	s.taken = by
	s.sweep((*step).advance)
}

func (s *step) advance(b *block) {
	it, d, primal, dual := s.point, &s.direction, s.taken.primal, s.taken.dual
	vector.AddScaled(b.variables(it.v), primal, b.variables(d.v))
	vector.AddScaled(b.rows(it.y), dual, b.rows(d.y))
	t, z, dz, bound := b.sides(it.t), b.sides(it.z), b.sides(d.z), b.sides(s.residuals.side)
	for k, dt := range b.sides(d.t) {
		t[k] *= 1 + primal*dt
		z[k] *= 1 + dual*dz[k]
		bound[k] *= 1 - primal
	}
}

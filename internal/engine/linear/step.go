package linear

import (
	"math"
	"slices"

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
	trials     byWeight
	errors     float64 // of the direction at most, as a multiple of their allowance
	refinesAll bool    // every solve, and not only the final direction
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
	s.correctors = affordableCorrectors(s.newton.system.Plan(), s.problem, len(s.at))
}

func (s *step) reset() {
	s.taken, s.errors = lengths{}, math.Inf(1)
	s.newton.regularisation.reset()
}

func (s *step) measureReach(b *block) {
	b.reach = reachOf(b.sides(s.point.t), b.sides(s.point.z), b.sides(s.direction.t), b.sides(s.direction.z))
}

// gatherReach finds the longest steps along the direction.
func (s *step) gatherReach() {
	s.reach = reach{}
	for i := range s.blocks {
		s.reach.add(&s.blocks[i].reach)
	}
	s.longest = s.allowedBy(s.reach.primal, s.reach.dual)
}

// allowedBy returns the longest steps for the least relative changes of t and of z.
func (s *step) allowedBy(primal, dual float64) lengths {
	return s.coupled(1/max(1, -primal), 1/max(1, -dual))
}

// coupled makes the steps equal where Q has x in the dual equations.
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
	shorten := func(fall func(*reach) float64, changes, partners []float64, partnerStep float64) float64 {
		change := fall(&s.reach)
		if change == 0 {
			return 1
		}
		first := 0
		for fall(&s.blocks[first].reach) != change {
			first++
		}
		b := &s.blocks[first]
		side := b.firstSide + slices.Index(b.sides(changes), change)
		share := 1 - wanted/(s.point.t[side]*s.point.z[side]*(1+partnerStep*partners[side]))
		if !(share > leastShare && share <= 1) {
			share = leastShare
		}
		return min(1, min(share, mostShare)/-change)
	}
	d := &s.direction
	return s.coupled(shorten(func(r *reach) float64 { return r.primal }, d.t, d.z, s.longest.dual),
		shorten(func(r *reach) float64 { return r.dual }, d.z, d.t, s.longest.primal))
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
	grow(b.sides(it.t), b.sides(d.t), primal)
	grow(b.sides(it.z), b.sides(d.z), dual)
	vector.SetScaled(b.sides(s.residuals.side), 1-primal, b.sides(s.residuals.side))
}

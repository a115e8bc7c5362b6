package linear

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

func (e *Engine) measureReach(b *block) {
	t, z, dt, dz := b.sides(e.point.t), b.sides(e.point.z), b.sides(e.direction.t), b.sides(e.direction.z)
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
func (e *Engine) gatherReach() {
	var r reach
	for i := range e.blocks {
		b := &e.blocks[i].reach
		r.primal.include(b.primal.side, b.primal.change)
		r.dual.include(b.dual.side, b.dual.change)
		r.byPrimal, r.byDual, r.byBoth = r.byPrimal+b.byPrimal, r.byDual+b.byDual, r.byBoth+b.byBoth
	}
	e.reach = r
	e.primal, e.dual = e.coupled(1/max(1, -r.primal.change), 1/max(1, -r.dual.change))
}

func (e *Engine) coupled(primal, dual float64) (float64, float64) {
	if e.problem.IsQuadratic() {
		return min(primal, dual), min(primal, dual)
	}
	return primal, dual
}

// gapAfter returns the sum of the products after the given steps.
func (e *Engine) gapAfter(primal, dual float64) float64 {
	r := &e.reach
	return max(0, e.measures.Gap+primal*r.byPrimal+dual*r.byDual+primal*dual*r.byBoth)
}

const (
	// A step goes between these shares of the way to the boundary.
	leastShare, mostShare = 0.9, 0.999999
	// blockingProduct is the share of the mean product that the blocking side keeps.
	blockingProduct = 0.03
)

// stepLengths is Mehrotra's rule: stop where the blocking side's product is a
// share of the mean product that the longest steps would give.
func (e *Engine) stepLengths() (primal, dual float64) {
	wanted := blockingProduct * e.gapAfter(e.primal, e.dual) / float64(len(e.at))
	shorten := func(l limit, partners []float64, partnerStep float64) float64 {
		if l.change == 0 {
			return 1
		}
		share := 1 - wanted/(e.point.t[l.side]*e.point.z[l.side]*(1+partnerStep*partners[l.side]))
		if !(share > leastShare && share <= 1) {
			share = leastShare
		}
		return min(1, min(share, mostShare)/-l.change)
	}
	return e.coupled(shorten(e.reach.primal, e.direction.z, e.dual), shorten(e.reach.dual, e.direction.t, e.primal))
}

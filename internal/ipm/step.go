package ipm

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/kkt"
	"github.com/dikin-solver/dikin/internal/tune"
)

// stepper builds one step's direction from a predictor and correctors.
type stepper struct {
	direction, corrector direction
	target               []float64
	blockers             []blocker
	correctors           int     // the most centrality correctors in a step
	centre               float64 // σμ, the product that the step aims at
	primal, dual         float64 // the longest steps along direction, at most 1
}

// blocker is a side that may limit the step: its relative change along the
// direction, and along the corrector.
type blocker struct{ change, correction float64 }

func (s *stepper) resize(variables, rows, sides int) {
	s.direction.resize(variables, rows, sides)
	s.corrector.resize(variables, rows, sides)
	resize(sides, &s.target)
	s.blockers = core.Resize(s.blockers, 2*sides)
}

var (
	leastCorrectors = int(tune.F("KMIN", 1))
	mostCorrectors  = int(tune.F("KMAX", 6))
	ambitionFactor  = tune.F("AMBF", 1.5)
	ambitionTerm    = tune.F("AMBT", 0.3)
	leastGain       = tune.F("GAIN", 1.01)
	betaMin         = tune.F("BMIN", 0.1)
	betaMax         = tune.F("BMAX", 10)
	sigmaPower      = tune.F("SIGP", 3)
	leastShare      = tune.F("GF", 0.9)
	mostShare       = tune.F("GMAX", 0.999999)
	blockShare      = tune.F("GB", 0.1)
	goodStep        = tune.F("GOOD", 0.9)
	weightPoints    = int(tune.F("WP", 6))
)

// affordableCorrectors grows with the cost of a factorisation over that of a solve.
func affordableCorrectors(plan *kkt.Plan, p *core.Problem, sides int) int {
	const timeOfEntry, timeOfSide = 2, 12 // nanoseconds, as in the plan
	solve := plan.SolveTime() + float64(timeOfEntry*(p.A.Nonzeros()+p.Q.Nonzeros())+timeOfSide*sides+1)
	return min(leastCorrectors+int(math.Log2(1+plan.FactorTime()/solve)), mostCorrectors)
}

// longest returns the largest α ≤ 1 that keeps every 1 + α·change nonnegative.
func longest(changes []float64) float64 {
	worst := 1.0
	for _, change := range changes {
		worst = larger(worst, -change)
	}
	return 1 / worst
}

// predict finds the affine-scaling direction, which aims at zero products.
func (e *Engine) predict(ctx context.Context) {
	fill(e.target, -1)
	e.solve(ctx, &e.direction, e.target, true)
	e.testRatios()
}

// testRatios finds the longest steps along the direction. With Q, which has x in
// the dual equations, they have to be equal.
func (e *Engine) testRatios() {
	e.primal, e.dual = longest(e.direction.t), longest(e.direction.z)
	if e.problem.IsQuadratic() {
		e.primal = min(e.primal, e.dual)
		e.dual = e.primal
	}
}

// gapAfter returns the sum of the products after the given steps.
func (e *Engine) gapAfter(primal, dual float64) float64 {
	t := e.point.t
	z, dt, dz, sum := e.point.z[:len(t)], e.direction.t[:len(t)], e.direction.z[:len(t)], 0.0
	for k := range t {
		sum += t[k] * z[k] * (1 + primal*dt[k]) * (1 + dual*dz[k])
	}
	return sum
}

// centring returns Mehrotra's σ = (μ_aff/μ)³: little centring when the predictor went far.
func (e *Engine) centring() float64 {
	if len(e.at) == 0 {
		return 0
	}
	return math.Pow(min(1, max(0, e.gapAfter(e.primal, e.dual)/e.measures.Gap)), sigmaPower)
}

// correct adds Mehrotra's corrector, for the centre σμ and the predictor's second-order term.
func (e *Engine) correct(ctx context.Context, sigma float64) {
	if len(e.at) == 0 {
		return
	}
	e.centre = sigma * e.measures.Mu
	t := e.point.t
	z, dt, dz, target := e.point.z[:len(t)], e.direction.t[:len(t)], e.direction.z[:len(t)], e.target[:len(t)]
	for k := range t {
		target[k] = e.centre/(t[k]*z[k]) - dt[k]*dz[k]
	}
	e.solve(ctx, &e.corrector, target, false)
	e.addCorrector(0)
}

// recentre adds Gondzio's correctors while they lengthen the step. Each pulls the
// products of a longer, trial step back into [βmin·σμ, βmax·σμ].
func (e *Engine) recentre(ctx context.Context) {
	t := e.point.t
	z, dt, dz, target := e.point.z[:len(t)], e.direction.t[:len(t)], e.direction.z[:len(t)], e.target[:len(t)]
	low, high := betaMin*e.centre, betaMax*e.centre
	for range e.correctors {
		if min(e.primal, e.dual) > goodStep || ctx.Err() != nil {
			return
		}
		primal, dual := min(1, ambitionFactor*e.primal+ambitionTerm), min(1, ambitionFactor*e.dual+ambitionTerm)
		for k := range t {
			now := t[k] * z[k]
			switch product := now * (1 + primal*dt[k]) * (1 + dual*dz[k]); {
			case product < low:
				target[k] = (low - product) / now
			case product > high:
				target[k] = larger(high-product, -high) / now
			default:
				target[k] = 0
			}
		}
		e.solve(ctx, &e.corrector, target, false)
		if !e.addCorrector(leastGain) {
			return
		}
	}
}

// addCorrector adds the corrector with the weights that allow the longest steps
// (Colombo and Gondzio 2008), where a step grows by the factor gain. It reports
// whether it added any.
func (e *Engine) addCorrector(gain float64) bool {
	d, c := &e.direction, &e.corrector
	least := e.primal * e.dual
	blockers := findBlockers(e.blockers[:0], d.t, c.t)
	var primalWeight, primal, dualWeight, dual float64
	if e.problem.IsQuadratic() {
		primalWeight, primal = bestWeight(findBlockers(blockers, d.z, c.z), least)
		dualWeight, dual = primalWeight, primal
	} else {
		primalWeight, primal = bestWeight(blockers, least)
		dualWeight, dual = bestWeight(findBlockers(e.blockers[:0], d.z, c.z), least)
	}
	addPrimal, addDual := primal >= gain*e.primal, dual >= gain*e.dual
	if !addPrimal && !addDual {
		return false
	}
	if addPrimal || primal >= e.primal {
		addScaled(d.v, primalWeight, c.v)
		addScaled(d.t, primalWeight, c.t)
		e.primal = primal
	}
	if addDual || dual >= e.dual {
		addScaled(d.y, dualWeight, c.y)
		addScaled(d.z, dualWeight, c.z)
		e.dual = dual
	}
	return true
}

func findBlockers(blockers []blocker, changes, corrections []float64) []blocker {
	corrections = corrections[:len(changes)]
	for k, change := range changes {
		if change < -1 || change+corrections[k] < -1 {
			blockers = append(blockers, blocker{change, corrections[k]})
		}
	}
	return blockers
}

// bestWeight searches [least, 1] for the weight with the longest step, and prefers the larger.
func bestWeight(blockers []blocker, least float64) (weight, step float64) {
	for k := range weightPoints {
		trial, worst := 1-(1-least)*float64(k)/float64(max(1, weightPoints-1)), 1.0
		for _, b := range blockers {
			worst = larger(worst, -b.change-trial*b.correction)
		}
		if !(1/worst > step) { // the step is quasi-concave in the weight
			break
		}
		weight, step = trial, 1/worst
	}
	return weight, step
}

func addScaled(v []float64, alpha float64, u []float64) {
	u = u[:len(v)]
	for i := range v {
		v[i] += alpha * u[i]
	}
}

// stepLengths is Mehrotra's rule: stop where the blocking side's product is a
// share of the mean product that the longest steps would give.
func (e *Engine) stepLengths() (primal, dual float64) {
	if len(e.at) == 0 {
		return 1, 1
	}
	it, d := &e.point, &e.direction
	wanted := blockShare * e.gapAfter(e.primal, e.dual) / float64(len(e.at))
	shorten := func(changes, partners []float64, partnerStep float64) float64 {
		k := 0
		for i, change := range changes {
			if change < changes[k] {
				k = i
			}
		}
		if changes[k] >= 0 {
			return 1
		}
		share := 1 - wanted/(it.t[k]*it.z[k]*(1+partnerStep*partners[k]))
		if !(share > leastShare && share <= 1) {
			share = leastShare
		}
		return min(1, min(share, mostShare)/-changes[k])
	}
	primal, dual = shorten(d.t, d.z, e.dual), shorten(d.z, d.t, e.primal)
	if e.problem.IsQuadratic() {
		return min(primal, dual), min(primal, dual)
	}
	return primal, dual
}

package crossover

import (
	"context"
	"math"
	"math/rand/v2"
)

const (
	mostRounds = 50

	// After this many steps of length zero in a row, ties are broken by moving what
	// is degenerate by about perturbation times the tolerance.
	patience, perturbation = 30, 100
)

// cleanUp ends at a basis whose solution, which it leaves in x and z, is feasible
// to the tolerance as far as any pivot can make it so.
//
// The dual simplex method treats wrong duals as zero, and the primal method wrong
// values as on their bounds. That solves a slightly shifted problem, so they take
// turns until the true solution needs neither.
func (s *simplex) cleanUp(ctx context.Context) error {
	limit := s.stepLimit()
	for range mostRounds {
		if err := s.pushValues(ctx); err != nil { // for any that a singular basis has lost
			return err
		}
		before := s.pivots
		s.computeValues()
		// There is an optimum, so a row that seems to deny it is rounding, or within the user's tolerance.
		if err := s.dualSimplex(ctx, limit, func(int32) bool { return false }); err != nil {
			return err
		}
		s.computeDuals()
		if err := s.primalSimplex(ctx, limit); err != nil {
			return err
		}
		if s.pivots == before {
			return nil
		}
	}
	return errNoProgress
}

// pricing picks the variable with the largest infeasibility relative to its Devex
// weight (Harris 1973), from a list of those that may have one.
type pricing struct {
	infeasibility func(j int32) float64
	tolerance     float64
	suspects      []int32
	listed        []bool
	weight        []float64 // zero stands for 1
	degenerate    int       // steps in a row
	random        rand.PCG
}

// newPricing returns nil if nothing is infeasible.
func (s *simplex) newPricing(infeasibility func(j int32) float64) *pricing {
	for first := range int32(s.n + s.m) {
		if infeasibility(first) > s.tolerance {
			p := &pricing{infeasibility: infeasibility, tolerance: s.tolerance, listed: make([]bool, s.n+s.m), weight: make([]float64, s.n+s.m)}
			p.random.Seed(uint64(s.steps), 1)
			for j := first; int(j) < s.n+s.m; j++ {
				p.note(j, 1)
			}
			return p
		}
	}
	return nil
}

// note is called for a variable that has changed, with a lower bound on its weight.
func (p *pricing) note(j int32, weight float64) {
	if weight > p.weight[j] {
		p.weight[j] = weight
	}
	if !p.listed[j] && p.infeasibility(j) > p.tolerance {
		p.listed[j], p.suspects = true, append(p.suspects, j)
	}
}

// pick returns the next variable to step on. It is not picked again until it is noted again.
func (p *pricing) pick() (best int32, found bool) {
	kept, bestScore := p.suspects[:0], 0.0
	for _, j := range p.suspects {
		by := p.infeasibility(j)
		if p.listed[j] = p.listed[j] && by > p.tolerance; p.listed[j] {
			kept = append(kept, j)
			if score := by * by / p.weight[j]; score >= bestScore {
				best, bestScore, found = j, score, true
			}
		}
	}
	if p.suspects = kept; found {
		p.listed[best] = false
	}
	return best, found
}

// isStalling counts a step, and reports whether it is time to perturb.
func (p *pricing) isStalling(b block) bool {
	if p.degenerate++; b.room > p.tolerance || p.degenerate > patience {
		p.degenerate = 0
	}
	return p.degenerate == patience
}

// shift returns a small positive amount, the same in every run.
func (p *pricing) shift() float64 {
	return perturbation * p.tolerance * (1 + float64(p.random.Uint64())/math.MaxUint64)
}

func (s *simplex) valueInfeasibility(j int32) float64 { return math.Abs(s.x[j] - s.clamp(j, s.x[j])) }

func (s *simplex) dualInfeasibility(j int32) float64 {
	if s.freedom[j].forbids(s.z[j]) {
		return math.Abs(s.z[j])
	}
	return 0
}

// dualSimplex brings the basic values within their bounds. One that no pivot can
// help is passed over, or ends the method if isProof accepts it.
func (s *simplex) dualSimplex(ctx context.Context, limit int, isProof func(violated int32) bool) error {
	prices := s.newPricing(s.valueInfeasibility)
	if prices == nil {
		return nil
	}
	for leaving, found := prices.pick(); found; leaving, found = prices.pick() {
		if err := s.stepWithin(ctx, limit); err != nil {
			return err
		}
		bound := s.clamp(leaving, s.x[leaving])
		direction := sign(bound - s.x[leaving])
		s.computeRow(leaving)
		b, blocked := firstBlock(s.dualBlocks(direction, s.leastPivot()), math.Inf(1), s.tolerance/2)
		if !blocked {
			if isProof(leaving) {
				return nil
			}
			continue
		}
		s.moveDuals(leaving, direction*b.length())
		s.computeColumn(b.variable)
		s.moveValues(b.variable, (s.x[leaving]-bound)/b.rate)
		weight := prices.weight[leaving] / (b.rate * b.rate)
		for at, p := range s.column.Index {
			prices.note(s.factor.Basis[p], weight*s.column.Value[at]*s.column.Value[at])
		}
		prices.weight[b.variable] = 1
		prices.note(b.variable, weight)
		if err := s.exchange(ctx, b.variable, leaving, bound, b.rate); err != nil {
			return err
		}
		if prices.isStalling(b) {
			s.perturbDuals(prices)
		}
	}
	return nil
}

func (s *simplex) perturbDuals(prices *pricing) {
	for j, f := range s.freedom {
		if f == rises && s.z[j] <= s.tolerance {
			s.z[j] = prices.shift()
		} else if f == falls && s.z[j] >= -s.tolerance {
			s.z[j] = -prices.shift()
		}
	}
}

// primalSimplex gives the nonbasic duals their signs.
func (s *simplex) primalSimplex(ctx context.Context, limit int) error {
	prices := s.newPricing(s.dualInfeasibility)
	if prices == nil {
		return nil
	}
	for entering, found := prices.pick(); found; entering, found = prices.pick() {
		if err := s.stepWithin(ctx, limit); err != nil {
			return err
		}
		direction := -sign(s.z[entering])
		far := s.bound(entering, direction > 0)
		s.computeColumn(entering)
		b, blocked := firstBlock(s.valueBlocks(direction, s.leastPivot()), math.Abs(far-s.x[entering]), s.tolerance/2)
		if !blocked {
			if !math.IsInf(far, 0) { // an endless step is rounding, since there is an optimum
				s.moveValues(entering, far-s.x[entering])
				s.rest(entering, far)
				s.pivots++
			}
			continue
		}
		leaving := b.variable
		s.moveValues(entering, direction*b.length())
		s.computeRow(leaving)
		step, weight := -s.z[entering]/b.rate, prices.weight[entering]/(b.rate*b.rate)
		for at, j := range s.row.Index {
			s.z[j] += step * s.row.Value[at]
			prices.note(j, weight*s.row.Value[at]*s.row.Value[at])
		}
		s.z[leaving], prices.weight[leaving] = step, max(weight, 1)
		if err := s.exchange(ctx, entering, leaving, s.bound(leaving, direction*b.rate < 0), b.rate); err != nil {
			return err
		}
		if prices.isStalling(b) {
			s.perturbValues(prices)
		}
	}
	return nil
}

func (s *simplex) perturbValues(prices *pricing) {
	for _, j := range s.factor.Basis {
		shift := min(prices.shift(), (s.upper[j]-s.lower[j])/2)
		s.x[j] = min(max(s.x[j], s.lower[j]+shift), s.upper[j]-shift)
	}
}

// stepLimit is far more steps than the simplex method needs even from a poor basis.
func (s *simplex) stepLimit() int {
	const few = 10_000
	if s.frugal {
		return s.steps + few
	}
	return s.steps + few + 10*s.m + 2*s.n
}

// leastPivot is the size of the entries that a simplex step passes over. Small
// pivots are a risk, which is taken only for the smaller infeasibilities.
func (s *simplex) leastPivot() float64 { return max(10*s.tolerance, 10*noise) }

// isExact reports whether the basic solution has no infeasibility beyond rounding.
func (s *simplex) isExact() bool {
	for j := range int32(s.n + s.m) {
		if max(s.valueInfeasibility(j), s.dualInfeasibility(j)) > noise {
			return false
		}
	}
	return true
}

func (s *simplex) stepWithin(ctx context.Context, limit int) error {
	if s.steps >= limit {
		return errNoProgress
	}
	return s.step(ctx)
}

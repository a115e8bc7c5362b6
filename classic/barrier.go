package classic

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// barrier is Betcke's barrier method. Each of her inequalities fᵢ ≤ 0, m in all, is
// one of the n variables xⱼ = −fᵢ here. For t growing by the factor μ it solves
//
//	minimise t·f(x) − Σ ln xⱼ  subject to  Ax = b
//
// by Newton's method. The minimiser gives the duals s = X⁻¹e/t, with the gap n/t.
type barrier struct {
	mu      float64
	t0, gap float64 // each 0 if it is not given
	phase   Phase
}

func newBarrier(p *parameters) algorithm {
	m := barrier{
		mu:  p.number("mu", 10, aboveOne, "the factor of t"),
		t0:  p.numberOr("least-squares", "t0", 0, positive, "the first t"),
		gap: p.number("gap", 0, positive, "a known gap η at the start, for t0 = n/η"),
	}
	if m.t0 > 0 && m.gap > 0 {
		p.refuse("t0 and gap both set the first t, so give only one")
	}
	m.phase = choice(p, "phase1", "phase I: max, sum, near-path or newton", phases...)
	return m
}

func (m barrier) solve(r *run) {
	r.expectRate(1 - 1/m.mu)
	r.declare(centringMeasures...)
	v, t := r.phaseOne(m.phase)
	c := r.newCentring(v)
	r.suspicion = noPath
	for t = m.firstT(r, v, t); c.centre(v, t); t *= m.mu {
		r.suspicion = ""
	}
}

func (m barrier) firstT(r *run, v *point, fromPhaseOne float64) float64 {
	switch {
	case m.t0 > 0:
		return m.t0
	case m.gap > 0:
		return float64(max(r.n, 1)) / m.gap
	case fromPhaseOne > 0:
		return fromPhaseOne
	}
	return r.nearestT(v)
}

// nearestT returns the t that minimises ‖t∇f + ∇φ + Aᵀν‖, where φ = −Σ ln xⱼ. The
// norm is that of the inverse Hessian, so that t does not depend on the units.
func (r *run) nearestT(v *point) float64 {
	clear(v.y)
	clear(v.s)
	r.evaluate(v) // r_c = −∇f
	tau, d := v.termSize(), r.newDirection()
	reciprocal(v.s, tau, v.x)
	r.factor(v)
	r.solve(d, v.rc, nil, nil)
	square, product := -floats.Dot(v.gradient, d.x), -logSlope(v.signed(), d.x, 0)
	// At the analytic centre the answer is 0. The t whose pull has the length 1 serves there.
	t := max(product/square, 1/math.Sqrt(tau*square))
	if !(t > 0 && t < 1/(tau*feasibleToRounding)) { // f is constant on Ax = b
		t = 1 / tau
	}
	reciprocal(v.s, 1/t, v.x)
	return t
}

// centring is Newton's method for the barrier problem, from a start that need not
// have Ax = b: a step of length α leaves 1 − α of r_b.
type centring struct {
	*run
	d     *direction
	trial *point
	left  infeasibility
	// pull adds pull·Σxⱼ to the barrier, which gives an unbounded set a centre.
	pull float64
	// suffices, if set, ends the centring early.
	suffices func(*point) bool
}

func (r *run) newCentring(v *point) *centring {
	return &centring{run: r, d: r.newDirection(), trial: r.newPoint(0), left: infeasibility{primal: r.infeasibilityOf(v).primal}}
}

// centre reports whether it brought v to x*(t), or to a point that suffices.
func (c *centring) centre(v *point, t float64) bool {
	const mostSteps = 300
	for steps := 0; c.visit(v); steps++ {
		decrement := c.newtonStep(v, t)
		c.noteCentring(t, steps+1, decrement)
		c.lineSearch(v, t, decrement)
		if c.left.shrink(c.run, v); c.left.isGone() && !c.settle(v) {
			c.left.primal = 1 // a full step removes a curved row's residual only to first order
		}
		if decrement <= centred && c.left.isGone() || c.suffices != nil && c.suffices(v) {
			return !c.stopped()
		}
		if steps == mostSteps {
			c.stall(noConvergence)
		}
	}
	return false
}

// newtonStep sets c.d, and returns the squared Newton decrement. Divided by t, the
// barrier's Newton system is the primal-dual one at s = X⁻¹e/t.
func (c *centring) newtonStep(v *point, t float64) float64 {
	reciprocal(v.s, 1/t, v.x)
	c.evaluate(v)
	floats.AddConst(-c.pull/t, v.rc[:c.n])
	c.factor(v)
	c.solve(c.d, v.rc, v.rb, nil)
	curvature := 0.0
	for j, dx := range c.d.x {
		curvature += dx * c.q.Dot(j, c.d.x)
	}
	if curvature < -quadraticPhase/t {
		c.giveUp("the problem is not convex: it curves the wrong way along the Newton step")
	}
	return scaledSquare(c.d.x, v.signed()) + t*math.Abs(curvature)
}

// lineSearch backtracks on the barrier problem's Lagrangian, whose slope is −decrement.
func (c *centring) lineSearch(v *point, t, decrement float64) {
	const sufficient, shorter = 0.01, 0.5
	trial, d := c.trial, c.d
	longest := barrierStep(v.signed(), d.x, decrement, c.left)
	c.backtrack(shorter, func(share float64) bool {
		alpha := share * longest
		trial.moveFrom(v, d, alpha, 1)
		if !c.evaluatePrimal(trial) || c.left.isGone() && !c.settle(trial) {
			return false
		}
		change := t * (trial.objective - v.objective - floats.Dot(trial.y, trial.rb) + floats.Dot(trial.y, v.rb))
		for j, x := range trial.signed() {
			change += c.pull*(x-v.x[j]) - math.Log(x/v.x[j])
		}
		// Near the centre the change drowns in rounding, and a full step is safe.
		return change <= -sufficient*alpha*decrement || decrement <= quadraticPhase && change <= quadraticPhase
	})
	// s + Δs is dual feasible, and close to the centre it is positive too.
	if !(least(trial.s) > 0) {
		reciprocal(trial.s, 1/t, trial.x)
	}
	*v, *trial = *trial, *v
}

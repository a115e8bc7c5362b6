package classic

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"gonum.org/v1/gonum/floats"
)

// karmarkar is the projective method, for the standard form and an unknown optimum.
//
// With a last coordinate for b, the projective map takes x to the centre e of a
// simplex, the rows to the null space of B = [AX, −b], and cᵀx − z to (Xc, −z),
// where z is a lower bound. A step against the projected cost p lowers the potential
//
//	(n + 1) ln(cᵀx − z) − Σ ln xⱼ
//
// by a constant, provided that p has an entry that is not positive. Todd and
// Burrell saw that otherwise p holds a dual feasible point, which raises z.
type karmarkar struct{}

func newKarmarkar(*parameters) algorithm { return karmarkar{} }

// guessedGap is the distance to the optimum that is assumed, in multiples of the
// objective's terms, until there is a bound.
const guessedGap = 100

func (karmarkar) solve(r *run) {
	r.declare(core.Potential)
	v, pr := r.interiorStart(), newProjection(r)
	for pr.update(v); r.visit(v); pr.update(v) {
		pr.step(v)
	}
}

// projection is p = (Xs, β), for y = ȳ − βw, s = c − Aᵀy and β = bᵀy − z. Here ȳ
// is affine scaling's dual and w = (AX²Aᵀ)⁻¹b.
type projection struct {
	*scaling
	// alongB has Δx = X²Aᵀw and Δy = τw.
	alongB *direction
	// Xs = fixed + β·varying, and minusP is −p.
	fixed, varying, minusP []float64
	minusB, ones           []float64

	gap, beta float64 // cᵀx − z, and the β of this z
	// bound is the dual feasible point that gave z, once there is one.
	bound *direction
}

func newProjection(r *run) *projection {
	pr := &projection{scaling: r.newScaling(), alongB: r.newDirection(), fixed: make([]float64, r.n), varying: make([]float64, r.n),
		minusP: make([]float64, r.n+1), ones: make([]float64, r.n+1), minusB: make([]float64, len(r.b))}
	floats.AddConst(1, pr.ones)
	floats.ScaleTo(pr.minusB, -1, r.b)
	return pr
}

// update projects at v, raises the bound if it can, and gives v the bound's duals.
func (pr *projection) update(v *point) {
	pr.project(v)
	pr.solve(pr.alongB, nil, pr.minusB, nil)
	floats.MulTo(pr.fixed, v.signed(), v.s)
	floats.DivTo(pr.varying, pr.alongB.signed(), v.signed())
	// eᵀp = cᵀx − z ties β to z.
	base, slope := floats.Sum(pr.fixed), 1+floats.Dot(pr.varying, pr.varying)
	if pr.bound == nil {
		pr.gap = guessedGap * float64(len(v.x)) * v.termSize()
	}
	pr.beta = (pr.gap - base) / slope
	if beta, exists := pr.leastFeasibleBeta(); exists && (pr.bound == nil || beta < pr.beta) {
		pr.beta, pr.gap = beta, base+beta*slope
		if pr.bound == nil {
			pr.bound = pr.newDirection()
		}
		floats.AddScaledTo(pr.bound.y, v.y, -beta/pr.tau, pr.alongB.y)
		floats.AddScaledTo(pr.bound.s, v.s, -beta/pr.tau, pr.alongB.s)
	}
	pr.suspicion = "no lower bound turns up, so the dual problem seems to have no interior"
	if pr.bound != nil {
		pr.suspicion = ""
		pr.note(core.Potential, float64(pr.n+1)*math.Log(pr.gap)-logSum(v.signed()))
		copy(v.y, pr.bound.y)
		copy(v.s, pr.bound.s)
	}
}

// leastFeasibleBeta returns the least β, and so the highest z, with p ≥ 0.
func (pr *projection) leastFeasibleBeta() (beta float64, exists bool) {
	most := math.Inf(1)
	for j, fixed := range pr.fixed {
		switch varying := pr.varying[j]; {
		case varying > 0:
			beta = max(beta, -fixed/varying)
		case varying < 0:
			most = min(most, -fixed/varying)
		case fixed < 0:
			return 0, false
		}
	}
	return beta, beta <= most
}

// step moves to the e − αp of least potential, and maps that back.
func (pr *projection) step(v *point) {
	for j, fixed := range pr.fixed {
		pr.minusP[j] = -(fixed + pr.beta*pr.varying[j])
	}
	pr.minusP[pr.n] = -pr.beta
	descent := floats.Dot(pr.minusP, pr.minusP)
	longest := min(largestStep(pr.ones, pr.minusP), pr.gap/descent)
	alpha := bestStep(nearBoundary*longest, func(alpha float64) float64 {
		return -float64(pr.n+1)*descent/(pr.gap-alpha*descent) - logSlope(pr.ones, pr.minusP, alpha)
	})
	last := 1 - alpha*pr.beta
	for j := range v.x {
		v.x[j] = (v.x[j] + alpha*(pr.tau*pr.descent.x[j]-pr.beta*pr.alongB.x[j])) / last
	}
	pr.gap = (pr.gap - alpha*descent) / last
	v.primalStep, v.dualStep = alpha/longest, 1
	pr.restore(v)
}

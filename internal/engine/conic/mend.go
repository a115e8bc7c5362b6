package conic

import (
	"context"

	"github.com/dikin-solver/dikin/internal/vector"
)

// mendDuals makes a direction meet the dual equations, which products with S⁻¹ miss by ε/μ.
//
// Iterative refinement fails near the end, where the Schur complement's condition, 1/μ², is past
// the precision. The rest is then put on Z alone, in the metric with S + ρI for S. That has the
// condition 1/μ, and still spares Z's small eigenvalues, as a plain projection would not.
func (s *step) mendDuals(ctx context.Context, a float64, d *direction) {
	const mostSteps, slow, allowed = 3, 0.1, 10
	miss := s.dualMiss(a, d)
	for k := 0; k < mostSteps && miss > allowed && ctx.Err() == nil; k++ {
		before := miss
		if miss = s.mendOnce(ctx, a, d, miss); miss > max(allowed, slow*before) {
			if s.softened || !s.soften(ctx) {
				return
			}
			k = -1
		}
	}
}

// dualMiss sets the mismatch, and returns it in multiples of the allowance.
func (s *step) dualMiss(a float64, d *direction) float64 {
	vector.SetScaled(s.mismatch, a, s.residuals.dual)
	s.form.problem.Q.AddProducts(s.mismatch, 1, 0, d.x)
	s.form.g.AddProducts(s.mismatch, -1, 0, d.z)
	return vector.Largest(s.mismatch) * s.weights[0]
}

// mendOnce keeps its correction only if that helps.
func (s *step) mendOnce(ctx context.Context, a float64, d *direction, miss float64) float64 {
	t, mended := &s.spare, &s.trial
	t.a = 0
	clear(t.g)
	s.solve(t, s.mismatch)
	s.system.Refine(ctx, t.solution, t.rhs, s.weights)
	if s.recover(t, mended); s.softened {
		clear(mended.x)
		clear(mended.s)
	}
	vector.AddScaled(mended.x, 1, d.x)
	vector.AddScaled(mended.s, 1, d.s)
	vector.AddScaled(mended.z, 1, d.z)
	if after := s.dualMiss(a, mended); after < miss {
		*d, *mended = *mended, *d
		return after
	}
	return s.dualMiss(a, d)
}

func (s *step) soften(ctx context.Context) bool {
	const share = 1e-6
	s.softened = true
	s.do(s.others, func(p part) {
		if c, is := p.(*semidefinite); is {
			c.soften(share)
		}
	})
	return s.factor(ctx) == nil
}

// harden brings back the factor of the Newton system. If the context ends that, its caller sees it.
func (s *step) harden(ctx context.Context) {
	if s.softened {
		s.softened = false
		s.scale()
		_ = s.factor(ctx)
	}
}

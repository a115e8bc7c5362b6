package pipeline

import (
	"context"

	"github.com/dikin-solver/dikin/internal/core"
)

// retry is one thing to do about a stall. Each has a test that fails without it.
type retry struct {
	name    string
	applies func(*Solver) bool
	run     func(*Solver, context.Context)
}

// retries are tried in this order, until the solve has another status.
var retries = []retry{
	// A start near the wrong face can hold the iterates there.
	{"cold start", (*Solver).stalledWarm, (*Solver).startCold},
	// Undoing presolve can cost the last digits, which a few steps on the problem itself bring back.
	{"last steps without presolve", (*Solver).lostDigitsInPresolve, (*Solver).goOnUnreduced},
	// Simplex steps, or those on an active set, reach digits that the Newton system has lost.
	{"exact finish", (*Solver).stalledNearOptimum, (*Solver).finishExactly},
	// Iterates cannot converge where there is no optimum.
	{"explain", (*Solver).mayHaveNoOptimum, (*Solver).explain},
	// A bound that looked like "no limit" may be one.
	{"with far bounds", (*Solver).wasLoosened, (*Solver).startWithFarBounds},
	// A far optimum looks like a ray on the way to it.
	{"resume", (*Solver).sawFalseRay, (*Solver).resume},
	// Presolve may have made the problem harder.
	{"without presolve", (*Solver).wasReduced, (*Solver).startAfresh},
	// Splitting a matrix makes its problem degenerate, which can cost the last digits.
	{"whole matrices", (*Solver).wasSplit, (*Solver).startWhole},
	// A scaling that was kept was made for other numbers.
	{"new scaling", (*Solver).reusedScaling, (*Solver).startAfresh},
	{"resume", (*Solver).sawFalseRay, (*Solver).resume},
	// Nearly parallel columns hold the iterates far from the optimum.
	{"exact finish from afar", (*Solver).hasVertices, (*Solver).finishExactly},
	// A ray that gains less than the tolerance gives way to an optimum, but none was found.
	{"slight ray", (*Solver).hasExplanation, (*Solver).adoptExplanation},
}

func (s *Solver) stalledWarm() bool { return s.start.point != nil && s.suspected == "" }

func (s *Solver) startCold(ctx context.Context) {
	a := s.attempt
	a.conclude(a.engine.Solve(ctx, nil, a))
}

// mayHaveNoOptimum is false for an auxiliary problem, and after a point that is too good for that.
func (s *Solver) mayHaveNoOptimum() bool {
	const nearlyOptimal = 1e-6
	return s.parent == nil && !(s.Accuracy.Worst() < nearlyOptimal)
}

func (s *Solver) hasPoint() bool { return s.parent == nil && s.measured }

func (s *Solver) hasVertices() bool { return s.hasPoint() && s.route == &linearRoute }

// nearOptimum is the accuracy from which the best point is worth going on from.
const nearOptimum = 1e-4

func (s *Solver) stalledNearOptimum() bool {
	return s.hasVertices() && s.Accuracy.Worst() <= nearOptimum
}

func (s *Solver) hasExplanation() bool { return s.explanation != nil }

func (s *Solver) wasLoosened() bool { return s.attempt.loosened }

func (s *Solver) startWithFarBounds(ctx context.Context) {
	*s.attempt = attempt{presolves: s.attempt.presolves}
	s.attempt.begin(ctx, s, nil)
}

func (s *Solver) sawFalseRay() bool {
	_, resumes := s.attempt.engine.(resumer)
	return resumes && s.suspected != ""
}

func (s *Solver) resume(ctx context.Context) {
	a := s.attempt
	a.conclude(a.engine.(resumer).Resume(ctx, a))
}

func (s *Solver) wasReduced() bool    { return s.reduced }
func (s *Solver) reusedScaling() bool { return s.attempt.reused }

func (s *Solver) wasSplit() bool {
	return s.attempt.matrices.split != nil || s.attempt.matrices.face != nil
}

func (s *Solver) startWhole(ctx context.Context) {
	var start *core.Point
	if s.Accuracy.Worst() < nearOptimum {
		start = new(core.Point)
		start.Set(s.convexPoint(&s.Point))
	}
	*s.attempt = attempt{keepsWhole: true}
	s.attempt.begin(ctx, s, start)
}

func (s *Solver) lostDigitsInPresolve() bool {
	const lastDigits = 100
	return s.reduced && s.hasVertices() && s.Accuracy.Worst() <= lastDigits*s.Settings.Tolerance
}

func (s *Solver) goOnUnreduced(ctx context.Context) {
	var best core.Point
	best.Set(s.convexPoint(&s.Point))
	s.beginUnreduced(ctx, &best)
}

func (s *Solver) startAfresh(ctx context.Context) { s.beginUnreduced(ctx, nil) }

// beginUnreduced solves the problem as it is, with nothing kept.
func (s *Solver) beginUnreduced(ctx context.Context, start *core.Point) {
	drops := s.attempt.dropsFarBounds
	*s.attempt = attempt{} // frees its factor
	s.attempt = &s.direct
	s.direct.dropsFarBounds = drops
	s.direct.begin(ctx, s, start)
}

package nonlinear

import (
	"errors"
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/derive/smooth"
)

// errStale ends a run whose scales no longer fit, at solve.candidate.
var errStale = errors.New("the scales no longer fit")

var attemptNames = [...]string{"", "new scales", "user's units"}

func endsAs(err error, status core.Status) bool {
	end, ok := errors.AsType[*ending](err)
	return ok && end.status == status
}

// attempts makes up to three, and returns the error that ends the last. A stall, or a least
// violation, may be owed to the scales or to a symmetry of the point: so the second goes on
// from beside it, with the scales that fit there. The third begins again, by another path.
func (s *solve) attempts(f *smooth.Functions, from *core.Point) error {
	// Each has a third of the iterations, but without rows there is little that another attempt would do otherwise.
	turn := s.limit
	if len(f.RowLower) > 0 {
		turn = max(s.limit, defaultIterations) / len(attemptNames)
	}
	s.turnEnds = turn
	err := s.follow(f, from)
	if s.model == nil || !endsAs(err, core.Stalled) && (!endsAs(err, core.Infeasible) || f.HasLinearRows()) {
		return err
	}
	beside := slices.Clone(s.bestPoint.X)
	for j := range beside {
		beside[j] += coldPush * smooth.Uneven(j) * s.model.variable[j]
	}
	s.attempt, s.turnEnds, s.confirms = attemptNames[1], s.iterations+turn, endsAs(err, core.Infeasible)
	if err = s.follow(f, &core.Point{X: beside}); !endsAs(err, core.Stalled) {
		return err
	}
	s.attempt, s.turnEnds, s.plain = attemptNames[2], math.MaxInt, true
	return s.follow(f, from)
}

// follow runs the method, and goes on with new scales whenever they have gone stale.
func (s *solve) follow(f *smooth.Functions, from *core.Point) error {
	for {
		if err := s.run(f, from); err != errStale {
			return err
		}
		from = &core.Point{X: slices.Clone(s.candidate.X)}
	}
}

package classic

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
)

// engine puts a method or a tool in the pipeline, which validates the problem,
// judges the claims and makes the solution.
type engine struct {
	*journal
	iterate func(*run)
}

// Solve implements core.Engine. Each method reads the user's start in its own way.
func (e engine) Solve(ctx context.Context, _ *core.Point, supervisor core.Supervisor) core.Ending {
	e.ctx, e.supervisor = ctx, supervisor
	e.iterate(&run{journal: e.journal, form: e.standard.form})
	e.enter("")
	end := e.end
	end.Status, end.Best = cmp.Or(end.Status, core.Stalled), e.best
	return end
}

// solveBy is [dikin.Solve] with iterate for its engine.
func solveBy(ctx context.Context, name string, widest class, p *dikin.Problem, options []dikin.Option, iterate func(*run)) (*dikin.Solution, error) {
	if ctx == nil {
		return nil, errors.New("the context must not be nil")
	}
	choice := core.NewOption(func(s *core.Settings) error {
		if s.Vertex {
			return fmt.Errorf("%s ends in the interior, so it gives no vertex, basis or ranges", name)
		}
		s.Method = func(p *core.Problem, settings *core.Settings, clock *core.Stopwatch) (core.Engine, error) {
			j, err := newJournal(name, widest, p, settings, clock)
			return engine{j, iterate}, err
		}
		return nil
	})
	return dikin.Solve(ctx, p, append(slices.Clip(options), dikin.Option(choice))...)
}

// asError says why the run of a tool has stopped.
func asError(s *dikin.Solution) error {
	switch s.Status {
	case dikin.TimeLimit:
		return context.DeadlineExceeded
	case dikin.Interrupted:
		return context.Canceled
	case dikin.IterationLimit:
		return errors.New("the iteration limit was reached")
	case dikin.Infeasible:
		return errors.New("the problem is infeasible")
	}
	return errors.New(s.Reason)
}

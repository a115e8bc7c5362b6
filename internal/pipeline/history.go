package pipeline

import "github.com/dikin-solver/dikin/internal/core"

// record adds an iterate to the user's history. Of the starting points, only the first is one.
func (s *Solver) record(it core.Iteration) {
	it.Phase = joinPhases(joinPhases(s.purpose, s.retry), it.Phase)
	s = s.root()
	if it.Number > 0 {
		s.Iterations++
	} else if len(s.History) > 0 {
		return
	}
	it.Number, it.Elapsed = s.Iterations, s.clock.Elapsed()
	if s.History == nil {
		s.History = make([]core.Iteration, 0, 64)
	}
	s.History = append(s.History, it)
	if s.Settings.Progress != nil {
		s.Settings.Progress(it)
	}
}

// root returns the solver that the user called.
func (s *Solver) root() *Solver {
	for s.parent != nil {
		s = s.parent
	}
	return s
}

func joinPhases(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + ", " + inner
}

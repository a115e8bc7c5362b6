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
	if k := len(s.History); k > 0 && s.History[k-1].Phase == it.Phase {
		last := &s.History[k-1]
		it.DeltaValues = direction(last.Values, it.Values, it.PrimalStep)
		it.DeltaDuals = direction(last.Duals, it.Duals, it.DualStep)
		it.DeltaReducedCosts = direction(last.ReducedCosts, it.ReducedCosts, it.DualStep)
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

// direction returns the d with to = from + step·d, or nil if there is none.
func direction(from, to []float64, step float64) []float64 {
	if len(to) == 0 || len(from) != len(to) || !(step > 0) {
		return nil
	}
	d := make([]float64, len(to))
	for j := range d {
		d[j] = (to[j] - from[j]) / step
	}
	return d
}

// inUsersSense returns a copy of a minimisation's duals, with the signs of the user's problem.
func (s *Solver) inUsersSense(duals []float64) []float64 {
	signed := make([]float64, len(duals))
	for i, y := range duals {
		signed[i] = s.problem.Sense()*y + 0 // adding 0 turns −0 into 0
	}
	return signed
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

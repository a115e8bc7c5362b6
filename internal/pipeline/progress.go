package pipeline

import (
	"time"

	"github.com/dikin-solver/dikin/internal/core"
)

// defaultIterations is far above what a solve needs; a stall ends one sooner.
const defaultIterations = 1000

// iterationsLeft counts those of auxiliary solves too.
func (s *Solver) iterationsLeft() int {
	if s.parent != nil {
		return s.parent.iterationsLeft()
	}
	return s.Settings.Iterations(defaultIterations) - s.Iterations
}

// record adds an iterate to the history. Of the starting points, only the first is one.
func (s *Solver) record(it core.Iteration) {
	if s.parent != nil {
		s.parent.record(it)
		return
	}
	if it.Number > 0 {
		s.Iterations++
	} else if len(s.History) > 0 {
		return
	}
	it.Number, it.Elapsed = s.Iterations, time.Since(s.began)
	if s.History == nil {
		s.History = make([]core.Iteration, 0, 64)
	}
	s.History = append(s.History, it)
	if s.Settings.Progress != nil {
		s.Settings.Progress(it)
	}
}

// Lap charges the time since the last call to a stage.
func (s *Solver) Lap(stage string) {
	now := time.Now()
	s.charge(stage, now.Sub(s.lap))
	s.lap = now
}

func (s *Solver) charge(stage string, duration time.Duration) {
	for k := range s.Stages {
		if s.Stages[k].Name == stage {
			s.Stages[k].Duration += duration
			return
		}
	}
	s.Stages = append(s.Stages, core.Stage{Name: stage, Duration: duration})
}

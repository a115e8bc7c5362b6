package core

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/machine/memory"
)

// Status has the values of dikin.Status.
type Status string

// The first three are verdicts, which only a verified answer earns.
const (
	Optimal        Status = "optimal"
	Infeasible     Status = "infeasible"
	Unbounded      Status = "unbounded"
	TimeLimit      Status = "time_limit"
	IterationLimit Status = "iteration_limit"
	MemoryLimit    Status = "memory_limit"
	Interrupted    Status = "interrupted"
	Stalled        Status = "stalled"
)

// IsVerdict reports whether s claims something about the problem.
func (s Status) IsVerdict() bool { return s == Optimal || s == Infeasible || s == Unbounded }

// StatusOf returns the status of a solve that a stage ended with err.
func StatusOf(err error) Status {
	var refusal *memory.Error
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit
	case errors.Is(err, context.Canceled):
		return Interrupted
	case errors.As(err, &refusal):
		return MemoryLimit
	}
	return Stalled
}

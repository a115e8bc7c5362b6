package core

import (
	"context"
	"errors"
	"fmt"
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
	var memory *MemoryError
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return TimeLimit
	case errors.Is(err, context.Canceled):
		return Interrupted
	case errors.As(err, &memory):
		return MemoryLimit
	}
	return Stalled
}

// MemoryError refuses a factor before it is allocated.
type MemoryError struct{ Needed, Limit int64 }

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the factorisation needs %s of memory, but the limit is %s", Bytes(e.Needed), Bytes(e.Limit))
}

// Bytes formats a size in decimal units.
func Bytes(size int64) string {
	value, unit := float64(size), "B"
	for _, larger := range []string{"kB", "MB", "GB", "TB", "PB"} {
		if value < 999.5 {
			break
		}
		value, unit = value/1000, larger
	}
	return fmt.Sprintf("%.3g %s", value, unit)
}

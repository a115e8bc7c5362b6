package dikin

import (
	"errors"

	"github.com/dikin-solver/dikin/internal/convexity"
	"github.com/dikin-solver/dikin/internal/core"
)

// InvalidError says that a problem, an option or a start is malformed, and where.
type InvalidError struct{ Cause error }

func (e *InvalidError) Error() string { return e.Cause.Error() }

// Unwrap returns the cause.
func (e *InvalidError) Unwrap() error { return e.Cause }

// NonconvexError says that Q curves the wrong way, along the named variables.
type NonconvexError struct {
	Variables []string
	Maximize  bool
}

func (e *NonconvexError) Error() string { return (*convexity.Error)(e).Error() }

// exported gives an error of the stages its public type.
func exported(err error) error {
	if nonconvex, is := errors.AsType[*convexity.Error](err); is {
		return (*NonconvexError)(nonconvex)
	}
	if err == nil || core.StatusOf(err) != core.Stalled {
		return err
	}
	return &InvalidError{err}
}

// StatusError is a solve without an optimum, for [Solution.Err].
type StatusError struct {
	Status Status
	Reason string
}

func (e *StatusError) Error() string {
	text := "no optimum: the status is " + string(e.Status)
	if e.Reason != "" {
		text += ": " + e.Reason
	}
	return text
}

// Err returns nil for an optimal solution, and otherwise a [*StatusError].
func (s *Solution) Err() error {
	if s.Status == Optimal {
		return nil
	}
	return &StatusError{s.Status, s.Reason}
}

// MarshalJSON writes the fields under their own names, with null for NaN and ±1e30 for an infinity.
func (s Solution) MarshalJSON() ([]byte, error) { return core.MarshalFinite(s) }

package core

import (
	"context"
	"fmt"
	"runtime"
	"time"
)

// DefaultTolerance is what verify asks of an answer unless the user says otherwise.
const DefaultTolerance = 1e-8

// PresolveFrom is the number of entries of A from which presolve may save more than a kept analysis does.
const PresolveFrom = 20_000

// Settings are a solve's options, gathered.
type Settings struct {
	Tolerance        float64
	TimeLimit        time.Duration // 0 is none
	IterationLimit   int           // negative leaves it to the engine
	MemoryLimit      int64         // bytes of a factorisation; 0 is what the machine has
	TotalMemoryLimit int64         // likewise, for the whole solve
	Threads          int
	Progress         func(Iteration)
	Start            *Point // in the user's sense; any slice may be nil, and any entry NaN
	StartWasSolved   bool   // it is not the user's own numbers
	NoPresolve       bool
	KeepIterates     bool
	Vertex, Ranges   bool
	Method           Method // nil leaves the choice of engine to the pipeline
	Nonlinear        NonlinearSettings
	Repair           []RepairRule // nil lets every bound give
}

// RepairRule lets the bounds of the names that match give, at a price.
type RepairRule struct {
	Pattern string
	Weight  float64
}

// NonlinearSettings are what scripts for other solvers set. Zero leaves each to the engine.
type NonlinearSettings struct {
	FirstMu            float64
	ColdPush, WarmPush float64
	Monotone, Secant   bool
	Factors            *Factors
}

// Factors multiply the variables, the rows and the objective. One that is absent, or not positive, is 1.
type Factors struct{ Variables, Rows, Objective []float64 }

// Option is the representation of dikin.Option.
type Option struct{ apply func(*Settings) error }

// NewOption returns the option that calls apply.
func NewOption(apply func(*Settings) error) Option { return Option{apply} }

// Gather applies options to the defaults.
func Gather[O ~struct{ apply func(*Settings) error }](options []O) (Settings, error) {
	s := Settings{Tolerance: DefaultTolerance, IterationLimit: -1, Threads: runtime.GOMAXPROCS(0)}
	return Apply(s, options)
}

// Apply returns the settings with more options.
func Apply[O ~struct{ apply func(*Settings) error }](s Settings, options []O) (Settings, error) {
	for _, option := range options {
		if apply := Option(option).apply; apply != nil {
			if err := apply(&s); err != nil {
				return s, err
			}
		}
	}
	return s, nil
}

// Iterations returns the iteration limit, given the engine's own default.
func (s *Settings) Iterations(byDefault int) int {
	if s.IterationLimit < 0 {
		return byDefault
	}
	return s.IterationLimit
}

// Context returns ctx with the time limit on it, counted from now.
func (s *Settings) Context(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, s.TimeLimit)
}

// CheckStart reports a start that does not fit p. An earlier solution may be from before rows or
// variables were added, unless it is for a textbook method, which has no way to fill the gap.
func (s *Settings) CheckStart(p *Problem) error {
	whole := !s.StartWasSolved || s.Method != nil
	if s.Start == nil {
		return nil
	}
	m, n := p.GivenRows(), len(p.Cost)
	for _, part := range []struct {
		name      string
		has, want int
	}{{"Values", len(s.Start.X), n}, {"Duals", len(s.Start.Y), m}, {"ReducedCosts", len(s.Start.Z), n}} {
		if part.has > part.want || whole && 0 < part.has && part.has < part.want {
			return fmt.Errorf("the start has %d %s, but the problem needs %d", part.has, part.name, part.want)
		}
	}
	return nil
}

package main

import (
	"time"

	"github.com/spf13/pflag"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
)

// limits are the flags that bound the effort and set the accuracy of any solve.
type limits struct {
	flags      *pflag.FlagSet
	time       durationValue
	memory     sizeValue
	iterations int
	threads    int
	tolerance  float64
}

func (l *limits) register(flags *pflag.FlagSet) {
	l.flags = flags
	flags.Var(&l.time, "time-limit", "stop after this `TIME`, such as 30s or 5m, with the best point")
	flags.Lookup("time-limit").DefValue = "" // 0s is no limit, not a default worth printing
	flags.IntVar(&l.iterations, "iteration-limit", 0, "stop after `N` iterations")
	flags.Var(&l.memory, "memory-limit", "refuse a factorisation above this `SIZE`, such as 4GB")
	flags.IntVar(&l.threads, "threads", 0, "use at most `N` threads; the answer is the same (default all)")
	registerTolerance(flags, &l.tolerance)
}

func registerTolerance(flags *pflag.FlagSet, tolerance *float64) {
	flags.Float64Var(tolerance, "tolerance", core.DefaultTolerance, "the relative `ERROR` that a verdict may have")
}

// options returns the limits as options, or says which is out of range.
func (l *limits) options() ([]dikin.Option, error) {
	options := []dikin.Option{
		dikin.WithTimeLimit(time.Duration(l.time)),
		dikin.WithMemoryLimit(int64(l.memory)),
		dikin.WithThreads(l.threads),
		dikin.WithTolerance(l.tolerance),
	}
	if l.flags.Changed("iteration-limit") {
		options = append(options, dikin.WithIterationLimit(l.iterations))
	}
	return options, checkOptions(options...)
}

func checkOptions(options ...dikin.Option) error {
	if _, err := core.Gather(options); err != nil {
		return usageError{err}
	}
	return nil
}

package main

import (
	"runtime/debug"
	"sync"
	"time"

	"github.com/spf13/pflag"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/machine/memory"
)

// limits are the flags that bound the effort and set the accuracy of any solve.
type limits struct {
	flags               *pflag.FlagSet
	time                durationValue
	memory, totalMemory sizeValue
	iterations          int
	threads             int
	tolerance           float64
}

func (l *limits) register(flags *pflag.FlagSet) {
	l.flags = flags
	flags.Var(&l.time, "time-limit", "stop after this `TIME`, such as 30s or 5m, with the best point")
	flags.Lookup("time-limit").DefValue = "" // 0s is no limit, not a default worth printing
	flags.IntVar(&l.iterations, "iteration-limit", 0, "stop after `N` iterations")
	flags.Var(&l.memory, "memory-limit", "refuse a factorisation above this `SIZE`, such as 4GB")
	flags.Var(&l.totalMemory, "total-memory-limit", "keep the whole solve within this `SIZE`, or say what it needs")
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
		dikin.WithTotalMemoryLimit(int64(l.totalMemory)),
		dikin.WithThreads(l.threads),
		dikin.WithTolerance(l.tolerance),
	}
	if l.flags.Changed("iteration-limit") {
		options = append(options, dikin.WithIterationLimit(l.iterations))
	}
	l.boundGarbage()
	return options, checkOptions(options...)
}

var roomAtStart = sync.OnceValue(func() int64 { return min(memory.Machine(), debug.SetMemoryLimit(-1)) })

// boundGarbage makes the collector work harder near the limit. A solve counts only what it still uses.
func (l *limits) boundGarbage() {
	limit := roomAtStart()
	if l.totalMemory > 0 {
		limit = min(limit, int64(l.totalMemory))
	}
	debug.SetMemoryLimit(limit)
}

func checkOptions(options ...dikin.Option) error {
	if _, err := core.Gather(options); err != nil {
		return usageError{err}
	}
	return nil
}

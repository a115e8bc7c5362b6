package dikin

import (
	"fmt"
	"slices"
	"time"

	"github.com/dikin-solver/dikin/internal/core"
)

// An Option changes how a problem is solved. The defaults suit every problem;
// the zero Option changes nothing.
type Option core.Option

// option returns an Option that calls set, or else reports that the value is not what is needed.
func option(valid bool, need string, value any, set func(*core.Settings)) Option {
	return Option(core.NewOption(func(s *core.Settings) error {
		if !valid {
			return fmt.Errorf("%s, not %v", need, value)
		}
		set(s)
		return nil
	}))
}

func always(set func(*core.Settings)) Option { return option(true, "", nil, set) }

// WithTolerance sets the [Accuracy] that a verdict needs. The default is 1e-8.
func WithTolerance(tolerance float64) Option {
	return option(tolerance > 0 && tolerance < 1, "the tolerance must lie between 0 and 1", tolerance,
		func(s *core.Settings) { s.Tolerance = tolerance })
}

// WithTimeLimit limits the wall time of each solve. Zero is no limit.
func WithTimeLimit(limit time.Duration) Option {
	return option(limit >= 0, "the time limit must be zero or more", limit,
		func(s *core.Settings) { s.TimeLimit = limit })
}

// WithIterationLimit limits the iterations of each solve. Zero returns the starting point.
func WithIterationLimit(limit int) Option {
	return option(limit >= 0, "the iteration limit must be zero or more", limit,
		func(s *core.Settings) { s.IterationLimit = limit })
}

// WithMemoryLimit limits the bytes that a factorisation may take. One that needs
// more is refused before it is allocated. Zero, the default, is the machine's memory.
func WithMemoryLimit(bytes int64) Option {
	return option(bytes >= 0, "the memory limit must be zero or more", bytes,
		func(s *core.Settings) { s.MemoryLimit = bytes })
}

// WithTotalMemoryLimit limits the bytes that a whole solve holds, its problem included. A stage
// that would pass it is refused before it is allocated, and the solve ends with [MemoryLimit]
// and the size that it needs. Zero, the default, is the memory of the machine or its control group.
// Garbage that awaits collection is not counted: [runtime/debug.SetMemoryLimit] bounds that.
func WithTotalMemoryLimit(bytes int64) Option {
	return option(bytes >= 0, "the total memory limit must be zero or more", bytes,
		func(s *core.Settings) { s.TotalMemoryLimit = bytes })
}

// WithThreads limits the threads of a solve; the answer does not depend on it.
// Zero, the default, is GOMAXPROCS.
func WithThreads(threads int) Option {
	return option(threads >= 0, "the number of threads must be zero or more", threads, func(s *core.Settings) {
		if threads > 0 {
			s.Threads = min(threads, maxThreads)
		}
	})
}

// maxThreads bounds the workspaces that a mistyped count can ask for.
const maxThreads = 256

// WithProgress calls report with the starting point and after each iteration, on
// the goroutine that solves.
func WithProgress(report func(Iteration)) Option {
	return always(func(s *core.Settings) {
		s.Progress = nil
		if report != nil {
			s.Progress = func(it core.Iteration) { report(Iteration(it)) }
		}
	})
}

// WithStart begins at the Values, Duals and ReducedCosts of start, typically the
// solution of a similar problem. Any of the three may be nil, and an entry that
// is not known may be NaN. A solution with a Status may be from before rows or variables were added at the end.
func WithStart(start *Solution) Option {
	return always(func(s *core.Settings) {
		s.Start = nil
		if start != nil {
			s.Start = &core.Point{X: start.Values, Y: start.Duals, Z: start.ReducedCosts}
			s.StartWasSolved = start.Status != ""
		}
	})
}

// WithoutPresolve iterates on the problem as it was given.
func WithoutPresolve() Option { return always(func(s *core.Settings) { s.NoPresolve = true }) }

// WithIterates records the vectors of each [Iteration]: its point, and the direction that led there.
func WithIterates() Option { return always(func(s *core.Settings) { s.KeepIterates = true }) }

// WithVertex finishes a linear program at an optimal basis and a quadratic one on
// its exact active set, and finds a conflict in an infeasible one of either kind. If
// that fails, the interior answer stands, with a warning.
func WithVertex() Option { return always(func(s *core.Settings) { s.Vertex = true }) }

// WithRanges adds a linear program's sensitivity ranges. It implies [WithVertex].
func WithRanges() Option { return always(func(s *core.Settings) { s.Vertex, s.Ranges = true, true }) }

// WithRepair steers the Relaxations of an infeasible linear, quadratic or conic problem. Only the bounds of the constraints
// and variables whose names match a pattern may then give, and a unit of change costs that pattern's
// weight. Give it once for each pattern; where several match, the last counts, and a weight of 0
// keeps a bound as it is. In a pattern * stands for any text and ? for one character, and an index in brackets may be left off.
func WithRepair(pattern string, weight float64) Option {
	return Option(core.NewOption(func(s *core.Settings) error {
		if !(weight >= 0 && weight < core.Infinity) {
			return fmt.Errorf("the weight of %q in a repair is %v, but must be a number, zero or more", pattern, weight)
		}
		s.Repair = append(slices.Clip(s.Repair), core.RepairRule{Pattern: pattern, Weight: weight})
		return nil
	}))
}

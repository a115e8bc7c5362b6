// Package measure has what the benchmarks share.
package measure

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
)

// Growth reports the time and the memory of solving one problem, over those of another.
func Growth(b *testing.B, small, large *dikin.Problem) {
	var seconds [2]float64
	for b.Loop() {
		for k, p := range []*dikin.Problem{small, large} {
			began := time.Now()
			solve(b, p)
			seconds[k] += time.Since(began).Seconds()
		}
	}
	b.ReportMetric(seconds[1]/seconds[0], "time-ratio")
	b.ReportMetric(peakHeap(b, large)/peakHeap(b, small), "memory-ratio")
}

func solve(b *testing.B, p *dikin.Problem, options ...dikin.Option) {
	if s, err := dikin.Solve(b.Context(), p, options...); err != nil {
		b.Fatal(err)
	} else if s.Status != dikin.Optimal {
		b.Fatal(s.Status)
	}
}

// peakHeap returns the most that a solve adds to the live heap, after any iteration.
func peakHeap(b *testing.B, p *dikin.Problem) float64 {
	live := func() float64 {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		runtime.GC()
		metrics.Read(sample)
		return float64(sample[0].Value.Uint64())
	}
	before, peak := live(), 0.0
	solve(b, p, dikin.WithProgress(func(dikin.Iteration) { peak = max(peak, live()) }))
	return peak - before
}

package main

import (
	"testing"

	"github.com/dikin-solver/dikin/internal/measure"
)

// BenchmarkTenTimes reports what ten times the hours, or the commodities, do to time and memory.
func BenchmarkTenTimes(b *testing.B) {
	b.Run("hours", func(b *testing.B) {
		measure.Growth(b, problemOf(b, expansion, 400*columnsPerHour), problemOf(b, expansion, 4000*columnsPerHour))
	})
	b.Run("commodities", func(b *testing.B) {
		measure.Growth(b, problemOf(b, flow, 30_000), problemOf(b, flow, 300_000))
	})
}

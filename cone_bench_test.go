package dikin_test

import (
	"testing"

	"github.com/dikin-solver/dikin/internal/measure"
)

// BenchmarkCones reports the time and the memory of the second problem of each pair, over the first's.
func BenchmarkCones(b *testing.B) {
	b.Run("ten times as many", func(b *testing.B) { measure.Growth(b, manyCones(3000, 2), manyCones(30_000, 2)) })
	b.Run("ten times as long", func(b *testing.B) { measure.Growth(b, manyCones(1, 20_000), manyCones(1, 200_000)) })
	b.Run("the other side", func(b *testing.B) { measure.Growth(b, cutRelaxation(250, 10, false), cutRelaxation(250, 10, true)) })
}

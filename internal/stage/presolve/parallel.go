package presolve

import (
	"math"
	"math/bits"

	"github.com/dikin-solver/dikin/internal/vector"
)

// parallelFinder finds the lines that are multiples of each other, by hashing.
type parallelFinder struct {
	table     []slot
	scattered []float64 // zero between comparisons
}

// slot holds line+1, so that the zero slot is empty.
type slot struct {
	tag  uint32
	line int32
}

// reset empties the table, and sizes it for so many lines.
func (f *parallelFinder) reset(lines int) {
	f.table = vector.Resize(f.table, 1<<bits.Len(uint(lines+lines/2)))
	clear(f.table)
}

// firstWith returns the first line that was offered with this key, which may be this one.
func (f *parallelFinder) firstWith(key uint64, line int32) int32 {
	mask, tag := uint64(len(f.table)-1), uint32(key>>32)
	for at := key & mask; ; at = (at + 1) & mask {
		switch slot := &f.table[at]; {
		case slot.line == 0:
			slot.tag, slot.line = tag, line+1
			return line
		case slot.tag == tag:
			return slot.line - 1
		}
	}
}

// golden is 2⁶⁴/φ, the multiplier of Fibonacci hashing.
const golden = 0x9e3779b97f4a7c15

func mix(v uint64) uint64 {
	high, low := bits.Mul64(v+golden, golden)
	return high ^ low
}

// coarse returns the leading bits of v, on which two roundings of one number nearly always agree.
func coarse(v float64) uint64 {
	const dropped = 20
	return (math.Float64bits(v+0) + 1<<(dropped-1)) >> dropped
}

// direction returns a hash of a line that depends on neither its order nor its scale.
func direction(line []entry) uint64 {
	var pattern uint64
	var weighted float64
	first := line[0]
	for _, e := range line {
		h := mix(uint64(e.index))
		pattern += h
		weighted += e.value * float64(int64(h>>40))
		if e.index < first.index {
			first = e
		}
	}
	return mix(pattern ^ coarse(weighted/first.value))
}

// ratio returns λ if line = λ·base, and otherwise zero. Their indices are below size.
func (f *parallelFinder) ratio(line, base []entry, size int) float64 {
	switch {
	case len(line) != len(base):
		return 0
	case len(line) == 1 && line[0].index == base[0].index:
		return line[0].value / base[0].value
	case len(f.scattered) < size:
		f.scattered = make([]float64, size)
	}
	for _, e := range line {
		f.scattered[e.index] = e.value
	}
	ratio := f.scattered[base[0].index] / base[0].value
	for _, e := range base {
		if !nearlyEqual(f.scattered[e.index], ratio*e.value) {
			ratio = 0
			break
		}
	}
	for _, e := range line {
		f.scattered[e.index] = 0
	}
	return ratio
}

package order

import "math"

// score is what a greedy method minimises.
type score int

const (
	leastDegree score = iota
	leastMeanFill
)

// fillBits is the number of leading bits by which fills are told apart.
const fillBits = 7

// key returns the score of a variable of the given external degree and weight,
// of whose neighbours the newest element holds clique.
func (s score) key(degree, clique, weight int32, joined int64) int32 {
	if s == leastDegree {
		return degree
	}
	return s.fillKey(degree, clique, weight, joined)
}

func (s score) fillKey(degree, clique, weight int32, joined int64) int32 {
	d, c := int64(degree), int64(clique)
	f := d*(d-1) - c*(c-1)
	if s&2 != 0 {
		f = max(f-joined, 0)
	}
	x := float32(f)
	switch s >> 2 {
	case 0:
		x /= float32(weight)
	case 1:
		x /= float32(math.Sqrt(float64(weight)))
	case 2:
		x /= float32(weight + 1)
	case 3:
	}
	return logarithmicKey(x)
}

// keys bounds the keys in a graph of the given weight.
func (s score) keys(total int32) int {
	if s == leastDegree {
		return int(total) + 1
	}
	return int(logarithmicKey(float32(int64(total)*int64(total)))) + 1
}

// logarithmicKey is the exponent and leading bits of 1 + x, which rise with x.
func logarithmicKey(x float32) int32 {
	const mantissaBits = 23
	return int32((math.Float32bits(1+x) - math.Float32bits(1)) >> (mantissaBits - fillBits))
}

package order

import "math"

// score is what a greedy method minimises. The fill of a variable is estimated
// as the pairs among its neighbours, less those that its newest element already
// joins (Rothberg and Eisenstat 1998).
type score int

const (
	leastDegree   score = iota
	leastFill           // over the root of the variable's weight
	leastMeanFill       // over its weight
)

// key returns the score of a variable of the given external degree and weight,
// of whose neighbours the newest element holds clique.
func (s score) key(degree, clique, weight int32) int32 {
	if s == leastDegree {
		return degree
	}
	divisor := float32(weight)
	if s == leastFill && weight > 1 {
		divisor = float32(math.Sqrt(float64(divisor)))
	}
	return logarithmicKey(float32(int64(degree-clique)*(int64(degree)+int64(clique)-1)) / divisor)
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
	const mantissaBits, keptBits = 23, 7
	return int32((math.Float32bits(1+x) - math.Float32bits(1)) >> (mantissaBits - keptBits))
}

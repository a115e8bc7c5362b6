package crossover

import "math"

// block is a variable that a step drives towards a limit.
type block struct {
	variable int32
	room     float64 // to the limit
	rate     float64 // its entry in the row or column
}

func (b block) length() float64 { return b.room / math.Abs(b.rate) }

// valueBlocks lists the basic variables that move towards a bound, at more than the
// least rate, as the variable of s.column moves in a direction, ±1.
func (s *simplex) valueBlocks(direction, least float64) []block {
	s.blocks = s.blocks[:0]
	for at, p := range s.column.Index {
		if rate := s.column.Value[at]; math.Abs(rate) > least {
			j := s.factor.Basis[p]
			room := s.x[j] - s.lower[j]
			if direction*rate < 0 {
				room = s.upper[j] - s.x[j]
			}
			if room <= math.MaxFloat64 {
				s.blocks = append(s.blocks, block{j, positive(room), rate})
			}
		}
	}
	return s.blocks
}

// dualBlocks lists the nonbasic variables whose duals move towards the wrong sign,
// likewise, as the dual of the variable of s.row moves.
func (s *simplex) dualBlocks(direction, least float64) []block {
	s.blocks = s.blocks[:0]
	for at, j := range s.row.Index {
		if rate := s.row.Value[at]; math.Abs(rate) > least && s.freedom[j].forbids(direction*rate) {
			s.blocks = append(s.blocks, block{j, positive(-s.z[j] * sign(direction*rate)), rate})
		}
	}
	return s.blocks
}

// firstBlock is Harris's (1973) ratio test: of the blocks that come before any
// limit is passed by more than the tolerance, it returns the largest pivot. It
// finds none if a step of the given length passes no limit by that much.
func firstBlock(blocks []block, length, tolerance float64) (first block, found bool) {
	for _, b := range blocks {
		if rate := math.Abs(b.rate); b.room+tolerance < length*rate {
			length, first, found = (b.room+tolerance)/rate, b, true
		}
	}
	if found {
		for _, b := range blocks {
			if rate := math.Abs(b.rate); rate > math.Abs(first.rate) && b.room <= length*rate {
				first = b
			}
		}
	}
	return first, found
}

func positive(v float64) float64 {
	if v > 0 {
		return v
	}
	return 0
}

func sign(v float64) float64 { return math.Copysign(1, v) }

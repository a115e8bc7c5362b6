package ldl

import (
	"context"
	"slices"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/linalg/order"
)

// smallestBlock is the number of entries from which blocking repays its set-up.
const smallestBlock = 32

func (s supernode) isBlocked() bool {
	return s.width > 1 && int(s.width)*int(s.height) >= smallestBlock
}

func (s supernode) panelWidth() int32 {
	if !s.isBlocked() {
		return 1
	}
	// Equal panels, in whole tiles, so that the last is not a sliver.
	const tile = 3 * dense.Group
	panels := (s.width + dense.MaxWidth - 1) / dense.MaxWidth
	return ((s.width+panels-1)/panels + tile - 1) / tile * tile
}

// entries counts the trapezoid that the supernode stores.
func (s supernode) entries() int {
	return int(s.width)*int(s.height) - int(s.width)*int(s.width-1)/2
}

// tolerableZeros is the share of stored zeros that a supernode may have. Narrow
// ones gain most from growing; wide ones only slow the solves.
func tolerableZeros(width int32) float64 {
	switch {
	case width <= dense.Group:
		return 0.4
	case width <= 16:
		return 0.25
	case width <= 48:
		return 0.1
	}
	return 0.03
}

// findSupernodes joins each chain of columns with nested patterns, and then a
// supernode with its last child where that stores few zeros.
func findSupernodes(e *order.Elimination) []supernode {
	n := int32(len(e.Order))
	var found []supernode
	var nonzeros []int
	for first := int32(0); first < n; {
		s := supernode{first: first, width: 1, height: e.Count[first], parent: -1}
		for j := first; j+1 < n && e.Parent[j] == j+1 && e.Count[j] == e.Count[j+1]+1; j++ {
			s.width++
		}
		first += s.width
		filled := s.entries()
		for last := len(found) - 1; last >= 0; last-- {
			child := found[last]
			if parent := e.Parent[s.first-1]; parent < 0 || parent >= first {
				break
			}
			joined := supernode{first: child.first, width: child.width + s.width, height: child.width + s.height, parent: -1}
			zeros := joined.entries() - filled - nonzeros[last]
			if !joined.isBlocked() || float64(zeros) > tolerableZeros(joined.width)*float64(joined.entries()) {
				break
			}
			s, filled = joined, filled+nonzeros[last]
			found, nonzeros = found[:last], nonzeros[:last]
		}
		found, nonzeros = append(found, s), append(nonzeros, filled)
	}
	return found
}

// findRows gives each supernode its parent and its rows: those of its own columns
// in the matrix, and those of its children that lie below it.
func (a *Analysis) findRows(ctx context.Context) error {
	total := 0
	supernodeOf := make([]int32, a.n)
	for i := range a.supernodes {
		s := &a.supernodes[i]
		s.rows = total
		total += int(s.height)
		for c := range s.width {
			supernodeOf[s.first+c] = int32(i)
		}
	}
	a.rows = make([]int32, total)
	seenBy := make([]int32, a.n)
	var waiting []int32 // in a postorder, a supernode's children are on top of this stack
	for i := range a.supernodes {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s := &a.supernodes[i]
		rows, end := a.rows[s.rows:s.rows:s.rows+int(s.height)], s.first+s.width
		for j := s.first; j < end; j++ {
			rows = append(rows, j)
		}
		include := func(candidates []int32) {
			for _, row := range candidates {
				if len(rows) == cap(rows) {
					return
				}
				if row >= end && seenBy[row] != end {
					seenBy[row], rows = end, append(rows, row)
				}
			}
		}
		for len(waiting) > 0 && a.supernodes[waiting[len(waiting)-1]].parent == int32(i) {
			child := a.supernodes[waiting[len(waiting)-1]]
			include(a.rows[child.rows+int(child.width) : child.rows+int(child.height)])
			waiting = waiting[:len(waiting)-1]
		}
		include(a.lower.Index[a.lower.Start[s.first]:a.lower.Start[end]])
		slices.Sort(rows[s.width:])
		if s.height > s.width {
			s.parent, waiting = supernodeOf[rows[s.width]], append(waiting, int32(i))
		}
	}
	return nil
}

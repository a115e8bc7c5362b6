package nonlinear

import (
	"context"
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/vector"
)

// pairedOrder orders the Newton system so that each row whose diagonal is negligible
// follows a variable with a large entry in it (Duff and Pralet 2005). The two make a
// 2×2 pivot where they stand. An order that is blind to the zeros delays such pivots,
// and on a discretised differential equation that multiplies the work.
func pairedOrder(ctx context.Context, lower *core.Matrix, n, threads int) (*order.Elimination, error) {
	partner := matchRows(lower, n)
	var leaders []int32
	pairOf := make([]int32, lower.Columns)
	for j, other := range partner {
		if j >= n && other >= 0 {
			pairOf[j] = pairOf[other]
		} else {
			pairOf[j], leaders = int32(len(leaders)), append(leaders, int32(j))
		}
	}
	members := func(leader int32) []int32 {
		if partner[leader] < 0 {
			return []int32{leader}
		}
		return []int32{leader, partner[leader]}
	}
	whole, paired := order.FromLower(lower), &order.Graph{Start: []int{0}}
	seenBy := vector.Filled[int32](len(leaders), -1)
	for pair, leader := range leaders {
		seenBy[pair] = int32(pair)
		for _, j := range members(leader) {
			for _, i := range whole.Index[whole.Start[j]:whole.Start[j+1]] {
				if other := pairOf[i]; seenBy[other] != int32(pair) {
					seenBy[other], paired.Index = int32(pair), append(paired.Index, other)
				}
			}
		}
		paired.Start = append(paired.Start, len(paired.Index))
	}
	e, err := order.Best(ctx, paired, threads)
	if err != nil {
		return nil, err
	}
	expanded := make([]int32, 0, lower.Columns)
	for _, pair := range e.Order {
		expanded = append(expanded, members(leaders[pair])...)
	}
	return order.Eliminate(ctx, whole, expanded)
}

// matchRows greedily gives each variable the free row in which its entry is largest.
// It returns the partner of each variable and row, or −1.
func matchRows(lower *core.Matrix, n int) []int32 {
	const negligible = 1e-4
	partner := vector.Filled[int32](lower.Columns, -1)
	for j := range n {
		rows, values := lower.Column(j)
		largest := 0.0
		for k, i := range rows {
			size := math.Abs(values[k])
			if int(i) >= n && partner[i] < 0 && size > largest && math.Abs(lower.Value[lower.Start[i]]) < negligible*size {
				partner[j], largest = i, size
			}
		}
		if partner[j] >= 0 {
			partner[partner[j]] = int32(j)
		}
	}
	return partner
}

package ldl

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// solvePlan divides the tree for the triangular solves. It does not depend on the number
// of threads, and each part keeps its own sums for the rows above it, so nor do the bits.
type solvePlan struct {
	parts  []part // the leaves, which are whole subtrees, and then the branches, in order
	leaves int
	// The crown is the top of the tree, which has nothing beside it. Threads share its tall panels.
	crown       []span
	crownInputs []input
}

type part struct {
	span
	outside []int32   // the rows beyond its own columns, ascending
	sums    []float64 // what the forward solve adds to them
	inputs  []input
	above   []int32 // the branches that hold those rows
}

// input is some sums of an earlier part.
type input struct{ part, from, to int32 }

const (
	// Costs are in stored entries.
	costOfBlock, costOfColumn = 100, 6
	smallestPart              = 12_000
	mostParts                 = 64
	// A child with this share of its siblings' cost has next to nothing beside it.
	dominant = 0.8
)

func (a *Analysis) planSolves() (plan solvePlan) {
	cost, total := make([]float64, len(a.panels)), 0.0
	for i, p := range a.panels {
		if cost[i] = costOfColumn + 2*float64(p.height); p.width > 1 {
			cost[i] = costOfBlock + float64(p.height)*float64(p.stride+2)
		}
		total += cost[i]
	}
	if total < 4*smallestPart {
		return solvePlan{crown: []span{{to: int32(len(a.panels))}}}
	}
	limit := max(smallestPart, total/mostParts)
	leaves, branches, crown := a.cutTree(cost, limit)
	plan.leaves, plan.crown = len(leaves), crown
	for _, s := range slices.Concat(leaves, branches) {
		plan.parts = append(plan.parts, part{span: s})
	}
	a.connect(&plan)
	return plan
}

// cutTree groups the light subtrees, which cost at most limit, into leaves, and the
// paths of heavy panels into branches. A group too small for a task joins the path after it.
func (a *Analysis) cutTree(cost []float64, limit float64) (leaves, branches, crown []span) {
	below := a.subtreeCosts(cost)
	// The roots are children of one more panel.
	parentOf := func(i int) int { return min(int(uint32(a.parentOf(i))), len(cost)) }
	heavyBelow, inCrown := make([]float64, len(cost)+1), make([]bool, len(cost)+1)
	for i, b := range below {
		if b > limit {
			heavyBelow[parentOf(i)] += b
		}
	}
	inCrown[len(cost)] = true
	for i, b := range slices.Backward(below) {
		inCrown[i] = b > limit && inCrown[parentOf(i)] && b >= dominant*heavyBelow[parentOf(i)]
	}
	group, forks := span{}, true
	endGroup := func() { leaves, group = append(leaves, group), span{from: group.to, to: group.to} }
	for i, b := range below {
		parent, to := parentOf(i), int32(i+1)
		if b <= limit {
			if parent == len(cost) || below[parent] > limit {
				if group.to, group.cost = to, group.cost+b; group.cost > limit/2 {
					endGroup()
				}
			}
			continue
		}
		if group.cost > smallestPart/4 {
			endGroup()
		}
		paths := &branches
		if inCrown[i] {
			paths = &crown
		}
		if last := len(*paths) - 1; last >= 0 && (*paths)[last].to == group.from && !forks {
			(*paths)[last].to = to
		} else {
			*paths = append(*paths, span{from: group.from, to: to})
		}
		group, forks = span{from: to, to: to}, heavyBelow[parent] != b
	}
	if group.cost > 0 {
		endGroup()
	}
	return leaves, branches, crown
}

// connect finds the rows that each part shares with later ones.
func (a *Analysis) connect(plan *solvePlan) {
	const crown = -1
	owner, seenBy := vector.Filled[int32](a.n, crown), vector.Filled[int32](a.n, crown)
	for index, p := range plan.parts {
		from, to := a.columnsOf(p.span)
		vector.Fill(owner[from:to], int32(index))
	}
	for k := range plan.parts {
		index, p := int32(k), &plan.parts[k]
		_, end := a.columnsOf(p.span)
		for i := p.from; i < p.to; i++ {
			if a.parentOf(int(i)) < p.to {
				continue // its parent has all its rows
			}
			for _, row := range a.rowsOf(&a.panels[i]) {
				if row >= end && seenBy[row] != index {
					seenBy[row], p.outside = index, append(p.outside, row)
				}
			}
		}
		slices.Sort(p.outside)
		p.sums = make([]float64, len(p.outside))
		for from, to := 0, 0; from < len(p.outside); from = to {
			target := owner[p.outside[from]]
			for to < len(p.outside) && owner[p.outside[to]] == target {
				to++
			}
			inputs := &plan.crownInputs
			if target != crown {
				inputs, p.above = &plan.parts[target].inputs, append(p.above, target)
			}
			*inputs = append(*inputs, input{index, int32(from), int32(to)})
		}
	}
}

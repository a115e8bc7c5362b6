package ldl

import (
	"cmp"
	"context"
	"slices"
)

// update says that the rows of panel source, from its at-th on, change a later panel.
type update struct{ source, at int32 }

// listUpdates returns each panel's updates, by ascending source.
func (a *Analysis) listUpdates(ctx context.Context) (start []int, updates []update, err error) {
	next := make([]int, len(a.panels)+2)
	for pass := range 2 {
		for source := range a.panels {
			if source%checkEvery == 0 && ctx.Err() != nil {
				return nil, nil, ctx.Err()
			}
			p := &a.panels[source]
			rows, previous := a.rowsOf(p), int32(-1)
			for at := p.width; at < p.height; at++ {
				target := a.panelOf[rows[at]]
				switch {
				case target == previous:
				case pass == 0:
					next[target+2]++
				default:
					updates[next[target+1]] = update{int32(source), at}
					next[target+1]++
				}
				previous = target
			}
		}
		if pass == 0 {
			for i := range a.panels {
				next[i+2] += next[i+1]
			}
			updates = make([]update, next[len(next)-1])
		}
	}
	return next[:len(a.panels)+1], updates, nil
}

// span is the panels in [from, to).
type span struct {
	from, to int32
	cost     float64
}

// columnsOf returns the range of columns in a span.
func (a *Analysis) columnsOf(s span) (from, to int32) {
	last := &a.panels[s.to-1]
	return a.panels[s.from].first, last.first + last.width
}

// subtreeCosts returns, for each panel, its cost and that of all below it.
func (a *Analysis) subtreeCosts(cost []float64) []float64 {
	below := slices.Clone(cost)
	for i := range a.panels {
		if parent := a.parentOf(i); parent >= 0 {
			below[parent] += below[i]
		}
	}
	return below
}

// splitTree divides the panels into whole subtrees that cost at most limit, the
// dearest first, and the trunk that remains above them, in order. Neighbours in the
// trunk that each cost less than grain are joined: a chain of them has nothing to share.
func (a *Analysis) splitTree(cost []float64, limit, grain float64) (subtrees, trunk []span) {
	below := a.subtreeCosts(cost)
	extend := func(spans []span, s span, most float64) []span {
		if last := len(spans) - 1; last >= 0 && spans[last].to == s.from && spans[last].cost+s.cost < most {
			spans[last].to, spans[last].cost = s.to, spans[last].cost+s.cost
			return spans
		}
		return append(spans, s)
	}
	from := int32(0)
	for i := range a.panels {
		switch parent, to := a.parentOf(i), int32(i+1); {
		case below[i] > limit && i > 0 && max(cost[i-1], cost[i]) < grain:
			trunk, from = extend(trunk, span{from, to, cost[i]}, longestTask), to
		case below[i] > limit:
			trunk, from = append(trunk, span{from, to, cost[i]}), to
		case parent < 0 || below[parent] > limit:
			subtrees, from = extend(subtrees, span{from, to, below[i]}, limit), to
		}
	}
	slices.SortStableFunc(subtrees, func(s, t span) int { return cmp.Compare(t.cost, s.cost) })
	return subtrees, trunk
}

// Costs are in flops of the blocked code.
const (
	costOfSource = 150 // finding a source and its rows
	costOfRow    = 20  // a row of an update, whatever its depth
	// parallelCost is the least cost of a factorisation that repays a second thread.
	parallelCost = 8e5
	// longestTask keeps cancellation prompt, and shortestTask the claiming of tasks cheap.
	longestTask, shortestTask = 5e8, 3e4
)

// planFactorisation returns the tasks, each of which needs only earlier ones.
func (f *Factor) planFactorisation(threads int) (tasks []task, subtrees int) {
	cost, total := make([]float64, len(f.panels)), 0.0
	for i := range f.panels {
		p := &f.panels[i]
		c := costOfSource + float64(p.height)*float64(p.width)*float64(p.width+costOfRow)
		for _, u := range f.updatesOf(i) {
			c += f.costOfUpdate(p, u)
		}
		cost[i], total = c, total+c
	}
	if total < parallelCost {
		return []task{{span: span{to: int32(len(f.panels))}}}, 1
	}
	f.splitUpdates(cost, total)
	leaves, trunk := f.splitTree(cost, min(longestTask, total/float64(8*threads)), shortestTask)
	for _, s := range leaves {
		tasks = append(tasks, task{span: s})
	}
	for _, s := range trunk {
		partials := f.partialsOf(int(s.from))
		for k := range partials {
			partials[k].task, tasks = int32(len(tasks)), append(tasks, task{partial: &partials[k]})
		}
		tasks = append(tasks, task{span: s})
	}
	return tasks, len(leaves)
}

// task is some panels, or else a partial sum for one.
type task struct {
	span
	partial *partial
}

func (f *Factor) costOfUpdate(p *panel, u update) float64 {
	source := &f.panels[u.source]
	rows := source.height - u.at
	return costOfSource + float64(rows)*(costOfRow+float64(source.width)*float64(min(rows, p.width)))
}

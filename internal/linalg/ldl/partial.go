package ldl

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// partial is the sum of some of a panel's updates. The border of a structured matrix is
// updated by every block, and one task for all of that would be the critical path.
type partial struct {
	panel         int
	updates       []update
	values, sizes []float64
	task          int32 // or −1 if it is done by the panel's own
}

// splitUpdates moves the first updates of the dearest panels into partial sums, and
// takes them off the panels' costs. It does not depend on the number of threads.
func (f *Factor) splitUpdates(cost []float64, total float64) {
	const mostPartials, costPerEntry = 100, 1000 // which bounds their memory
	for i := range f.panels {
		p := &f.panels[i]
		entries := int(p.height) * int(p.stride)
		share := max(total/mostPartials, costPerEntry*float64(entries), parallelCost)
		if p.width == 1 || cost[i] < 2*share {
			continue
		}
		updates, sum, from := f.updatesOf(i), 0.0, 0
		for k, u := range updates {
			if sum += f.costOfUpdate(p, u); sum > share && cost[i]-sum > share/2 {
				f.partials = append(f.partials, partial{i, updates[from : k+1], make([]float64, entries), make([]float64, p.width), -1})
				cost[i], sum, from = cost[i]-sum, 0, k+1
			}
		}
	}
}

func (f *Factor) partialsOf(panel int) []partial {
	byPanel := func(p partial, panel int) int { return p.panel - panel }
	from, _ := slices.BinarySearchFunc(f.partials, panel, byPanel)
	to, _ := slices.BinarySearchFunc(f.partials, panel+1, byPanel)
	return f.partials[from:to]
}

// sumPartial needs the places of its panel's rows in the workspace.
func (f *Factor) sumPartial(w *workspace, task int, s *partial) {
	clear(s.values)
	clear(s.sizes)
	f.applyUpdates(w, task, &f.panels[s.panel], s.updates, s.values, s.sizes)
}

// addPartials adds a panel's partial sums to it, and returns the number of updates in them.
func (f *Factor) addPartials(w *workspace, task, panel int, values, sizes []float64) (updates int) {
	partials := f.partialsOf(panel)
	for k := range partials {
		s := &partials[k]
		if s.task < 0 {
			f.sumPartial(w, task, s)
		} else {
			f.threads.Await(int(s.task))
		}
		vector.AddScaled(values, 1, s.values)
		vector.AddScaled(sizes, 1, s.sizes)
		updates += len(s.updates)
	}
	return updates
}

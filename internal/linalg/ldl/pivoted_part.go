package ldl

import "github.com/dikin-solver/dikin/internal/vector"

// pivotedPart is the factor of some supernodes.
type pivotedPart struct {
	from, to  int32
	predicted float64 // the work without delays

	pivots  []pivot
	upper   []float64 // the rows of DLᵀ beyond their pivots, in the order of pivots
	indices []int32   // each front's variables, as pivoting left them
	waiting []contribution
	stack   []float64

	negative int
	err      error
}

type frontWorkspace struct {
	front
	placeOf []int32 // by variable: its place in the current front
	places  []int32 // the same, for the variables of one child
}

// contribution is what a front leaves for its parent: a packed upper triangle,
// whose first variables are those that were delayed.
type contribution struct {
	parent, delayed int32
	variables       []int32
	values          []float64
	stackBelow      int // the height of its user's stack without it
}

// childrenOf returns the contributions to a supernode, which a postorder leaves
// on top of the stack, and their number of delayed variables.
func (p *pivotedPart) childrenOf(supernode int32) (children []contribution, delayed int) {
	first := len(p.waiting)
	for ; first > 0 && p.waiting[first-1].parent == supernode; first-- {
		delayed += int(p.waiting[first-1].delayed)
	}
	return p.waiting[first:], delayed
}

// openFront lists the front's variables. The delayed ones come first, so that
// each child's variables keep their order.
func (p *pivotedPart) openFront(w *frontWorkspace, rows []int32, children []contribution, summed int) {
	first := len(p.indices)
	for i := range children {
		if c := &children[i]; c.delayed > 0 {
			p.indices = append(p.indices, c.variables[:c.delayed]...)
		}
	}
	p.indices = append(p.indices, rows...)
	for place, variable := range p.indices[first:] {
		w.placeOf[variable] = int32(place)
	}
	w.reset(p.indices[first:], first, summed)
}

// assembleFront adds the matrix's own entries and the children's contributions.
func (f *Pivoted) assembleFront(w *frontWorkspace, s *supernode, children []contribution) {
	placeOf := w.placeOf
	for j := s.first; j < s.first+s.width; j++ {
		row := w.row(int(placeOf[j]))
		for k, end := f.lower.Start[j], f.lower.Start[j+1]; k < end; k++ {
			row[placeOf[f.lower.Index[k]]] += f.values[f.origin[k]]
		}
	}
	for i := range children {
		c := &children[i]
		w.places = vector.Resize(w.places, len(c.variables))
		places, packed := w.places, c.values
		for k, variable := range c.variables {
			places[k] = placeOf[variable]
		}
		for k, place := range places {
			row, rest := w.row(int(place)), places[k:]
			for at, v := range packed[:len(rest)] {
				row[rest[at]] += v
			}
			packed = packed[len(rest):]
		}
	}
}

// closeFront keeps the eliminated rows, and pushes the others for the parent.
func (p *pivotedPart) closeFront(t *front, parent int32) {
	for k, pivot := range p.pivots[len(p.pivots)-t.done:] {
		p.upper = append(p.upper, t.row(k)[t.size-int(pivot.length):]...)
	}
	if t.done == t.size {
		return
	}
	below := len(p.stack)
	for k := t.done; k < t.size; k++ {
		p.stack = append(p.stack, t.row(k)[k:]...)
	}
	p.waiting = append(p.waiting, contribution{parent, int32(t.summed - t.done), t.variables[t.done:], p.stack[below:], below})
}

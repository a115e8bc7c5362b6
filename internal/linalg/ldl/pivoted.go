package ldl

import (
	"context"
	"errors"

	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/vector"
)

// Pivoted is LDLᵀ of a symmetric indefinite matrix, by the multifrontal method
// (Duff and Reid 1983). D has blocks of order one and two, chosen within each
// front; a column without a stable pivot there is delayed to the parent's front.
type Pivoted struct {
	*Analysis
	// Threshold is the least ratio of a pivot to the rest of its column, at most 0.1.
	Threshold float64
	// MemoryLimit, if positive, bounds the bytes that delayed pivots may bring the factor to.
	MemoryLimit int64
	// Impatient asks for ErrCrowded as soon as delays have plainly spoilt the order.
	Impatient bool

	pivots  []pivot
	upper   []float64 // the rows of DLᵀ beyond their pivots, in the order of pivots
	indices []int32   // each front's variables, as pivoting left them

	front     front
	placeOf   []int32 // by variable: its place in the current front
	places    []int32 // the same, for the variables of one child
	waiting   []contribution
	stack     []float64
	predicted float64 // the work without delays
	permuted  []float64
}

// contribution is what a front leaves for its parent: a packed upper triangle on
// the stack, whose first variables are those that were delayed.
type contribution struct {
	parent, size, delayed int32
	indices, values       int // offsets into Pivoted.indices and Pivoted.stack
}

// The ways in which a pivoted factorisation ends early.
var (
	// ErrSingular also stands for a matrix so near to singular that its delayed
	// pivots would fill the factor.
	ErrSingular = errors.New("the matrix is singular")
	// ErrIndefinite says that there are more negative eigenvalues than were allowed.
	ErrIndefinite = errors.New("the matrix has too many negative eigenvalues")
	// ErrCrowded is for an impatient caller only.
	ErrCrowded = errors.New("too many pivots are delayed")
)

const (
	// defaultThreshold favours sparsity, and leaves accuracy to refinement.
	defaultThreshold = 1e-8
	// anyPivot delays little but zeros.
	anyPivot = 1e-40
	// Delays may multiply the work by delayedWork, or by impatientWork, beyond a front of order smallFront.
	delayedWork, impatientWork, smallFront = 30, 3, 200
)

// PivotedBytes predicts the memory of a pivoted factor in the order of e, without delays.
func PivotedBytes(e *order.Elimination) int64 {
	const perEntry = 16 // of the largest front, with the stack below it
	var tallest int64
	for _, count := range e.Count {
		tallest = max(tallest, int64(count))
	}
	return Bytes(e) + perEntry*tallest*tallest
}

// NewPivoted returns a factor that grows as it is computed.
func (a *Analysis) NewPivoted() *Pivoted {
	f := &Pivoted{Analysis: a, Threshold: defaultThreshold, placeOf: make([]int32, a.n), permuted: make([]float64, a.n)}
	stored := 0
	for _, s := range a.supernodes {
		f.predicted += frontWork(int(s.width), int(s.height))
		stored += s.entries() - int(s.width)
	}
	f.pivots, f.upper, f.indices = make([]pivot, 0, a.n), make([]float64, 0, stored), make([]int32, 0, len(a.rows))
	return f
}

func frontWork(summed, size int) float64 { return float64(summed) * float64(size) * float64(size) }

// Compute factors the matrix that was given to Analyse, with these values, and
// returns its number of negative eigenvalues. It gives up once that passes mostNegative.
func (f *Pivoted) Compute(ctx context.Context, values []float64, mostNegative int) (negative int, err error) {
	negative, err = f.compute(ctx, values, mostNegative, f.Threshold)
	if err != ErrCrowded || f.Impatient {
		return negative, err
	}
	// Many small pivots beside a few dense rows, as active inequalities are, can
	// be taken as they come: refinement tells whether that was safe.
	if negative, err = f.compute(ctx, values, mostNegative, anyPivot); err == ErrCrowded {
		err = ErrSingular
	}
	return negative, err
}

func (f *Pivoted) compute(ctx context.Context, values []float64, mostNegative int, threshold float64) (negative int, err error) {
	f.pivots, f.upper, f.indices = f.pivots[:0], f.upper[:0], f.indices[:0]
	f.waiting, f.stack = f.waiting[:0], f.stack[:0]
	f.front.negative, f.front.threshold = 0, threshold
	budget := delayedWork*f.predicted + frontWork(smallFront, smallFront)
	if f.Impatient {
		budget -= (delayedWork - impatientWork) * f.predicted
	}
	for i := range f.supernodes {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return 0, ctx.Err()
		}
		s := &f.supernodes[i]
		children, delayed := f.childrenOf(int32(i))
		summed, size := int(s.width)+delayed, int(s.height)+delayed
		if budget -= frontWork(summed, size); budget < 0 {
			return 0, ErrCrowded
		}
		if delayed > 0 && f.MemoryLimit > 0 {
			if needed := 8 * int64(len(f.upper)+len(f.stack)+2*size*size); needed > f.MemoryLimit {
				return 0, &memory.Error{Needed: needed, Limit: f.MemoryLimit}
			}
		}
		f.openFront(s, children, summed)
		f.assembleFront(s, children, values)
		if f.pivots, err = f.front.eliminate(ctx, f.pivots); err != nil {
			return 0, err
		}
		if f.front.negative > mostNegative {
			return 0, ErrIndefinite
		}
		if s.parent < 0 && f.front.done < size {
			return 0, ErrSingular
		}
		f.closeFront(s)
	}
	return f.front.negative, nil
}

// childrenOf returns the contributions to a supernode, which a postorder leaves
// on top of the stack, and their number of delayed variables.
func (f *Pivoted) childrenOf(supernode int32) (children []contribution, delayed int) {
	first := len(f.waiting)
	for ; first > 0 && f.waiting[first-1].parent == supernode; first-- {
		delayed += int(f.waiting[first-1].delayed)
	}
	return f.waiting[first:], delayed
}

// openFront lists the front's variables. The delayed ones come first, so that
// each child's variables keep their order.
func (f *Pivoted) openFront(s *supernode, children []contribution, summed int) {
	first := len(f.indices)
	for i := range children {
		if c := &children[i]; c.delayed > 0 {
			f.indices = append(f.indices, f.indices[c.indices:][:c.delayed]...)
		}
	}
	f.indices = append(f.indices, f.rows[s.rows:][:s.height]...)
	for place, variable := range f.indices[first:] {
		f.placeOf[variable] = int32(place)
	}
	f.front.reset(f.indices[first:], first, summed)
}

// assembleFront adds the matrix's own entries and the children's contributions.
func (f *Pivoted) assembleFront(s *supernode, children []contribution, values []float64) {
	placeOf := f.placeOf
	for j := s.first; j < s.first+s.width; j++ {
		row := f.front.row(int(placeOf[j]))
		for k, end := f.lower.Start[j], f.lower.Start[j+1]; k < end; k++ {
			row[placeOf[f.lower.Index[k]]] += values[f.origin[k]]
		}
	}
	if len(children) == 0 {
		return
	}
	for i := range children {
		c := &children[i]
		f.places = vector.Resize(f.places, int(c.size))
		places, packed := f.places, f.stack[c.values:]
		for k, variable := range f.indices[c.indices:][:len(places)] {
			places[k] = placeOf[variable]
		}
		for k, place := range places {
			row, rest := f.front.row(int(place)), places[k:]
			for at, v := range packed[:len(rest)] {
				row[rest[at]] += v
			}
			packed = packed[len(rest):]
		}
	}
	f.stack, f.waiting = f.stack[:children[0].values], f.waiting[:len(f.waiting)-len(children)]
}

// closeFront keeps the eliminated rows, and pushes the others for the parent.
func (f *Pivoted) closeFront(s *supernode) {
	t := &f.front
	for k, p := range f.pivots[len(f.pivots)-t.done:] {
		f.upper = append(f.upper, t.row(k)[t.size-int(p.length):]...)
	}
	if t.done == t.size {
		return
	}
	f.waiting = append(f.waiting, contribution{parent: s.parent, size: int32(t.size - t.done),
		delayed: int32(t.summed - t.done), indices: t.offset + t.done, values: len(f.stack)})
	for k := t.done; k < t.size; k++ {
		f.stack = append(f.stack, t.row(k)[k:]...)
	}
}

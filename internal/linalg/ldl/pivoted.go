package ldl

import (
	"context"
	"errors"
	"iter"
	"sync/atomic"

	"github.com/dikin-solver/dikin/internal/linalg/order"
	"github.com/dikin-solver/dikin/internal/machine/memory"
	"github.com/dikin-solver/dikin/internal/machine/pool"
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

	// Whole subtrees are factored side by side, and then the trunk above them, which is the last
	// part. They do not depend on the number of threads, so nor does the way that a factorisation ends.
	parts              []pivotedPart
	threads            *pool.Pool
	workspaces         []frontWorkspace
	runPart, solvePart pool.Job
	permuted           []float64

	// The call in progress.
	ctx          context.Context
	values       []float64
	threshold    float64
	mostNegative int
	hopeless     atomic.Int64 // a part that has failed; later ones need not run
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
func (a *Analysis) NewPivoted(threads *pool.Pool) *Pivoted {
	const mostParts, leastWork = 32, 3e4
	f := &Pivoted{Analysis: a, Threshold: defaultThreshold, threads: threads, permuted: make([]float64, a.n)}
	below, total := make([]float64, len(a.supernodes)), 0.0
	for i, s := range a.supernodes {
		if below[i], total = below[i]+s.work(), total+s.work(); s.parent >= 0 {
			below[s.parent] += below[i]
		}
	}
	limit, from, work := max(total/mostParts, leastWork), int32(0), 0.0
	for i, s := range a.supernodes {
		switch end := int32(i + 1); {
		case total < 4*leastWork:
		case below[i] > limit:
			if work > leastWork/4 {
				f.parts = append(f.parts, pivotedPart{from: from, to: end - 1})
			}
			from, work = end, 0
		case s.parent < 0 || below[s.parent] > limit:
			if work += below[i]; work > limit/2 {
				f.parts, from, work = append(f.parts, pivotedPart{from: from, to: end}), end, 0
			}
		}
	}
	f.parts = append(f.parts, pivotedPart{to: int32(len(a.supernodes))})
	for k := range f.parts {
		p, columns, stored, rows := &f.parts[k], 0, 0, 0
		for s := range f.supernodesOf(p, func(*pivotedPart) {}) {
			p.predicted += frontWork(int(s.width), int(s.height))
			columns, stored, rows = columns+int(s.width), stored+s.entries()-int(s.width), rows+int(s.height)
		}
		p.pivots, p.upper, p.indices = make([]pivot, 0, columns), make([]float64, 0, stored), make([]int32, 0, rows)
	}
	if f.workspaces = make([]frontWorkspace, 1); len(f.parts) > 2 {
		f.workspaces = make([]frontWorkspace, threads.Threads())
	}
	for k := range f.workspaces {
		f.workspaces[k].placeOf = make([]int32, a.n)
	}
	f.solvePart = func(task, _ int) { f.parts[task].solveUpper(f.permuted) }
	f.runPart = func(task, thread int) {
		if p := &f.parts[task]; int64(task) < f.hopeless.Load() {
			if p.err = f.computePart(p, &f.workspaces[thread]); p.err != nil {
				f.hopeless.Store(int64(task))
			}
		}
	}
	return f
}

// work is a front's time, in multiplications.
func (s supernode) work() float64 {
	const toOpen = 200
	return toOpen + frontWork(int(s.width)+1, int(s.height))
}

// supernodesOf yields those of a part. The trunk passes over the other parts, and meets each in its turn.
func (f *Pivoted) supernodesOf(p *pivotedPart, meet func(*pivotedPart)) iter.Seq2[*supernode, int32] {
	return func(yield func(*supernode, int32) bool) {
		var others []pivotedPart
		if last := len(f.parts) - 1; p == &f.parts[last] {
			others = f.parts[:last]
		}
		for i := p.from; i < p.to; i++ {
			if len(others) > 0 && others[0].from == i {
				meet(&others[0])
				i, others = others[0].to-1, others[1:]
			} else if !yield(&f.supernodes[i], i) {
				return
			}
		}
	}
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
	f.ctx, f.values, f.mostNegative, f.threshold = ctx, values, mostNegative, threshold
	last := len(f.parts) - 1
	f.hopeless.Store(int64(last))
	f.threads.Spread(last, f.runPart)
	for k := range last {
		if negative += f.parts[k].negative; f.parts[k].err != nil {
			return 0, f.parts[k].err
		}
	}
	trunk, w := &f.parts[last], &f.workspaces[0]
	f.mostNegative -= negative
	w.threads = f.threads
	err, w.threads = f.computePart(trunk, w), nil
	return negative + trunk.negative, err
}

func (f *Pivoted) computePart(p *pivotedPart, w *frontWorkspace) (err error) {
	p.pivots, p.upper, p.indices, p.waiting, p.stack = p.pivots[:0], p.upper[:0], p.indices[:0], p.waiting[:0], p.stack[:0]
	w.negative, w.threshold = 0, f.threshold
	budget := delayedWork*p.predicted + frontWork(smallFront, smallFront)
	if f.Impatient {
		budget -= (delayedWork - impatientWork) * p.predicted
	}
	adopt := func(other *pivotedPart) {
		for _, c := range other.waiting {
			c.stackBelow = len(p.stack)
			p.waiting = append(p.waiting, c)
		}
	}
	for s, i := range f.supernodesOf(p, adopt) {
		if i%checkEvery == 0 && f.ctx.Err() != nil {
			return f.ctx.Err()
		}
		children, delayed := p.childrenOf(i)
		summed, size := int(s.width)+delayed, int(s.height)+delayed
		if budget -= frontWork(summed, size); budget < 0 {
			return ErrCrowded
		}
		if delayed > 0 && f.MemoryLimit > 0 {
			if needed := 8 * int64(len(p.upper)+len(p.stack)+2*size*size); needed > f.MemoryLimit {
				return &memory.Error{Needed: needed, Limit: f.MemoryLimit}
			}
		}
		p.openFront(w, f.rows[s.rows:][:s.height], children, summed)
		f.assembleFront(w, s, children)
		if len(children) > 0 {
			p.stack, p.waiting = p.stack[:children[0].stackBelow], p.waiting[:len(p.waiting)-len(children)]
		}
		if p.pivots, err = w.eliminate(f.ctx, p.pivots); err != nil {
			return err
		}
		if w.negative > f.mostNegative {
			return ErrIndefinite
		}
		if s.parent < 0 && w.done < size {
			return ErrSingular
		}
		p.closeFront(&w.front, s.parent)
	}
	if p.negative = w.negative; p.negative > f.mostNegative {
		return ErrIndefinite
	}
	return nil
}

package ldl

import (
	"slices"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
	"github.com/dikin-solver/dikin/internal/machine/pool"
)

// solver is the state of the triangular solves.
type solver struct {
	solvePlan
	scratch []scratch // by thread

	forwardLeaf, forwardBranch, backwardLeaf, backwardBranch, forwardShare, backwardShare pool.Job

	// The call in progress.
	x       []float64
	own     panelEntries // for the crown's current panel
	current *panel
	shares  int
}

// panelEntries are those of x for one panel's columns, in whole groups.
type panelEntries = [dense.MaxWidth]float64

type scratch struct {
	x   []float64 // all zero between tasks
	own panelEntries
}

func (f *Factor) prepareSolves() {
	f.solvePlan = f.planSolves()
	f.forwardShare, f.backwardShare = f.scatterShare, f.gatherShare
	if len(f.parts) == 0 {
		return
	}
	f.scratch = make([]scratch, f.threads.Threads())
	for i := range f.scratch {
		f.scratch[i].x = make([]float64, f.n)
	}
	branches := len(f.parts) - f.leaves
	f.forwardLeaf = func(task, thread int) { f.forwardPart(&f.parts[task], &f.scratch[thread]) }
	f.backwardLeaf = func(task, thread int) { f.backward(f.x, f.parts[task].span, &f.scratch[thread].own) }
	f.forwardBranch = func(task, thread int) {
		for _, in := range f.parts[f.leaves+task].inputs {
			if int(in.part) >= f.leaves {
				f.threads.Await(int(in.part) - f.leaves)
			}
		}
		f.forwardLeaf(f.leaves+task, thread)
	}
	f.backwardBranch = func(task, thread int) {
		index := f.leaves + branches - 1 - task
		for _, above := range f.parts[index].above {
			f.threads.Await(f.leaves + branches - 1 - int(above))
		}
		f.backwardLeaf(index, thread)
	}
}

// Solve overwrites x, which is in the order of elimination, with (LDLᵀ)⁻¹x.
func (f *Factor) Solve(x []float64) {
	f.x = x[:f.n]
	f.threads.Spread(f.leaves, f.forwardLeaf)
	f.threads.Run(len(f.parts)-f.leaves, f.forwardBranch)
	f.addSums(f.crownInputs)
	for _, s := range f.crown {
		f.forward(x, s, &f.own)
	}
	for _, s := range slices.Backward(f.crown) {
		f.backward(x, s, &f.own)
	}
	f.threads.Run(len(f.parts)-f.leaves, f.backwardBranch)
	f.threads.Spread(f.leaves, f.backwardLeaf)
}

func (f *Factor) forwardPart(p *part, s *scratch) {
	f.addSums(p.inputs)
	from, to := f.columnsOf(p.span)
	copy(s.x[from:to], f.x[from:to])
	f.forward(s.x, p.span, &s.own)
	copy(f.x[from:to], s.x[from:to])
	clear(s.x[from:to])
	for k, row := range p.outside {
		p.sums[k], s.x[row] = s.x[row], 0
	}
}

func (f *Factor) addSums(inputs []input) {
	x := f.x
	for _, in := range inputs {
		source := &f.parts[in.part]
		sums := source.sums[in.from:in.to]
		for k, row := range source.outside[in.from:in.to] {
			x[row] += sums[k]
		}
	}
}

// forward solves with the span's columns of L.
func (f *Factor) forward(x []float64, s span, own *panelEntries) {
	for i := s.from; i < s.to; i++ {
		p := &f.panels[i]
		if p.width == 1 {
			count := min(p.thinAfter, s.to-1-i) + 1
			f.thin.From(int(p.first)).Forward(x[p.first:p.first+count], x)
			i += count - 1
			continue
		}
		block, v := f.block(p), own[:p.stride]
		*(*[dense.Group]float64)(v[len(v)-dense.Group:]) = [dense.Group]float64{}
		copy(v, x[p.first:p.first+p.width])
		block.Forward(v)
		copy(x[p.first:], v[:p.width])
		if f.share(p, own) {
			f.threads.Spread(f.shares, f.forwardShare)
		} else {
			dense.ScatterProducts(x, f.rowsOf(p)[p.width:], block.From(block.Width, 0), v)
		}
	}
}

// backward solves with the span's rows of DLᵀ.
func (f *Factor) backward(x []float64, s span, own *panelEntries) {
	for i := s.to - 1; i >= s.from; i-- {
		p := &f.panels[i]
		if p.width == 1 {
			before := min(p.thinBefore, i-s.from)
			first := p.first - before
			f.thin.From(int(first)).Backward(x[first:p.first+1], x, f.inverseD[first:])
			i -= before
			continue
		}
		block, v := f.block(p), own[:p.stride]
		for k, inverse := range f.inverseD[p.first : p.first+p.width] {
			v[k] = x[int(p.first)+k] * inverse
		}
		if f.share(p, own) {
			f.threads.Spread(f.shares, f.backwardShare)
		} else {
			dense.GatherProducts(x, f.rowsOf(p)[p.width:], block.From(block.Width, 0), v)
		}
		block.Backward(v)
		copy(x[p.first:], v[:p.width])
	}
}

// sharedPanel is the number of entries from which a panel of the crown is worth several threads.
const sharedPanel = 12_000

// share reports whether p is such a panel, and if so makes it the current one.
func (f *Factor) share(p *panel, own *panelEntries) bool {
	size := int(p.height-p.width) * int(p.stride)
	if size < sharedPanel || own != &f.own || f.threads.Threads() == 1 {
		return false
	}
	f.current, f.shares = p, min(f.threads.Threads(), 2*size/sharedPanel)
	return true
}

// scatterShare takes some of the current panel's rows.
func (f *Factor) scatterShare(share, _ int) {
	p := f.current
	below := int(p.height - p.width)
	from, to := int(p.width)+below*share/f.shares, int(p.width)+below*(share+1)/f.shares
	dense.ScatterProducts(f.x, f.rowsOf(p)[from:to], f.block(p).From(from, 0), f.own[:p.stride])
}

// gatherShare takes some of the current panel's columns.
func (f *Factor) gatherShare(share, _ int) {
	p := f.current
	groups := int(p.stride) / dense.Group
	from, to := groups*share/f.shares*dense.Group, groups*(share+1)/f.shares*dense.Group
	var local panelEntries // neighbours in f.own would share a cache line
	v := local[:copy(local[:], f.own[from:to])]
	dense.GatherProducts(f.x, f.rowsOf(p)[p.width:], f.block(p).From(int(p.width), from), v)
	copy(f.own[from:], v)
}

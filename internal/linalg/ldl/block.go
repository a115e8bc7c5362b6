package ldl

import (
	"math"

	"github.com/dikin-solver/dikin/internal/linalg/dense"
)

// blockWorkspace serves the update of one panel by another.
type blockWorkspace struct {
	placeOf  []int32   // by row of the matrix: where the target stores it
	rowAt    []int32   // the same, for the rows of one update
	groupAt  []int32   // the target's groups that one update touches
	sizes    []float64 // of the target's pivots
	packed   []float64 // B = DLᵀ for those groups
	buffer   []float64 // −A·B for some rows, when the columns are too scattered for groups
	bufferAt [bufferRows]int32
	own      panelEntries // the source's pivots
}

const (
	// tinyUpdate is the number of multiplications below which no kernel is called.
	tinyUpdate = 16
	// scatterCost is the depth of a group's products that one scalar addition costs.
	scatterCost = 2
	bufferRows  = 32
	// longUpdate is the number of rows from which an update looks at the context.
	longUpdate = 1024
)

func (a *Analysis) newBlockWorkspace() blockWorkspace {
	var height, stride int32
	for i := range a.panels {
		if p := &a.panels[i]; p.width > 1 {
			height, stride = max(height, p.height), max(stride, p.stride)
		}
	}
	if height == 0 {
		return blockWorkspace{}
	}
	return blockWorkspace{
		placeOf: make([]int32, a.n),
		rowAt:   make([]int32, height),
		groupAt: make([]int32, stride/dense.Group),
		packed:  make([]float64, stride*(stride+dense.Group)),
		buffer:  make([]float64, bufferRows*stride),
	}
}

// factorBlock computes a panel of several columns.
func (f *Factor) factorBlock(w *workspace, task, index int) {
	p := &f.panels[index]
	target, sizes := f.block(p), w.pivots.Size[p.first:][:p.width]
	f.placeRows(w, p)
	f.assemble(w, p, target.Data)
	summed := f.addPartials(w, task, index, target.Data, sizes)
	if f.applyUpdates(w, task, p, f.updatesOf(index)[summed:], target.Data, sizes); p.height > longUpdate && f.ctx.Err() != nil {
		return
	}
	for k := range p.height {
		w.rowAt[k] = k * p.stride
	}
	target.Factor(&w.pivots, int(p.first), w.rowAt)
	for j := p.first; j < p.first+p.width; j++ {
		f.inverseD[j] = 1 / f.d[j]
	}
}

func (f *Factor) placeRows(w *workspace, p *panel) {
	for k, i := range f.rowsOf(p) {
		w.placeOf[i] = int32(k) * p.stride
	}
}

// applyUpdates subtracts them from the values of p, and adds their terms to the sizes of its pivots.
func (f *Factor) applyUpdates(w *workspace, task int, p *panel, updates []update, values, sizes []float64) {
	w.sizes = sizes
	for _, u := range updates {
		if task >= f.subtrees {
			f.await(w, task, u.source)
		}
		source := &f.panels[u.source]
		if source.height-u.at > longUpdate && f.ctx.Err() != nil {
			return
		}
		f.applyUpdate(w, p, values, source, int(u.at))
	}
}

// assemble fills the panel with the matrix's own entries.
func (f *Factor) assemble(w *workspace, p *panel, target []float64) {
	clear(target)
	column, placeOf := w.column, w.placeOf
	for c := range p.width {
		j := int(p.first + c)
		f.source.AddColumn(j, column)
		w.pivots.Size[j] = math.Abs(column[j])
		for _, i := range f.patternOf(j) {
			target[placeOf[i]+c] += column[i] // a pattern may repeat a row
			column[i] = 0
		}
	}
}

// applyUpdate subtracts L·D·Lᵀ from the panel p, where L is the source from row at on.
func (f *Factor) applyUpdate(w *workspace, p *panel, target []float64, source *panel, at int) {
	rows, l := f.rowsOf(source)[at:], f.block(source).From(at, 0)
	d := f.d[source.first : source.first+source.width]

	// The first rows of L are the target's columns that change.
	count, groups, lastGroup := 0, 0, int32(-1)
	for ; count < len(rows) && rows[count] < p.first+p.width; count++ {
		if g := (rows[count] - p.first) &^ (dense.Group - 1); g != lastGroup {
			w.groupAt[groups], lastGroup = g, g
			groups++
		}
	}
	columns := rows[:count]
	if len(d) == 1 && count*len(rows) < tinyUpdate {
		for c, j := range columns {
			weight := l.Data[c] * d[0]
			w.sizes[j-p.first] += math.Abs(weight * l.Data[c])
			for k := c; k < len(rows); k++ {
				target[w.placeOf[rows[k]]+j-p.first] -= weight * l.Data[k]
			}
		}
		return
	}
	rowAt := w.rowAt[:len(rows)]
	for k, i := range rows {
		rowAt[k] = w.placeOf[i]
	}
	tight := dense.Padded(count) / dense.Group
	if (groups-tight)*len(d) <= 2*scatterCost*count {
		w.updateInPlace(target, rowAt, columns, p.first, l, w.pack(l, d, columns, p.first, groups, true), groups, len(d))
		return
	}
	w.updateThroughBuffer(target, rowAt, columns, p.first, l, w.pack(l, d, columns, p.first, tight, false), len(d))
}

// pack returns B = D·Lᵀ for the rows of L that are the given columns, and adds
// their terms to the pivots' sizes. If spread, each column keeps its place within
// its group of the target, with zeros between.
func (w *workspace) pack(l dense.Block, d []float64, columns []int32, first int32, groups int, spread bool) dense.Block {
	b := dense.Block{Data: w.packed, Stride: (groups | 1) * dense.Group} // an odd stride spreads B over the cache's sets
	if len(d) == 1 {
		w.packRow(b.Data[:groups*dense.Group], l.Data, d[0], columns, first, spread)
		return b
	}
	padded := w.own[:l.Stride]
	clear(padded[copy(padded, d):])
	for group, c := 0, 0; group < groups; group++ {
		rows := [dense.Group][]float64{zeros[:], zeros[:], zeros[:], zeros[:]}
		var laneOf [dense.Group]int32
		from := c
		for ; c < len(columns); c++ {
			lane := int32(c - from)
			if spread {
				lane = columns[c] - first - w.groupAt[group]
			}
			if lane >= dense.Group {
				break
			}
			rows[lane], laneOf[c-from] = l.Data[c*l.Stride:], lane
		}
		sizes := dense.Pack(b.From(0, group*dense.Group), &rows, padded)
		for k, j := range columns[from:c] {
			w.sizes[j-first] += sizes[laneOf[k]]
		}
	}
	return b
}

var zeros panelEntries

// packRow is pack for a source of width one.
func (w *workspace) packRow(b, l []float64, d float64, columns []int32, first int32, spread bool) {
	clear(b)
	group := 0
	for c, j := range columns {
		place := c
		if spread {
			if j-first >= w.groupAt[group]+dense.Group {
				group++
			}
			place = group*dense.Group + int(j-first-w.groupAt[group])
		}
		b[place] = l[c] * d
		w.sizes[j-first] += math.Abs(b[place] * l[c])
	}
}

// updateInPlace goes down the diagonal block in stairs, which leave out most of
// its upper triangle, and then takes all other rows at once.
func (w *workspace) updateInPlace(target []float64, rowAt, columns []int32, first int32, l, b dense.Block, groups, depth int) {
	const stair = 12
	top, reached := 0, 0
	for ; top+2*stair <= len(columns); top += stair {
		for reached < groups && w.groupAt[reached] <= columns[top+stair-1]-first {
			reached++
		}
		dense.Update(target, rowAt[top:top+stair], w.groupAt[:reached], l.From(top, 0), b, depth)
	}
	dense.Update(target, rowAt[top:], w.groupAt[:groups], l.From(top, 0), b, depth)
}

func (w *workspace) updateThroughBuffer(target []float64, rowAt, columns []int32, first int32, l, b dense.Block, depth int) {
	stride := dense.Padded(len(columns))
	places := w.bufferAt[:]
	for k := range places {
		places[k] = int32(k * stride)
	}
	for top := 0; top < len(rowAt); top += bufferRows {
		rows := rowAt[top:min(top+bufferRows, len(rowAt))]
		buffer := w.buffer[:len(rows)*stride]
		clear(buffer)
		dense.Update(buffer, places[:len(rows)], dense.Consecutive(0, stride), l.From(top, 0), b, depth)
		for k, place := range rows {
			offset := place - first
			for c, v := range buffer[k*stride:][:len(columns)] {
				target[offset+columns[c]] += v
			}
		}
	}
}

package dense

import "math"

// MaxWidth is the most columns that a panel has. It is a multiple of every
// kernel's tile, and as a stride it spreads rows over the cache's sets.
const MaxWidth = 120

// strip is the number of columns that are brought up to date together.
const strip = 24

// Panel is some adjacent columns of a factor, with their nonzero rows. The first
// Width rows are the diagonal block. Stride is Padded(Width), and the padding is zero.
type Panel struct {
	Block
	Height, Width int
}

// consecutive lists the places of a panel's groups.
var consecutive = func() (at [MaxWidth / Group]int32) {
	for g := range at {
		at[g] = int32(g * Group)
	}
	return at
}()

// Consecutive returns the groupAt of [Update] for the columns in [from, to).
func Consecutive(from, to int) []int32 { return consecutive[from/Group : Padded(to)/Group] }

// Factor overwrites the panel with its columns of L, and the diagonal block's
// upper triangle with U = DLᵀ. Its first column is pivot number first.
// rowAt[i] is i·Stride.
func (p Panel) Factor(pivots *Pivots, first int, rowAt []int32) {
	p.sweep(0, p.Width, rowAt, func(j int) { p.factorGroup(pivots, first, j) })
	for top := p.Width; top < p.Height; top += rowsInCache {
		bottom := min(top+rowsInCache, p.Height)
		p.sweep(top, bottom, rowAt, func(j int) { p.divide(pivots.D[first:], j, top, bottom) })
	}
}

// sweep goes over the rows in [top, bottom) from left to right. It subtracts
// from each group the columns before it, and then has it finished.
func (p Panel) sweep(top, bottom int, rowAt []int32, finish func(j int)) {
	subtractColumns := func(from, j, end int) {
		if i := max(top, j); j > from {
			Update(p.Data, rowAt[i:bottom], Consecutive(j, end), p.From(i, from), p.From(from, j), j-from)
		}
	}
	for start := 0; start < p.Width; start += strip {
		end := min(start+strip, p.Width)
		subtractColumns(0, start, end)
		for j := start; j < end; j += Group {
			subtractColumns(start, j, j+Group)
			finish(j)
		}
	}
}

// factorGroup eliminates the group at column j within the diagonal block.
func (p Panel) factorGroup(pivots *Pivots, first, j int) {
	end := min(j+Group, p.Width)
	sizes := pivots.Size[first:][:p.Width]
	for k := j; k < end; k++ {
		u := p.Data[k*p.Stride:][:p.Width]
		inverse := pivots.Choose(first+k, u[k])
		for i := k + 1; i < p.Width; i++ {
			row := p.Data[i*p.Stride:][:end]
			u[i] = row[k]
			l := Flush(u[i] * inverse)
			row[k] = l
			sizes[i] += math.Abs(l * u[i])
			for c := k + 1; c < min(end, i+1); c++ {
				row[c] -= l * u[c]
			}
		}
	}
}

// divide solves X·U = C for the group at column j, in the rows [top, bottom).
func (p Panel) divide(d []float64, j, top, bottom int) {
	var inverse [Group]float64
	var u [Group][Group]float64
	for k := range min(Group, p.Width-j) {
		inverse[k] = 1 / d[j+k]
		u[k] = [Group]float64(p.Data[(j+k)*p.Stride+j:])
	}
	for i := top; i < bottom; i++ {
		c := (*[Group]float64)(p.Data[i*p.Stride+j:])
		x0 := c[0] * inverse[0]
		x1 := (c[1] - x0*u[0][1]) * inverse[1]
		x2 := (c[2] - x0*u[0][2] - x1*u[1][2]) * inverse[2]
		x3 := (c[3] - x0*u[0][3] - x1*u[1][3] - x2*u[2][3]) * inverse[3]
		c[0], c[1], c[2], c[3] = Flush(x0), Flush(x1), Flush(x2), Flush(x3)
	}
}

// Forward solves L·v = v with the diagonal block.
func (p Panel) Forward(v []float64) {
	for j := 0; j < p.Width; j += Group {
		end := min(j+Group, p.Width)
		ScatterProducts(v[j:], firstRows[:end-j], p.From(j, 0), v[:j])
		for i := j + 1; i < end; i++ {
			row, sum := p.Data[i*p.Stride:], v[i]
			for k := j; k < i; k++ {
				sum -= row[k] * v[k]
			}
			v[i] = sum
		}
	}
}

// Backward solves Lᵀ·v = v with the diagonal block.
func (p Panel) Backward(v []float64) {
	for j := p.Stride - Group; j >= 0; j -= Group {
		end := min(j+Group, p.Width)
		for i := end - 1; i > j; i-- {
			row, known := p.Data[i*p.Stride:], v[i]
			for k := j; k < i; k++ {
				v[k] -= row[k] * known
			}
		}
		GatherProducts(v[j:], firstRows[:end-j], p.From(j, 0), v[:j])
	}
}

var firstRows = [Group]int32{0, 1, 2, 3}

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
// upper triangle, beyond each group, with U = DLᵀ. Its first column is pivot number first.
// rowAt[i] is i·Stride.
func (p Panel) Factor(pivots *Pivots, first int, rowAt []int32) {
	triangles := &pivots.triangles
	p.sweep(0, p.Width, rowAt, func(j int) { p.factorGroup(pivots, &triangles[j/Group], first, j) })
	for top := p.Width; top < p.Height; top += rowsInCache {
		bottom := min(top+rowsInCache, p.Height)
		p.sweep(top, bottom, rowAt, func(j int) { p.divide(&triangles[j/Group], j, top, bottom) })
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

// triangle is the part of U within one group, with the inverses of the pivots on its diagonal.
type triangle = [Group][Group]float64

// factorGroup eliminates the group at column j within the diagonal block, and fills its triangle.
func (p Panel) factorGroup(pivots *Pivots, u *triangle, first, j int) {
	end := min(j+Group, p.Width)
	sizes := pivots.Size[first:][:p.Width]
	*u = triangle{}
	for i := j; i < end; i++ {
		row, k := (*[Group]float64)(p.Data[i*p.Stride+j:]), i-j
		for c := range k {
			for before := range c {
				row[c] -= row[before] * u[before][c]
			}
			u[c][k], row[c] = row[c], Flush(row[c]*u[c][c])
			term := row[c] * u[c][k]
			row[k], sizes[i] = row[k]-term, sizes[i]+math.Abs(term)
		}
		u[k][k] = pivots.Choose(first+i, row[k])
	}
	if end == p.Width {
		return
	}
	mirror := p.From(j, end)
	for i := end + divideAndMirrorKernel(p.From(end, j).Data, p.Width-end, p.Stride, u, mirror.Data, sizes[end:]); i < p.Width; i++ {
		row := (*[Group]float64)(p.Data[i*p.Stride+j:])
		for k, scaled := range divideRow(row, u) {
			mirror.Data[k*p.Stride+i-end] = scaled
			sizes[i] += math.Abs(scaled * row[k])
		}
	}
}

// divide solves X·U = C for the group at column j, in the rows [top, bottom).
func (p Panel) divide(u *triangle, j, top, bottom int) {
	for i := top + divideKernel(p.Data[top*p.Stride+j:bottom*p.Stride], bottom-top, p.Stride, u); i < bottom; i++ {
		divideRow((*[Group]float64)(p.Data[i*p.Stride+j:]), u)
	}
}

// divideRow overwrites c with the x of x·U = c, and returns x·D.
func divideRow(c *[Group]float64, u *triangle) [Group]float64 {
	s0 := c[0]
	x0 := Flush(s0 * u[0][0])
	s1 := c[1] - x0*u[0][1]
	x1 := Flush(s1 * u[1][1])
	s2 := c[2] - x0*u[0][2] - x1*u[1][2]
	x2 := Flush(s2 * u[2][2])
	s3 := c[3] - x0*u[0][3] - x1*u[1][3] - x2*u[2][3]
	c[0], c[1], c[2], c[3] = x0, x1, x2, Flush(s3*u[3][3])
	return [Group]float64{s0, s1, s2, s3}
}

// Pack sets the first group of b to D·Lᵀ, for four rows of L and a d of whole groups.
// It returns the sum of the magnitudes in each row's L·D·Lᵀ.
func Pack(b Block, rows *[Group][]float64, d []float64) (sizes [Group]float64) {
	_, _, _, _, _ = b.Data[(len(d)-1)*b.Stride+Group-1], rows[0][len(d)-1], rows[1][len(d)-1], rows[2][len(d)-1], rows[3][len(d)-1]
	for k := packKernel(d, b.Data, b.Stride, rows, &sizes); k < len(d); k++ {
		for l, row := range rows {
			scaled := row[k] * d[k]
			b.Data[k*b.Stride+l], sizes[l] = scaled, sizes[l]+math.Abs(scaled*row[k])
		}
	}
	return sizes
}

// Forward solves L·v = v with the diagonal block. v has whole groups.
func (p Panel) Forward(v []float64) {
	for j := 0; j < p.Width; j += Group {
		count, l, x := min(Group, p.Width-j), p.From(j, j), (*[Group]float64)(v[j:])
		if j > 0 {
			ScatterProducts(x[:], firstRows[:count], p.From(j, 0), v[:j])
		}
		if count > 1 {
			x[1] -= l.Data[l.Stride] * x[0]
		}
		if count > 2 {
			row := l.group(2)
			x[2] = x[2] - row[0]*x[0] - row[1]*x[1]
		}
		if count > 3 {
			row := l.group(3)
			x[3] = x[3] - row[0]*x[0] - row[1]*x[1] - row[2]*x[2]
		}
	}
}

func (b Block) group(row int) *[Group]float64 { return (*[Group]float64)(b.Data[row*b.Stride:]) }

// Backward solves Lᵀ·v = v with the diagonal block. v has whole groups.
func (p Panel) Backward(v []float64) {
	for j := p.Stride - Group; j >= 0; j -= Group {
		count, l, x := min(Group, p.Width-j), p.From(j, j), (*[Group]float64)(v[j:])
		x0, x1, x2 := x[0], x[1], x[2]
		if count > 3 {
			row := l.group(3)
			x0, x1, x2 = x0-row[0]*x[3], x1-row[1]*x[3], x2-row[2]*x[3]
		}
		if count > 2 {
			row := l.group(2)
			x0, x1 = x0-row[0]*x2, x1-row[1]*x2
		}
		if count > 1 {
			x0 -= l.Data[l.Stride] * x1
		}
		if x[0], x[1], x[2] = x0, x1, x2; j > 0 {
			GatherProducts(x[:], firstRows[:count], p.From(j, 0), v[:j])
		}
	}
}

var firstRows = [Group]int32{0, 1, 2, 3}

// Package dense holds the block kernels of the sparse factorisation.
//
// Blocks are stored by rows, and columns are handled in groups of four. The one
// micro-kernel, C −= A·B, broadcasts the entries of A from where they lie and
// writes to any rows and groups of C. So a supernode updates another without
// being packed and without a buffer in between; only the small B is copied.
//
// The assembly is generated, and each routine has a Go twin.
package dense

//go:generate go run -C ../../assembler . linalg/dense

import "github.com/dikin-solver/dikin/internal/machine/isa"

// Group is the number of columns that the kernels handle together.
const Group = 4

// Padded rounds a number of columns up to whole groups.
func Padded(columns int) int { return (columns + Group - 1) &^ (Group - 1) }

// Block is a matrix stored by rows: entry (i, j) is Data[i*Stride+j].
type Block struct {
	Data   []float64
	Stride int
}

// From returns the block whose first entry is b's (i, j).
func (b Block) From(i, j int) Block { return Block{b.Data[i*b.Stride+j:], b.Stride} }

// instructionSet chooses among the kernels.
type instructionSet isa.Set

const portable = instructionSet(isa.Portable)

var (
	kernels    = instructionSet(isa.InUse)
	vectorised = kernels > portable // read by the assembly
)

// rowsInCache is how many rows of A are kept in the second-level cache while
// the tiles of B pass over them. It also keeps one assembly call short.
const rowsInCache = 128

// Update subtracts A·B from scattered places of c:
//
//	c[rowAt[i] + groupAt[g] + l] −= Σₖ A[i,k]·B[k, 4g+l],  k < depth, l < 4.
//
// Both lists must ascend.
func Update(c []float64, rowAt, groupAt []int32, a, b Block, depth int) {
	kernels.update(c, rowAt, groupAt, a, b, depth)
}

func (set instructionSet) update(c []float64, rowAt, groupAt []int32, a, b Block, depth int) {
	if depth == 0 || len(rowAt) == 0 || len(groupAt) == 0 {
		return
	}
	// The assembly checks no bounds.
	_ = c[int(rowAt[len(rowAt)-1])+int(groupAt[len(groupAt)-1])+Group-1]
	_ = a.Data[(len(rowAt)-1)*a.Stride+depth-1]
	_ = b.Data[(depth-1)*b.Stride+len(groupAt)*Group-1]
	for i := 0; i < len(rowAt); i += rowsInCache {
		rows := rowAt[i:min(i+rowsInCache, len(rowAt))]
		for g := 0; g < len(groupAt); {
			g += set.updateTile(c, rows, groupAt[g:], a.From(i, 0), b.From(0, g*Group), depth)
		}
	}
}

// ScatterProducts sets x[at[i]] −= Σⱼ A[i,j]·v[j], for v of whole groups.
// Each at[i] must be an index of x.
func ScatterProducts(x []float64, at []int32, a Block, v []float64) {
	if len(at) > 0 && len(v) > 0 {
		_, _ = a.Data[(len(at)-1)*a.Stride+len(v)-1], x[at[len(at)-1]]
		kernels.scatterProducts(x, at, a, v)
	}
}

// GatherProducts sets v[j] −= Σᵢ x[at[i]]·A[i,j], for v of whole groups.
// Each at[i] must be an index of x.
func GatherProducts(x []float64, at []int32, a Block, v []float64) {
	if len(at) > 0 && len(v) > 0 {
		_, _ = a.Data[(len(at)-1)*a.Stride+len(v)-1], x[at[len(at)-1]]
		kernels.gatherProducts(x, at, a, v)
	}
}

//go:build !amd64

package dense

// kernels is the instruction set in use. On arm64 the compiler fuses the Go
// kernels' multiply-adds.
const kernels = portable

func (instructionSet) updateTile(c []float64, rowAt, groupAt []int32, a, b Block, depth int) int {
	updateGo(c, rowAt, groupAt[0], a, b, depth)
	return 1
}

func (instructionSet) scatterProducts(x []float64, at []int32, a Block, v []float64) {
	scatterProductsGo(x, at, a, v)
}

func (instructionSet) gatherProducts(x []float64, at []int32, a Block, v []float64) {
	gatherProductsGo(x, at, a, v)
}

//go:build !amd64

package dense

func (instructionSet) scatterProducts(x []float64, at []int32, a Block, v []float64) {
	scatterProductsGo(x, at, a, v)
}

func (instructionSet) gatherProducts(x []float64, at []int32, a Block, v []float64) {
	gatherProductsGo(x, at, a, v)
}

//go:build !amd64 && !arm64

package dense

func (instructionSet) updateTile(c []float64, rowAt, groupAt []int32, a, b Block, depth int) int {
	updateGo(c, rowAt, groupAt[0], a, b, depth)
	return 1
}

package dense

//go:noescape
func update1NEON(c *float64, rowAt, groupAt *int32, rows int, a *float64, aStride int, b *float64, bStride, depth int)

//go:noescape
func update2NEON(c *float64, rowAt, groupAt *int32, rows int, a *float64, aStride int, b *float64, bStride, depth int)

//go:noescape
func update3NEON(c *float64, rowAt, groupAt *int32, rows int, a *float64, aStride int, b *float64, bStride, depth int)

// updateTile applies the widest kernel that fits the first groups, and returns how many it took.
func (set instructionSet) updateTile(c []float64, rowAt, groupAt []int32, a, b Block, depth int) int {
	kernel, groups := update3NEON, 3
	switch {
	case set == portable:
		updateGo(c, rowAt, groupAt[0], a, b, depth)
		return 1
	case len(groupAt) == 1:
		kernel, groups = update1NEON, 1
	case len(groupAt) == 2 || len(groupAt) == 4:
		kernel, groups = update2NEON, 2
	}
	kernel(&c[0], &rowAt[0], &groupAt[0], len(rowAt), &a.Data[0], a.Stride, &b.Data[0], b.Stride, depth)
	return groups
}

package dense

import "github.com/dikin-solver/dikin/internal/machine/isa"

// updateTile applies the widest kernel that fits the first groups, and returns how many it took.
func (set instructionSet) updateTile(c []float64, rowAt, groupAt []int32, a, b Block, depth int) int {
	kernel, groups := update3AVX2, 3
	switch {
	case set == portable:
		updateGo(c, rowAt, groupAt[0], a, b, depth)
		return 1
	case isa.Set(set) == isa.Wide && adjacentInPairs(groupAt):
		kernel, groups = update6AVX512, 6
	case len(groupAt) == 1:
		kernel, groups = update1AVX2, 1
	case len(groupAt) == 2 || len(groupAt) == 4: // 2+2 keeps more sums in flight than 3+1
		kernel, groups = update2AVX2, 2
	}
	kernel(&c[0], &rowAt[0], &groupAt[0], len(rowAt), &a.Data[0], a.Stride, &b.Data[0], b.Stride, depth)
	return groups
}

// adjacentInPairs reports whether the first six groups make three vectors of eight.
func adjacentInPairs(at []int32) bool {
	return len(at) >= 6 && at[1] == at[0]+Group && at[3] == at[2]+Group && at[5] == at[4]+Group
}

func (set instructionSet) scatterProducts(x []float64, at []int32, a Block, v []float64) {
	if set == portable {
		scatterProductsGo(x, at, a, v)
		return
	}
	scatterProductsAVX2(&x[0], &at[0], len(at), &a.Data[0], a.Stride, &v[0], len(v)/Group)
}

func (set instructionSet) gatherProducts(x []float64, at []int32, a Block, v []float64) {
	if set == portable {
		gatherProductsGo(x, at, a, v)
		return
	}
	gatherProductsAVX2(&x[0], &at[0], len(at), &a.Data[0], a.Stride, &v[0], len(v)/Group)
}

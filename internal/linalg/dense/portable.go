package dense

// updateGo is the twin of the update kernels, for the one group at column.
// Two rows by four columns keep eight sums in registers on every processor.
func updateGo(c []float64, rowAt []int32, column int32, a, b Block, depth int) {
	for i := 0; i < len(rowAt); i += 2 {
		paired := i+1 < len(rowAt)
		first := a.Data[i*a.Stride:][:depth]
		second := first
		if paired {
			second = a.Data[(i+1)*a.Stride:][:depth]
		}
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		for k, u := range first {
			v, row := second[k], (*[Group]float64)(b.Data[k*b.Stride:])
			s0, s1, s2, s3 = s0+u*row[0], s1+u*row[1], s2+u*row[2], s3+u*row[3]
			t0, t1, t2, t3 = t0+v*row[0], t1+v*row[1], t2+v*row[2], t3+v*row[3]
		}
		subtract((*[Group]float64)(c[rowAt[i]+column:]), s0, s1, s2, s3)
		if paired {
			subtract((*[Group]float64)(c[rowAt[i+1]+column:]), t0, t1, t2, t3)
		}
	}
}

func subtract(c *[Group]float64, s0, s1, s2, s3 float64) {
	c[0], c[1], c[2], c[3] = c[0]-s0, c[1]-s1, c[2]-s2, c[3]-s3
}

func scatterProductsGo(x []float64, at []int32, a Block, v []float64) {
	for i, target := range at {
		var s0, s1, s2, s3 float64
		for j := 0; j < len(v); j += Group {
			row, w := (*[Group]float64)(a.Data[i*a.Stride+j:]), (*[Group]float64)(v[j:])
			s0, s1, s2, s3 = s0+row[0]*w[0], s1+row[1]*w[1], s2+row[2]*w[2], s3+row[3]*w[3]
		}
		x[target] -= (s0 + s2) + (s1 + s3)
	}
}

func gatherProductsGo(x []float64, at []int32, a Block, v []float64) {
	for i, source := range at {
		weight := x[source]
		for j, entry := range a.Data[i*a.Stride:][:len(v)] {
			v[j] -= weight * entry
		}
	}
}

package conic

// orthogonalise makes the n columns of b orthogonal, by Gram and Schmidt's method with pivots.
// It leaves b·T in b, T by columns in change, T⁻¹ by rows in inverse, and the squares of the new
// columns in squares. The entries of T stay near 1 however ill-conditioned b is, and since
// bᵀb is never formed, its small eigenvalues keep their digits.
func orthogonalise(b []float64, n int, change, inverse, squares []float64) {
	if n == 0 {
		return
	}
	height := len(b) / n
	clear(change)
	clear(inverse)
	for j := range n {
		column := b[j*height:][:height]
		change[j*n+j], inverse[j*n+j], squares[j] = 1, 1, shortDot(column, column)
	}
	var done [largestSmall]bool
	for range n - 1 {
		pivot := -1
		for j, square := range squares[:n] {
			if !done[j] && (pivot < 0 || square > squares[pivot]) {
				pivot = j
			}
		}
		if done[pivot] = true; squares[pivot] == 0 {
			return
		}
		along, byPivot := b[pivot*height:][:height], 1/squares[pivot]
		for j := range n {
			if done[j] {
				continue
			}
			column := b[j*height:][:height]
			share, square := shortDot(column, along)*byPivot, 0.0
			for i, v := range along {
				column[i] -= share * v
				square += column[i] * column[i]
			}
			for i, v := range change[pivot*n:][:n] {
				change[j*n+i] -= share * v
			}
			inverse[pivot*n+j], squares[j] = share, square
		}
	}
}

func shortDot(u, v []float64) (sum float64) {
	v = v[:len(u)]
	for k, entry := range u {
		sum += entry * v[k]
	}
	return sum
}

// times sets into[i] to the product of line i of m with v.
func times(into, m, v []float64) {
	if len(v) == 3 && len(into) == 3 {
		m, a, b, c := (*[9]float64)(m), v[0], v[1], v[2]
		into[0], into[1], into[2] = m[0]*a+m[1]*b+m[2]*c, m[3]*a+m[4]*b+m[5]*c, m[6]*a+m[7]*b+m[8]*c
		return
	}
	for i := range into {
		into[i] = shortDot(v, m[i*len(v):])
	}
}

// combine sets into to the sum of the lines of m, with the weights v.
func combine(into, m, v []float64) {
	if len(v) == 3 && len(into) == 3 {
		m, a, b, c := (*[9]float64)(m), v[0], v[1], v[2]
		into[0], into[1], into[2] = m[0]*a+m[3]*b+m[6]*c, m[1]*a+m[4]*b+m[7]*c, m[2]*a+m[5]*b+m[8]*c
		return
	}
	for j := range into {
		sum := 0.0
		for i, weight := range v {
			sum += weight * m[i*len(into)+j]
		}
		into[j] = sum
	}
}

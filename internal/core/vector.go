package core

// AddScaled adds α·x to the first entries of y.
func AddScaled(y []float64, alpha float64, x []float64) {
	y = y[:len(x)]
	for k, v := range x {
		y[k] += alpha * v
	}
}

// Larger is max without its costly care for NaN, which it ignores in b.
func Larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// Smaller is min, likewise.
func Smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

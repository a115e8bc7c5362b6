package vector

// Lines are some rows, or columns, of a compressed matrix: line j has the entries
// from Start[j] to Start[j+1]. The kernels trust each index to be one of x.
type Lines struct {
	Start []int
	Index []int32
	Value []float64
}

// From returns the lines from the j-th on.
func (l Lines) From(j int) Lines { return Lines{l.Start[j:], l.Index, l.Value} }

func (l Lines) line(j int) ([]int32, []float64) {
	index := l.Index[l.Start[j]:l.Start[j+1]]
	return index, l.Value[l.Start[j]:][:len(index)]
}

// Dots sets into[j] to the product of line j with x.
func (l Lines) Dots(into, x []float64) {
	for j := sparseDotsKernel(into, x, l.Start[:len(into)+1], l.Index, l.Value); j < len(into); j++ {
		index, value := l.line(j)
		sum := 0.0
		for k, i := range index {
			sum += value[k] * x[i]
		}
		into[j] = sum
	}
}

// Forward subtracts own[j] times line j from x, for each j in turn. With own a part
// of x, that is the solve with some columns of a unit lower triangle.
func (l Lines) Forward(own, x []float64) {
	for j := sparseForwardKernel(own, x, l.Start[:len(own)+1], l.Index, l.Value); j < len(own); j++ {
		index, value := l.line(j)
		for k, i := range index {
			x[i] -= own[j] * value[k]
		}
	}
}

// Backward sets own[j] to scale[j]·own[j] less the product of line j with x, from the last j to the first.
func (l Lines) Backward(own, x, scale []float64) {
	for j := len(own) - 1 - sparseBackwardKernel(own, x, scale[:len(own)], l.Start[:len(own)+1], l.Index, l.Value); j >= 0; j-- {
		index, value := l.line(j)
		rest := scale[j] * own[j]
		for k := len(index) - 1; k >= 0; k-- {
			rest -= value[k] * x[index[k]]
		}
		own[j] = rest
	}
}

// Strip is one row of several right-hand sides.
type Strip = [32]float64

// SubtractStrips subtracts the product of line j with x from into[j], for each j in
// turn. With into a part of x, that is a triangular solve by rows.
func (l Lines) SubtractStrips(into, x []Strip) {
	for j := subtractStripKernel(into, x, l.Start[:len(into)+1], l.Index, l.Value); j < len(into); j++ {
		index, value := l.line(j)
		for k, i := range index {
			AddScaled(into[j][:], -value[k], x[i][:])
		}
	}
}

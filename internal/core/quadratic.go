package core

// Affine is Constant + Σ Value[k]·x[Index[k]].
type Affine struct {
	Index    []int32
	Value    []float64
	Constant float64
}

// Product is Weight·Left·Right. In a square, those two are the same pointer.
type Product struct {
	Weight      float64
	Left, Right *Affine
}

// Quadratic is a Nonlinear that may be a sum of products.
type Quadratic interface {
	// Products returns those of the objective and then of each row, or nil if some function is not quadratic.
	Products() [][]Product
}

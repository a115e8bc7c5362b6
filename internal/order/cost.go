package order

// Costs are in nanoseconds of a typical interior-point solve, predicted from
// counts and never measured, so that every run chooses alike. Such a solve has
// 35 factorisations at 25 GFlop/s, and 200 solves at 2 ns for each entry of L.
const (
	costPerFlop    = 1.4
	costPerNonzero = 400
)

func (e *Elimination) cost() float64 {
	return costPerFlop*e.Work + costPerNonzero*float64(e.Nonzeros)
}

// blockCost is the cost of a dense block of columns with some rows below it.
func blockCost(columns, below int32) float64 {
	c, b := float64(columns), float64(below)
	return c * (costPerFlop*(b*(b+c+1)+(c+1)*(2*c+1)/6) + costPerNonzero*(b+(c+1)/2))
}

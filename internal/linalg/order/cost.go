package order

// Costs are in nanoseconds of a typical interior-point solve, predicted from
// counts and never measured, so that every run chooses alike. Such a solve has
// 25 factorisations at 40 GFlop/s, and 150 passes over L at 1 ns for each entry.
const (
	costPerFlop    = 0.6
	costPerNonzero = 150
)

func (e *Elimination) cost() float64 {
	return costPerFlop*e.Work + costPerNonzero*float64(e.Nonzeros)
}

// blockCost is the cost of a dense block of columns with some rows below it.
func blockCost(columns, below int32) float64 {
	c, b := float64(columns), float64(below)
	return c * (costPerFlop*(b*(b+c+1)+(c+1)*(2*c+1)/6) + costPerNonzero*(b+(c+1)/2))
}

// The effort of a greedy order, in the same units, fitted to public LPs.
const (
	effortToStart   = 20_000 // goroutines and storage, for the dearer methods
	effortPerEdge   = 10
	effortPerPivot  = 200
	effortPerUpdate = 40 // of a variable in a pivot's list
	effortPerStep   = 2  // along that variable's list
)

// cutPrice is the time to find a separator of a graph and order its pieces,
// given the effort of ordering it whole.
func cutPrice(vertices, edges int, effort float64) float64 {
	const perVertex, perEdge = 400, 40
	return perVertex*float64(vertices) + perEdge*float64(edges) + effort
}

// A stake is the cost of the order in hand over the time that an attempt to
// better it takes. Minimum fill saves about a tenth of that cost; dissection
// saves from nothing to two thirds, and more where the stake is higher.
const (
	stakeToFill     = 12.0 // at which minimum fill is tried
	stakeToCut      = 12.0 // at which a piece is cut
	stakePerCut     = 35.0 // for each further separator that is tried
	stakePerSetback = 50.0 // at which a cut that doubles the cost is still followed
	goodDissection  = 0.85 // of the cost of the first order
	// thorough multiplies the stake of a dissection that is asked for by name, where
	// the order itself is the aim, and not the time of one solve.
	thorough = 2.5
)

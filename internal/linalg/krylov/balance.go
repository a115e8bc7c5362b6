package krylov

// Balance shifts a system's regularisation between its columns and its rows. A small pivot of one
// kind spoils the equations of the other by rounding, and a large regularisation spoils its own.
type Balance struct {
	Factor  float64    // on the columns, and the divisor on the rows
	Hardest Refinement // since the last Adapt
}

// Even is the balance to begin with.
var Even = Balance{Factor: 1}

// Note keeps the result if it is the hardest so far.
func (b *Balance) Note(result Refinement) {
	if max(1, result.After) > max(1, b.Hardest.After) || b.Hardest.After <= 1 && result.Steps > b.Hardest.Steps {
		b.Hardest = result
	}
}

// Adapt moves the balance, by where the hardest refinement converged slowly.
func (b *Balance) Adapt() {
	const manySteps, shift, widest = 3, 10, 1e6
	switch {
	case b.Hardest.Steps < manySteps && b.Hardest.After <= 1:
	case b.Hardest.InRows:
		b.Factor = min(b.Factor*shift, widest)
	default:
		b.Factor = max(b.Factor/shift, 1/widest)
	}
	b.Hardest = Refinement{}
}

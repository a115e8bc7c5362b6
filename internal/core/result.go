package core

import "time"

// Accuracy has the fields of dikin.Accuracy.
type Accuracy struct{ Primal, Dual, Gap float64 }

// Worst returns the largest of the three, or NaN if one is.
func (a Accuracy) Worst() float64 { return max(a.Primal, a.Dual, a.Gap) }

// Iteration has the fields of dikin.Iteration.
type Iteration struct {
	Number                         int
	PrimalObjective, DualObjective float64
	PrimalResidual, DualResidual   float64
	Mu                             float64
	PrimalStep, DualStep           float64
	Elapsed                        time.Duration
	Values                         []float64
}

// Bound has the fields of dikin.Bound.
type Bound struct {
	Row   bool
	Index int
	Upper bool
}

// Relaxation is the amount by which a bound has to give.
type Relaxation struct {
	Bound
	By float64
}

// Stage has the fields of dikin.Stage.
type Stage struct {
	Name     string
	Duration time.Duration
}

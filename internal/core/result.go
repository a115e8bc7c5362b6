package core

import (
	"math"
	"time"
)

// Result is the outcome of any solve, on the user's problem with the signs of a minimisation.
type Result struct {
	Status Status
	Local  bool
	Reason string

	Sense     float64 // the factor that gives the user's objective and duals
	Point     Point   // the best that was measured
	Accuracy  Accuracy
	Objective float64
	RowValues []float64

	Ray              []float64
	Relaxations      []Relaxation
	RelaxationsLeast bool

	Basis                 []BasisStatus // by variable and then by row
	CostRanges, RowRanges []Interval
	Conflict              []Bound
	ConflictIrreducible   bool

	Iterations int
	History    []Iteration
	Stages     []Stage
	Warnings   []string
}

// Accuracy has the fields of dikin.Accuracy.
type Accuracy struct{ Primal, Dual, Gap float64 }

// Worst returns the largest of the three, or NaN if one is.
func (a Accuracy) Worst() float64 { return max(a.Primal, a.Dual, a.Gap) }

// UnknownAccuracy is that of no point.
func UnknownAccuracy() Accuracy { return Accuracy{math.NaN(), math.NaN(), math.NaN()} }

// IsBetterThan reports whether a is known, and b worse or unknown.
func (a Accuracy) IsBetterThan(b Accuracy) bool {
	return !(a.Worst() >= b.Worst()) && !math.IsNaN(a.Worst())
}

// Iteration has the fields of dikin.Iteration.
type Iteration struct {
	Number                         int
	PrimalObjective, DualObjective float64
	PrimalResidual, DualResidual   float64
	Mu                             float64
	PrimalStep, DualStep           float64
	Elapsed                        time.Duration

	Values, Duals, ReducedCosts                []float64
	DeltaValues, DeltaDuals, DeltaReducedCosts []float64
	Products                                   []float64
	Measures                                   map[string]float64
	Phase                                      string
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

// BasisStatus has the values of dikin.BasisStatus.
type BasisStatus string

// The places of a variable or a row in a basis.
const (
	Basic   BasisStatus = "basic"
	AtLower BasisStatus = "lower"
	AtUpper BasisStatus = "upper"
	AtZero  BasisStatus = "zero"
)

// Interval has the fields of dikin.Interval.
type Interval struct{ Lower, Upper float64 }

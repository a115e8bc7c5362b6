package core

import "fmt"

// Claim is a status with the numbers that are to prove it. A Farkas ray needs no point.
type Claim struct {
	Status Status
	Point  *Point
	Ray    []float64
}

// Verdict is what package verify found of a claim.
type Verdict struct {
	Accuracy Accuracy // of the claim's point
	Local    bool     // it may not hold globally
	Slight   bool     // its ray gains less than the tolerance, so a point may pass as optimal too
	Fault    Fault
}

// Holds reports whether the claim is proved.
func (v Verdict) Holds() bool { return v.Fault.What == "" }

// Fault is what keeps a claim from being proved: a figure above its limit, or,
// without a limit, a sentence. The zero Fault is none.
type Fault struct {
	What            string
	Measured, Limit float64
}

func (f Fault) String() string {
	if f.Limit == 0 {
		return f.What
	}
	return fmt.Sprintf("%s is %.2g, above the tolerance of %g", f.What, f.Measured, f.Limit)
}

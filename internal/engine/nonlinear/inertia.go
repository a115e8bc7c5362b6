package nonlinear

import "math"

// regularisation is the δw and δc that give the Newton system the inertia of a
// minimum, found by Algorithm IC of Wächter and Biegler.
type regularisation struct {
	deltaW, deltaC float64
	lastDeltaW     float64 // the last that was not zero
	dependent      bool    // J has been found to lack full rank
}

const (
	firstDeltaW, tiniestDeltaW, mostDeltaW = 1e-4, 1e-20, 1e40
	firstIncrease, increase, decrease      = 100, 8, 1.0 / 3
	// δc is dualShift·μ^¼, for a μ of at least shiftedMu.
	dualShift, shiftedMu = 1e-8, 1e-12
)

var errSingular = stalled("the Newton system stays singular however it is regularised")

// factor factors the Newton system with about the least regularisation that will do.
func (nw *newton) factor() error {
	nw.deltaW = 0
	return nw.regularise()
}

// regularise raises δw and δc from their current values until the inertia is right.
func (nw *newton) regularise() error {
	for {
		if nw.deltaC = 0; nw.dependent {
			nw.deltaC = dualShift * math.Pow(min(1, max(nw.barrier.mu, shiftedMu)), 0.25)
		}
		found, err := nw.system.factor(nw.form, nw.diagonal, nw.deltaW, nw.deltaC)
		switch {
		case err != nil:
			return err
		case found == regular:
			if nw.deltaW > 0 {
				nw.lastDeltaW = nw.deltaW
			}
			if nw.secant != nil {
				nw.system.addLowRank(nw.secant.columns)
			}
			return nil
		case found != indefinite && nw.suspectRows():
		case found == deficient && nw.system.factors.sharpen():
		case !nw.raiseDeltaW():
			return errSingular
		}
	}
}

// suspectRows turns δc on, and reports whether that is new.
func (nw *newton) suspectRows() bool {
	isNew := !nw.dependent && nw.model.m > 0
	nw.dependent = nw.model.m > 0
	return isNew
}

// raiseDeltaW reports whether the next δw is worth a try.
func (r *regularisation) raiseDeltaW() bool {
	switch {
	case r.deltaW == 0 && r.lastDeltaW == 0:
		r.deltaW = firstDeltaW
	case r.deltaW == 0:
		r.deltaW = max(tiniestDeltaW, decrease*r.lastDeltaW)
	case r.lastDeltaW == 0:
		r.deltaW *= firstIncrease
	default:
		r.deltaW *= increase
	}
	return r.deltaW <= mostDeltaW
}

// learnFromCut raises the next δw after a regularised step of which the line search
// kept only a small share, as Levenberg and Marquardt do. A δw that barely makes the
// matrix definite gives steps that are far too long.
func (r *regularisation) learnFromCut(share float64) {
	if share < decrease && r.deltaW > 0 {
		r.lastDeltaW /= decrease * decrease
	}
}

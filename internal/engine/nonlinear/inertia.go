package nonlinear

import "math"

// regularisation is the δw and δc that give the Newton system the inertia of a
// minimum, found by Algorithm IC of Wächter and Biegler.
type regularisation struct {
	deltaW, deltaC float64
	lastDeltaW     float64 // the last that was not zero
	dependent      bool    // J has been found to lack full rank
	hopeless       int     // the next iterations, in which δw = 0 is not worth a try
}

const (
	firstDeltaW, tiniestDeltaW, mostDeltaW = 1e-4, 1e-20, 1e40
	firstIncrease, increase, decrease      = 100, 8, 1.0 / 3
	// δc is dualShift·μ^¼, for a μ of at least shiftedMu.
	dualShift, shiftedMu = 1e-8, 1e-12
)

var errSingular = stalled("the Newton system stays singular however it is regularised")

// factor factors the Newton system with about the least regularisation that will do.
func (p *phase) factor() error {
	const afterIncrease = 2
	last := p.lastDeltaW
	if p.deltaW = 0; p.hopeless > 0 {
		p.hopeless--
		p.raiseDeltaW()
	}
	err := p.regularise()
	if last > 0 && p.deltaW > last {
		p.hopeless = afterIncrease
	}
	return err
}

// regularise raises δw and δc from their current values until the inertia is right.
func (p *phase) regularise() error {
	for {
		if p.deltaC = 0; p.dependent {
			p.deltaC = dualShift * math.Pow(min(1, max(p.mu, shiftedMu)), 0.25)
		}
		found, err := p.system.factor(p.form, p.diagonal, p.deltaW, p.deltaC)
		switch {
		case err != nil:
			return err
		case found == regular:
			if p.deltaW > 0 {
				p.lastDeltaW = p.deltaW
			}
			if p.secant != nil {
				p.system.addLowRank(p.secant.columns)
			}
			return nil
		case found != indefinite && p.suspectRows():
		case found == deficient && p.system.factors.sharpen():
		case !p.raiseDeltaW():
			return errSingular
		}
	}
}

// suspectRows turns δc on, and reports whether that is new.
func (p *phase) suspectRows() bool {
	isNew := !p.dependent && p.model.m > 0
	p.dependent = p.model.m > 0
	return isNew
}

// raiseDeltaW reports whether the next δw is worth a try.
func (r *regularisation) raiseDeltaW() bool {
	const farAbove = 1e5
	switch {
	case r.deltaW == 0 && r.lastDeltaW == 0:
		r.deltaW = firstDeltaW
	case r.deltaW == 0:
		r.deltaW = max(tiniestDeltaW, decrease*r.lastDeltaW)
	case r.deltaW > farAbove*r.lastDeltaW:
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
	const small = 0.3
	if share < small && r.deltaW > 0 {
		r.lastDeltaW /= decrease * decrease
	}
}

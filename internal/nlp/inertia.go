package nlp

import "math"

// regularisation is the δw and δc that give the Newton system the inertia of a
// minimum, found by Algorithm IC of Wächter and Biegler.
type regularisation struct {
	deltaW, deltaC float64
	lastDeltaW     float64 // the last that was not zero
	leastDeltaW    float64 // what distrust asks of the next step
	dependent      bool    // J has been found to lack full rank
	streak         int     // iterations in a row that needed δw
}

const (
	firstDeltaW, tiniestDeltaW, mostDeltaW = 1e-4, 1e-20, 1e40
	firstIncrease, increase, decrease      = 100, 8, 1.0 / 3
)

var errSingular = stalled("the Newton system stays singular however it is regularised")

var kStab, kSkip = knob("STAB", 0), knob("SKIP", 2)
var kDC, kSticky = knob("DC", 1e-8), knob("STICKY", 1)

// factor factors the Newton system with about the least regularisation that will do.
func (p *phase) factor() error {
	p.deltaW, p.deltaC = p.leastDeltaW, kStab*min(1, p.mu)
	if p.streak > 0 && kSkip > 0 {
		p.deltaW = max(p.deltaW, decrease*p.lastDeltaW)
	}
	p.streak--
	defer func(last float64) {
		if last > 0 && p.deltaW > last {
			p.streak = int(kSkip)
		}
	}(p.lastDeltaW)
	if kSticky == 2 {
		p.dependent = true
	}
	if kSticky == 0 {
		p.dependent = false
	}
	return p.regularise(unknown)
}

// regularise answers the given finding, and factors until the inertia is right.
func (p *phase) regularise(found inertia) (err error) {
	for found != regular {
		switch {
		case found == unknown:
		case found != indefinite && !p.dependent && p.model.m > 0:
			p.dependent = true
		case found == deficient && p.system.factors.sharpen():
		case !p.raiseDeltaW():
			return errSingular
		}
		if p.dependent {
			p.deltaC = kDC * math.Pow(min(1, max(p.mu, 1e-12)), 0.25)
		}
		if found, err = p.system.factor(p.form, p.diagonal, p.deltaW, p.deltaC); err != nil {
			return err
		}
	}
	if p.deltaW > 0 {
		p.lastDeltaW = p.deltaW
	}
	if p.secant != nil {
		p.system.addLowRank(p.secant.terms())
	}
	return nil
}

func (r *regularisation) raiseDeltaW() bool {
	switch {
	case r.deltaW == 0 && r.lastDeltaW == 0:
		r.deltaW = firstDeltaW
	case r.deltaW == 0:
		r.deltaW = max(tiniestDeltaW, decrease*r.lastDeltaW)
	case r.lastDeltaW == 0 || r.deltaW > 1e5*r.lastDeltaW:
		r.deltaW *= firstIncrease
	default:
		r.deltaW *= increase
	}
	return r.deltaW <= mostDeltaW
}

// distrust turns the next step towards the gradient's, after a line search in
// which the quadratic model was of no use. It reports whether that is left to try.
func (p *phase) distrust() bool {
	const mostDistrust = 1e12
	p.leastDeltaW = max(firstDeltaW, 1e4*p.deltaW)
	p.filter.clear()
	if p.secant != nil {
		p.secant.forget()
	}
	return p.leastDeltaW <= mostDistrust
}

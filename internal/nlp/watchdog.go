package nlp

import "math"

// watchdog breaks a run of shortened steps, as along a curved valley. It takes a
// few full steps on trust, and returns to where it began unless one of them
// improves on that point (Chamberlain, Powell, Lemaréchal and Pedersen 1982).
type watchdog struct {
	shortened int // steps in a row
	trusted   int // full steps so far; 0 when not watching
	origin    point
	test      test
	alpha, mu float64
}

const (
	// After patience shortened steps, up to mostTrusted are taken on trust.
	patience, mostTrusted = 10, 3
	// None of them may raise φ by more than this multiple of its size.
	mostTrustedRise = 10
)

func (w *watchdog) count(shortened bool) {
	if w.shortened++; !shortened {
		w.shortened = 0
	}
}

// watch makes the iteration if it is the watchdog's to make, and reports whether it was.
func (p *phase) watch(t test, longest float64) bool {
	w := &p.watchdog
	if p.mu != w.mu {
		w.shortened, w.trusted, w.mu = 0, 0, p.mu
	}
	if w.trusted == 0 {
		if w.shortened < patience {
			return false
		}
		w.origin.set(p.at)
		w.test, w.alpha, w.shortened = t, longest, 0
	}
	if p.try(w.test, p.step, longest, w.alpha) {
		w.trusted = 0
		return true
	}
	trial := p.pairAt(p.trial)
	tame := trial.theta <= p.filter.mostTheta && trial.phi-w.test.phi <= mostTrustedRise*(1+math.Abs(w.test.phi))
	if w.trusted < mostTrusted && tame && p.take(p.step, longest) {
		w.trusted++
		return true
	}
	if w.trusted == 0 {
		return false
	}
	w.trusted = 0
	p.at.set(&w.origin)
	p.differentiate(p.at)
	return true
}

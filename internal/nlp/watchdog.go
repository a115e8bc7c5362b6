package nlp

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

var patience, mostTrusted = int(knob("WATCH", 10)), int(knob("TRUSTED", 3))

// watch makes the iteration if it is the watchdog's to make.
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
	if w.trusted < mostTrusted && p.trial.theta <= p.filter.mostTheta && p.take(p.step, longest) {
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

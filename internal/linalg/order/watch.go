package order

import "context"

// pollSteps is the number of steps between looks at the context: a few
// milliseconds if every step misses the cache.
const pollSteps = 1 << 16

// watch counts a method's steps, and looks at its context now and then.
type watch struct {
	ctx   context.Context
	steps int
	err   error
}

// stopped records some steps, and reports whether the context has ended.
func (w *watch) stopped(steps int) bool {
	if w.steps += steps + 1; w.steps < pollSteps {
		return false
	}
	if w.err = w.ctx.Err(); w.err == nil {
		w.steps = 0
	}
	return w.err != nil
}

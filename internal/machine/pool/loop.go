package pool

// leastWork is the number of simple operations that repay a task of their own.
const leastWork = 6_000

// Loop is a loop over independent indices, prepared once and run often.
type Loop struct {
	pool   *Pool
	pieces int
	job    Job
}

// NewLoop prepares to call body on ranges that cover [0, n). work is the number
// of simple operations in all of it.
func (p *Pool) NewLoop(n, work int, body func(from, to int)) Loop {
	pieces := max(1, min(work/leastWork, 8*p.Threads(), n))
	return Loop{p, pieces, func(piece, _ int) { body(n*piece/pieces, n*(piece+1)/pieces) }}
}

// Run runs the loop.
func (l Loop) Run() { l.pool.Spread(l.pieces, l.job) }

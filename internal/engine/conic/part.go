package conic

import "github.com/dikin-solver/dikin/internal/machine/pool"

// part is some like cones, which one thread sweeps. Each has a scaling H with H·s = z,
// and the linearised complementarity Δz + H·Δs = g.
type part interface {
	// unit stores the point e with s = z = e on the central path at μ = 1.
	unit(e []float64)
	// scale finds H and enters it in the Newton system. It reports whether s and z are inside.
	scale() bool
	// aim stores the g that moves to μ, without its term −z, with the given weight on the second-order term of d.
	aim(g []float64, mu, weight float64, d *direction)
	// reduce enters its part of the right-hand side. It returns the part of ψ that the solution will not give.
	reduce(t *target) float64
	// recover finds its Δs and Δz from the solution.
	recover(t *target, d *direction)
	// longest returns the steps along d that reach the boundary, or a limit that is given.
	longest(d *direction, limit float64) lengths
}

// rowsOfPart is about the number of rows in a part.
const rowsOfPart = 1024

// sweeper runs over parts. What they return is combined in their order, so that the bits do not depend on the threads.
type sweeper struct {
	threads *pool.Pool
	shared  bool
	results []lengths
}

func (s *sweeper) each(parts []part, visit func(part) lengths) []lengths {
	if len(s.results) < len(parts) {
		s.results = make([]lengths, len(parts))
	}
	// A large matrix has the threads to itself.
	isLarge := func(p part) bool {
		m, is := p.(*semidefinite)
		return is && m.work.Threads != nil
	}
	count := len(parts)
	for ; count > 0 && (!s.shared || isLarge(parts[count-1])); count-- {
		s.results[count-1] = visit(parts[count-1])
	}
	if count > 0 {
		s.threads.Spread(count, func(k, _ int) { s.results[k] = visit(parts[k]) })
	}
	return s.results[:len(parts)]
}

func (s *sweeper) do(parts []part, visit func(part)) {
	s.each(parts, func(p part) lengths { visit(p); return lengths{} })
}

func (s *sweeper) sum(parts []part, visit func(part) float64) (sum float64) {
	for _, result := range s.each(parts, func(p part) lengths { return lengths{primal: visit(p)} }) {
		sum += result.primal
	}
	return sum
}

func (s *sweeper) all(parts []part, holds func(part) bool) bool {
	return s.sum(parts, func(p part) float64 {
		if holds(p) {
			return 0
		}
		return 1
	}) == 0
}

// ranges calls visit on ranges that cover [0, n).
func (s *sweeper) ranges(n int, visit func(from, to int)) {
	const size = 4 * rowsOfPart
	if n <= size {
		visit(0, n)
		return
	}
	s.threads.Spread((n+size-1)/size, func(k, _ int) { visit(k*size, min(n, (k+1)*size)) })
}

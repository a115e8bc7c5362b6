package ipm

import (
	"math"

	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/tune"
)

var (
	warmShare = tune.F("WARM", 1)
	warmLeast = tune.F("WARMLEAST", 1e-12)
)

// WarmStart moves to the given point, and from there into the interior just far
// enough for the residuals that it has in this problem.
func (e *Engine) WarmStart(from *core.Point) {
	p, it, n := e.problem, &e.point, e.n
	copy(it.v, from.X)
	clear(it.v[n:])
	p.A.MulAdd(it.v[n:], 1, from.X)
	copy(it.y, from.Y)
	for j, v := range it.v {
		lower, upper := boundsOf(p, j)
		it.v[j] = min(max(v, lower), upper)
	}
	for k, j := range e.at {
		var dual float64
		if int(j) < n {
			dual = from.Z[j]
		} else {
			dual = from.Y[int(j)-n]
		}
		it.t[k], it.z[k] = e.slack(k), max(0, e.sign[k]*dual)
	}
	clear(e.residuals.bound)
	e.updateResiduals()
	r := &e.residuals
	mu := max(warmLeast, e.measures.Mu, warmShare*max(r.primalNorm, r.dualNorm))
	root := math.Sqrt(mu)
	for k, t := range it.t {
		switch z := it.z[k]; {
		case t*z >= mu:
		case t < root && z < root:
			it.t[k], it.z[k] = root, root
		case t < z:
			it.t[k] = mu / z
		default:
			it.z[k] = mu / t
		}
	}
	e.begin()
}

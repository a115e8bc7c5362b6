package nonlinear

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// mostFirstMultiplier is the size from which a least-squares multiplier is not believed.
	mostFirstMultiplier = 1e3
	// A warm start's products of gap and multiplier lie between this and 1.
	leastWarmProduct = 1e-6
)

// coldMultipliers are 1, or less beside a far bound.
func (at *point) coldMultipliers() {
	for k, gap := range at.gap {
		at.z[k] = min(1, mostFirstMultiplier/gap)
	}
}

// warmMultipliers takes the given duals of the rows. Those of the bounds follow from them.
func warmMultipliers(p *phase, given *core.Point) {
	d, at := p.model, p.at
	for k, i := range d.rows {
		at.y[k] = -d.f.Sense() * known(given.Y, int(i)) * d.objective / d.row[i]
	}
	p.lagrangianGradient(p.stationarity, at.y)
	for k, b := range p.bounds {
		at.z[k] = min(max(b.side*p.stationarity[b.variable]*at.gap[k], leastWarmProduct), 1) / at.gap[k]
	}
	if p.measure(); len(p.bounds) > 0 {
		p.barrier.mu = min(p.barrier.mu, p.meanProduct)
	}
}

// estimateMultipliers sets y to minimise the dual residual.
func estimateMultipliers(p *phase) error {
	if p.measure(); p.dual == 0 {
		return nil
	}
	clear(p.newton.diagonal)
	vector.SetScaled(p.newton.rhs, -1, p.stationarity)
	clear(p.newton.rowRHS)
	found, err := p.newton.project()
	if found && vector.NormInf(p.newton.step.y) <= mostFirstMultiplier {
		copy(p.at.y, p.newton.step.y)
	}
	return err
}

// project sets the step from rhs and rowRHS, with I + diagonal in the place of W + Σ.
func (nw *newton) project() (found bool, err error) {
	clear(nw.model.hessian.Value)
	if inertia, err := nw.system.factor(nw.form, nw.diagonal, 1, dualShift); inertia != regular {
		return false, err
	}
	nw.system.solve(nw.rhs, nw.rowRHS, nw.step.v, nw.step.y)
	return true, nil
}

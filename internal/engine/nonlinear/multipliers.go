package nonlinear

import (
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/vector"
)

const (
	// A cold multiplier is 1, or less where its product with a far bound's gap would pass mostColdProduct.
	mostColdProduct = 1e3
	// mostFirstMultiplier is the size from which a least-squares multiplier is not believed.
	mostFirstMultiplier = 1e3
	// A warm start's products of gap and multiplier lie between these.
	leastWarmProduct, mostWarmProduct = 1e-6, 1.0
)

func (at *point) coldMultipliers() {
	for k, gap := range at.gap {
		at.z[k] = min(1, mostColdProduct/gap)
	}
}

// warmMultipliers takes the given duals of the rows. Those of the bounds follow from them.
func (p *phase) warmMultipliers(given *core.Point) {
	d, at := p.model, p.at
	for k, i := range d.rows {
		at.y[k] = -d.f.Sense() * known(given.Y, int(i)) * d.objective / d.row[i]
	}
	p.lagrangianGradient(p.stationarity, at.y)
	for k, b := range p.bounds {
		at.z[k] = min(max(b.side*p.stationarity[b.variable]*at.gap[k], leastWarmProduct), mostWarmProduct) / at.gap[k]
	}
	if p.measure(); len(p.bounds) > 0 {
		p.mu = min(p.mu, p.meanProduct)
	}
}

// estimateMultipliers sets y to minimise the dual residual.
func (p *phase) estimateMultipliers() error {
	if p.measure(); p.dual == 0 {
		return nil
	}
	clear(p.diagonal)
	setScaled(p.rhs, -1, p.stationarity)
	clear(p.rowRHS)
	found, err := p.project()
	if found && vector.NormInf(p.step.y) <= mostFirstMultiplier {
		copy(p.at.y, p.step.y)
	}
	return err
}

// project sets the step from rhs and rowRHS, with I + diagonal in the place of W + Σ.
func (p *phase) project() (found bool, err error) {
	clear(p.model.hessian.Value)
	if inertia, err := p.system.factor(p.form, p.diagonal, 1, dualShift); inertia != regular {
		return false, err
	}
	p.system.solve(p.rhs, p.rowRHS, p.step.v, p.step.y)
	return true, nil
}

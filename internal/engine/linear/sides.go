package linear

//go:generate go run -C ../../assembler . engine/linear

import (
	"math"

	"github.com/dikin-solver/dikin/internal/machine/isa"
	"github.com/dikin-solver/dikin/internal/vector"
)

// This file has the formulas that hold side by side. Each loop leaves its first
// entries to a kernel, and is that kernel's twin. All slices have one length.

// vectorised is read by the kernels.
var vectorised = isa.InUse >= isa.Vector

// ratios sets 1/t and z/t.
func ratios(t, z, inverseT, ratio []float64) {
	for k := ratiosKernel(t, z, inverseT, ratio); k < len(t); k++ {
		inverseT[k] = 1 / t[k]
		ratio[k] = z[k] * inverseT[k]
	}
}

// affineTarget sets g to what the sides add to the predictor's dual equations.
func affineTarget(z, residual, inverseT, g []float64) {
	for k := affineTargetKernel(z, residual, inverseT, g); k < len(z); k++ {
		g[k] = z[k] * (1 + residual[k]*inverseT[k])
	}
}

// affineChanges turns σΔv, in dt, into the predictor's Δt/t and Δz/z.
func affineChanges(dt, dz, residual, inverseT []float64) {
	for k := affineChangesKernel(dt, dz, residual, inverseT); k < len(dt); k++ {
		dt[k] = (dt[k] + residual[k]) * inverseT[k]
		dz[k] = -1 - dt[k]
	}
}

// centreTarget sets the Δt/t + Δz/z of Mehrotra's corrector, and g to z times that.
func centreTarget(t, z, dt, dz, target, g []float64, centre float64) {
	for k := centreTargetKernel(t, z, dt, dz, target, g, centre); k < len(t); k++ {
		target[k] = centre/(t[k]*z[k]) - dt[k]*dz[k]
		g[k] = z[k] * target[k]
	}
}

// boxTarget is centreTarget for Gondzio's corrector, which pulls the products of a trial step into [low, high].
func boxTarget(t, z, dt, dz, target, g []float64, trial lengths, low, high float64) {
	for k := boxTargetKernel(t, z, dt, dz, target, g, trial.primal, trial.dual, low, high); k < len(t); k++ {
		now := t[k] * z[k]
		product := now * (1 + trial.primal*dt[k]) * (1 + trial.dual*dz[k])
		target[k] = (vector.Larger(0, low-product) - vector.Smaller(high, vector.Larger(0, product-high))) / now
		g[k] = z[k] * target[k]
	}
}

// corrections turns σΔv, in ct, and the target, in cz, into a corrector's Δt/t and Δz/z.
func corrections(ct, cz, inverseT []float64) {
	for k := correctionsKernel(ct, cz, inverseT); k < len(ct); k++ {
		ct[k] *= inverseT[k]
		cz[k] -= ct[k]
	}
}

// byWeight has a figure for each of the weights that a corrector is tried with.
type byWeight = [6]float64

// falls returns, for each weight, the least change + weight·correction, or 0 if that is less.
func falls(changes, corrections []float64, weights *byWeight) (f byWeight) {
	var k int
	for k, f[0], f[1], f[2], f[3], f[4], f[5] = fallsKernel(changes, corrections, *weights); k < len(changes); k++ {
		for w, weight := range weights {
			f[w] = vector.Smaller(f[w], changes[k]+weight*corrections[k])
		}
	}
	return f
}

// reach says how far a direction can be followed, and what the gap does on the way.
type reach struct {
	primal, dual float64 // the least Δt/t and Δz/z, or 0
	// The gap after steps α and β is gap + α·byPrimal + β·byDual + αβ·byBoth.
	byPrimal, byDual, byBoth float64
}

func reachOf(t, z, dt, dz []float64) (r reach) {
	var k int
	for k, r.primal, r.dual, r.byPrimal, r.byDual, r.byBoth = reachKernel(t, z, dt, dz); k < len(t); k++ {
		product := t[k] * z[k]
		r.add(&reach{dt[k], dz[k], product * dt[k], product * dz[k], product * dt[k] * dz[k]})
	}
	return r
}

func (r *reach) add(u *reach) {
	r.primal, r.dual = vector.Smaller(r.primal, u.primal), vector.Smaller(r.dual, u.dual)
	r.byPrimal, r.byDual, r.byBoth = r.byPrimal+u.byPrimal, r.byDual+u.byDual, r.byBoth+u.byBoth
}

// grow takes a step along relative changes.
func grow(v, change []float64, step float64) {
	for k := growKernel(v, change, step); k < len(v); k++ {
		v[k] *= 1 + step*change[k]
	}
}

// drift computes each residual σv − σb − t again if it is off by more than rounding.
// It returns Σ t·z, Σ z·σb and the largest residual.
func drift(v, bound, t, z, residual []float64) (gap, gain, norm float64) {
	var k int
	for k, gap, gain, norm = driftKernel(v, bound, t, z, residual, rounding); k < len(v); k++ {
		if now := v[k] - bound[k] - t[k]; math.Abs(now-residual[k]) > rounding*(math.Abs(v[k])+t[k]) {
			residual[k] = now
		}
		gap, gain, norm = gap+t[k]*z[k], gain+z[k]*bound[k], vector.Larger(norm, math.Abs(residual[k]))
	}
	return gap, gain, norm
}

// errorWeights is the formula of allowErrors.
func errorWeights(multipliers, weights []float64, most, byGap float64) {
	for k := errorWeightsKernel(multipliers, weights, most, byGap); k < len(multipliers); k++ {
		weights[k] = vector.Smaller(most, byGap*(1+math.Abs(multipliers[k])))
	}
}

// rowChanges moves Δy from v to y, and leaves Δs = −R(f + Δy).
func rowChanges(v, y, f, r []float64) {
	for k := rowChangesKernel(v, y, f, r); k < len(v); k++ {
		y[k], v[k] = v[k], -(f[k]+v[k])*r[k]
	}
}

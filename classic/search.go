package classic

// backtrack tries the shares 1, factor, factor², … of a step until one is accepted.
// If none is, the run ends.
func (r *run) backtrack(factor float64, accepts func(share float64) bool) {
	const shortest = 1e-14
	for share := 1.0; !r.stopped(); share *= factor {
		if accepts(share) {
			return
		}
		if err := r.ctx.Err(); err != nil {
			r.fail(err)
		}
		if share < shortest {
			r.stall("the line search finds no acceptable step")
		}
	}
}

// bestStep returns the step in (0, longest] at which a function with the given
// slope, negative at 0, has a minimum. It bisects.
func bestStep(longest float64, slope func(step float64) float64) float64 {
	const precision, mostHalvings = 1e-3, 100
	if slope(longest) <= 0 {
		return longest
	}
	low, high := 0.0, longest
	for k := 0; k < mostHalvings && high-low > precision*min(low, longest-low); k++ {
		if middle := (low + high) / 2; slope(middle) <= 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// logSlope returns the derivative of Σ ln(vⱼ + α·dⱼ) at α = step.
func logSlope(v, d []float64, step float64) float64 {
	sum := 0.0
	for j, vj := range v {
		sum += d[j] / (vj + step*d[j])
	}
	return sum
}

// scaledSquare returns Σ (dⱼ/vⱼ)².
func scaledSquare(d, v []float64) float64 {
	sum := 0.0
	for j, vj := range v {
		sum += (d[j] / vj) * (d[j] / vj)
	}
	return sum
}

// barrierStep returns the length of the Newton step d for a quadratic minus Σ ln vⱼ,
// whose slope is −decrement. It is the best length: one nearer to the boundary would
// take many steps to undo. While a residual is left, it is a full step if that fits.
func barrierStep(v, d []float64, decrement float64, left infeasibility) float64 {
	longest := largestStep(v, d)
	switch {
	case !left.isGone():
		return min(1, towardsFeasibility*longest)
	case decrement <= quadraticPhase:
		return 1
	}
	atZero, curvature := logSlope(v, d, 0), max(0, decrement-scaledSquare(d, v))
	return bestStep(min(longestNewtonStep, nearBoundary*longest), func(alpha float64) float64 {
		return -decrement + alpha*curvature + atZero - logSlope(v, d, alpha)
	})
}

const (
	// The shares of the way to the boundary: where a line search begins, and for a
	// step that removes a residual, and has no function to search on.
	nearBoundary, towardsFeasibility = 0.99, 0.5
	// A step of α leaves 1 − α of the rounding in the residuals, so above 2 that would grow.
	longestNewtonStep = 2
	// Levels of the squared Newton decrement: from the first, full steps converge
	// quadratically; after a step from the second, the point counts as central.
	quadraticPhase, centred = 0.1, 1e-4
)

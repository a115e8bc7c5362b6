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

// nearBoundary is the share of the way to the boundary at which a line search begins.
const nearBoundary = 0.99

package verify

import (
	"math"
	"slices"

	"github.com/dikin-solver/dikin/internal/vector"
)

// A kink is sought within this share of the variables' sizes, by so many gradients.
const kinkRadius, kinkSamples = 1e-10, 6

// sampleKink replaces the residual by the shortest mean of it and those at points beside x
// (Goldstein 1977), if the gradient jumps there, as that of a distance does where it reaches 0.
// It returns what the moves to those points could gain.
func (c *nonlinearMeasures) sampleKink() (gain float64) {
	n := len(c.x)
	mean, near, jump, jacobian := slices.Clone(c.residual), make([]float64, n), make([]float64, n), c.f.NewJacobian()
	radius := kinkRadius * vector.Largest(c.sizes)
	for sample := range kinkSamples {
		length := vector.NormInf(mean)
		if length == 0 || !vector.IsFinite(length) {
			break
		}
		for j, x := range c.x {
			near[j] = c.f.Clamp(j, x-radius*mean[j]/length)
		}
		c.f.Gradient(near, jump)
		c.f.Jacobian(near, jacobian)
		for j, g := range c.gradient {
			if jump[j] += c.residual[j] - mean[j] - g - jacobian.Dot(j, c.y) + c.jacobian.Dot(j, c.y); c.f.Lower[j] == c.f.Upper[j] {
				jump[j] = 0
			}
		}
		share := -vector.Dot(mean, jump) / vector.Dot(jump, jump)
		// A smooth gradient, however steep, changes in proportion to the move, and a jump stays near its own size.
		const leastShare = 1e-2
		if !(share > 0 && share < 1) || sample == 0 && share < leastShare {
			break
		}
		vector.AddScaled(mean, share, jump)
		gain = radius * math.Sqrt(vector.Dot(c.residual, c.residual)*float64(n))
	}
	copy(c.residual, mean)
	return gain
}

package conic

import (
	"fmt"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/vector"
)

// longPower is Π vᵢ^αᵢ ≥ ‖the rest of v‖, with other than two weights and three members.
type longPower struct {
	dikin.Cone
	weights []float64
}

// share is an exponent, which rounding must not take to 0 or 1.
func share(part, whole float64) float64 { return vector.Clamp(part/whole, 0x1p-53, 1-0x1p-53) }

// splitPowers writes each as a chain of cones of three members. The variables and rows that this adds follow the file's own.
func (b *builder) splitPowers(cones []longPower) {
	if cones == nil {
		return
	}
	n, m := b.variables.scalars, b.rows.scalars
	for _, c := range cones {
		b.splitPower(c)
	}
	b.Warnings = append(b.Warnings, fmt.Sprintf("long power cones were split into short ones, with %d more variables and %d more constraints after the file's own",
		b.variables.scalars-n, b.rows.scalars-m))
}

func (b *builder) splitPower(c longPower) {
	type term struct {
		variable int
		factor   float64
	}
	newVariables := func(count int) int {
		b.variables.addRun(run{Cone: dikin.Cone{Size: count}})
		return b.variables.scalars - count
	}
	addCone := func(kind dikin.ConeKind, exponent float64, members ...term) {
		for k, t := range members {
			b.add(int32(b.rows.scalars+k), int32(t.variable), t.factor)
		}
		b.rows.addRun(run{Cone: dikin.Cone{Kind: kind, Size: len(members), Exponent: exponent}})
	}
	first := c.First
	if !c.OnVariables { // the file's rows become equations, and so keep their duals
		first = newVariables(c.Size)
		for k := range c.Size {
			b.add(int32(c.First+k), int32(first+k), -1)
		}
	}
	members, total := make([]term, c.Size), 0.0
	for _, weight := range c.weights {
		total += weight
	}
	for k := range members {
		if members[k] = (term{first + k, 1}); c.Kind == dikin.DualPower && k < len(c.weights) {
			members[k].factor = 1 / share(c.weights[k], total)
		}
	}
	mean, sum := members[0], c.weights[0]
	for k := 1; k < len(c.weights); k++ {
		next := term{newVariables(1), 1}
		addCone(dikin.Power, share(sum, sum+c.weights[k]), mean, members[k], next)
		mean, sum = next, sum+c.weights[k]
	}
	addCone(dikin.SecondOrder, 0, append([]term{mean}, members[len(c.weights):]...)...)
}

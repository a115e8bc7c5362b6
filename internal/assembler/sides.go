package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
)

// sideKernels emits those of package linear, whose sides.go has the formulas.
func sideKernels() {
	entrywise("ratios", "t, z, inverseT, ratio []float64", nil, func(s *sweep) {
		s.store("ratio", s.mul(s.load("z"), s.store("inverseT", s.div(constant(1), s.load("t")))))
	})
	entrywise("affineTarget", "z, residual, inverseT, g []float64", nil, func(s *sweep) {
		s.store("g", s.mul(s.load("z"), s.mulAdd(s.load("residual"), s.load("inverseT"), constant(1))))
	})
	entrywise("affineChanges", "dt, dz, residual, inverseT []float64", nil, func(s *sweep) {
		s.store("dz", s.sub(constant(-1), s.store("dt", s.mul(s.add(s.load("dt"), s.load("residual")), s.load("inverseT")))))
	})
	entrywise("centreTarget", "t, z, dt, dz, target, g []float64, centre float64", nil, func(s *sweep) {
		z := s.load("z")
		target := s.sub(s.div(scalar("centre"), s.mul(s.load("t"), z)), s.mul(s.load("dt"), s.load("dz")))
		s.store("g", s.mul(z, s.store("target", target)))
	})
	entrywise("boxTarget", "t, z, dt, dz, target, g []float64, primal, dual, low, high float64", nil, func(s *sweep) {
		z, one, nothing, high := s.load("z"), constant(1), constant(0), scalar("high")
		now := s.mul(s.load("t"), z)
		product := s.mul(s.mul(now, s.mulAdd(scalar("primal"), s.load("dt"), one)), s.mulAdd(scalar("dual"), s.load("dz"), one))
		pull := s.sub(s.larger(nothing, s.sub(scalar("low"), product)), s.smaller(high, s.larger(nothing, s.sub(product, high))))
		s.store("g", s.mul(z, s.store("target", s.div(pull, now))))
	})
	entrywise("corrections", "ct, cz, inverseT []float64", nil, func(s *sweep) {
		s.store("cz", s.sub(s.load("cz"), s.store("ct", s.mul(s.load("ct"), s.load("inverseT")))))
	})
	falls := []string{"f0", "f1", "f2", "f3", "f4", "f5"}
	entrywise("falls", fmt.Sprintf("changes, corrections []float64, weights [%d]float64", len(falls)), falls, func(s *sweep) {
		change, correction := s.load("changes"), s.load("corrections")
		for k, fall := range falls {
			weight := broadcast(address(build.Param("weights").Index(k)))
			s.least(fall, s.mulAdd(weight, correction, change))
		}
	})
	entrywise("reach", "t, z, dt, dz []float64", []string{"primal", "dual", "byPrimal", "byDual", "byBoth"}, func(s *sweep) {
		product, dt, dz := s.mul(s.load("t"), s.load("z")), s.load("dt"), s.load("dz")
		byPrimal := s.mul(product, dt)
		s.least("primal", dt)
		s.least("dual", dz)
		s.sum("byPrimal", byPrimal)
		s.sum("byDual", s.mul(product, dz))
		s.sum("byBoth", s.mul(byPrimal, dz))
	})
	entrywise("grow", "v, change []float64, step float64", nil, func(s *sweep) {
		s.store("v", s.mul(s.load("v"), s.mulAdd(scalar("step"), s.load("change"), constant(1))))
	})
	entrywise("drift", "v, bound, t, z, residual []float64, rounding float64", []string{"gap", "gain", "norm"}, func(s *sweep) {
		v, bound, t, z, old := s.load("v"), s.load("bound"), s.load("t"), s.load("z"), s.load("residual")
		now := s.sub(s.sub(v, bound), t)
		kept := s.ifGreater(s.abs(s.sub(now, old)), s.mul(scalar("rounding"), s.add(s.abs(v), t)), now, old)
		s.sum("gap", s.mul(t, z))
		s.sum("gain", s.mul(z, bound))
		s.most("norm", s.abs(s.store("residual", kept)))
	})
	entrywise("errorWeights", "multipliers, weights []float64, most, byGap float64", nil, func(s *sweep) {
		byGap := scalar("byGap")
		s.store("weights", s.smaller(scalar("most"), s.mulAdd(byGap, s.abs(s.load("multipliers")), byGap)))
	})
	entrywise("rowChanges", "v, y, f, r []float64", nil, func(s *sweep) {
		s.store("v", s.mul(s.sub(s.sub(constant(0), s.load("f")), s.store("y", s.load("v"))), s.load("r")))
	})
}

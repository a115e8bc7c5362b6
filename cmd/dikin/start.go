package main

import (
	"fmt"
	"math"

	"github.com/dikin-solver/dikin"
)

// startFor returns the point to begin at, or nil: the one at path, completed by the model's own.
func startFor(m modelFile, path string) (start *dikin.Solution, warnings []string, err error) {
	own := m.Start
	// A convex problem's answer does not depend on the start, and a modeller's
	// guess without duals is a worse one than the solver's.
	if own != nil && m.Problem.Nonlinear == nil && own.Duals == nil {
		own = nil
	}
	if path == "" {
		return own, nil, nil
	}
	saved, err := readSaved(path, m.Problem)
	if err != nil {
		return nil, nil, err
	}
	switch {
	case saved.Matched == 0 && saved.Unknown.Count > 0:
		return nil, nil, fmt.Errorf("%s: no name is in the model; it has %s", nameOf(path), saved.Unknown)
	case saved.Matched == 0 && saved.Missing.Count > 0:
		return nil, nil, fmt.Errorf(`%s: it lists no "variables" and no "constraints"`, nameOf(path))
	case saved.Unknown.Count > 0:
		warnings = append(warnings, fmt.Sprintf("%s: ignoring %s, which the model does not have", nameOf(path), saved.Unknown))
	}
	start = saved.Solution
	if own != nil {
		start.Values, start.Duals = completed(start.Values, own.Values), completed(start.Duals, own.Duals)
	}
	return start, warnings, nil
}

// completed fills the gaps in given from defaults. Either may be nil.
func completed(given, defaults []float64) []float64 {
	if given == nil {
		return defaults
	}
	for i, v := range defaults {
		if math.IsNaN(given[i]) {
			given[i] = v
		}
	}
	return given
}

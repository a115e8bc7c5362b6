package ampl

import (
	_ "embed"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/nl"
)

// This file has what lets a script that was written for Ipopt run as it is.

//go:embed ipopt_options.txt
var ipoptOptions string

var comment = regexp.MustCompile(`#.*`)

func isIpopts(key string) bool {
	return slices.ContainsFunc(strings.Fields(comment.ReplaceAllString(ipoptOptions, "")), func(name string) bool {
		return strings.EqualFold(name, key) || strings.HasSuffix(name, "_") && strings.HasPrefix(key, name)
	})
}

// ipoptKeywords are those of its options that have a meaning here.
var ipoptKeywords = []keyword{
	{[]string{"mu_init"}, "the first barrier parameter", positive(func(s *settings, v float64) { s.nonlinear.FirstMu = v })},
	{[]string{"mu_strategy"}, "adaptive or monotone", oneOf(func(s *settings, word string) { s.nonlinear.Monotone = word == "monotone" }, "adaptive", "monotone")},
	{[]string{"bound_push"}, "how far a start is moved inside its bounds", positive(func(s *settings, v float64) { s.nonlinear.ColdPush = v })},
	{[]string{"warm_start_bound_push"}, "the same for a start with duals", positive(func(s *settings, v float64) { s.nonlinear.WarmPush = v })},
	{[]string{"warm_start_init_point"}, "no leaves out the start's duals", flag(func(s *settings, on bool) { s.cold = !on })},
	{[]string{"hessian_approximation"}, "exact or limited-memory",
		oneOf(func(s *settings, word string) { s.nonlinear.Secant = word != "exact" }, "exact", "limited-memory")},
	{[]string{"nlp_scaling_method"}, "none, or user-scaling for the suffix scaling_factor",
		oneOf(func(s *settings, word string) { s.scaling = word }, "none", "user-scaling", "gradient-based", "equilibration-based")},
	{[]string{"acceptable_tol"}, "the tolerance at which a solve that stalls counts as solved", positive(func(s *settings, v float64) { s.acceptable = v })},
}

const optionFileKey = "option_file_name"

// readOptionFile returns the text of a file of options, without its comments.
func readOptionFile(path string) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("option %s: %w", optionFileKey, err)
	}
	return comment.ReplaceAllString(strings.TrimPrefix(string(text), "\ufeff"), ""), nil
}

// start adds the bounds' duals, which Ipopt's users send as suffixes.
func (s *settings) start(file *nl.File) *dikin.Solution {
	if file.Start == nil {
		return nil
	}
	start := dikin.Solution{Values: file.Start.Values}
	if s.cold {
		return &start
	}
	start.Duals = file.Start.Duals
	for _, name := range []string{"ipopt_zL_in", "ipopt_zU_in"} {
		for j, z := range file.Suffixes[nl.Suffix{Name: name, Of: nl.Variables}] {
			if start.ReducedCosts == nil {
				start.ReducedCosts = make([]float64, len(file.Problem.Cost))
			}
			if !math.IsNaN(z) {
				start.ReducedCosts[j] += z
			}
		}
	}
	return &start
}

// engineOption hands on what the options and the suffixes say to the nonlinear engine.
func (s *settings) engineOption(file *nl.File) dikin.Option {
	factors := func(of nl.Owner) []float64 { return file.Suffixes[nl.Suffix{Name: "scaling_factor", Of: of}] }
	given := core.Factors{Variables: factors(nl.Variables), Rows: factors(nl.Constraints), Objective: factors(nl.Objectives)}
	nonlinear := s.nonlinear
	switch isGiven := len(given.Variables)+len(given.Rows)+len(given.Objective) > 0; {
	case s.scaling == "none":
		nonlinear.Factors = &core.Factors{}
	case isGiven && (s.scaling == "" || s.scaling == "user-scaling"):
		nonlinear.Factors = &given
	}
	return dikin.Option(core.NewOption(func(settings *core.Settings) error {
		settings.Nonlinear = nonlinear
		return nil
	}))
}

// boundDuals splits the reduced costs by the bound that they rest on.
func boundDuals(s *dikin.Solution, maximize bool) (lower, upper []float64) {
	lower, upper = make([]float64, len(s.ReducedCosts)), make([]float64, len(s.ReducedCosts))
	for j, z := range s.ReducedCosts {
		if (z > 0) != maximize {
			lower[j] = z
		} else {
			upper[j] = z
		}
	}
	return lower, upper
}

package main

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/output/result"
)

// repairOptions reads each PATTERN or PATTERN=WEIGHT.
func repairOptions(rules []string) (options []dikin.Option, err error) {
	for _, rule := range rules {
		weight := 1.0
		if at := strings.LastIndexByte(rule, '='); at >= 0 && !strings.ContainsAny(rule[at:], "])") {
			if weight, err = strconv.ParseFloat(rule[at+1:], 64); err != nil || !(weight >= 0) {
				return nil, usagef("--repair=%s: the weight after = must be a number, zero or more", rule)
			}
			rule = rule[:at]
		}
		options = append(options, dikin.WithRepair(rule, weight))
	}
	return options, nil
}

// findLoneRepairs asks of a few lone constraints whether one alone can repair the model, in a few times the solve's own time.
func findLoneRepairs(ctx context.Context, r *result.Result, limits []dikin.Option) {
	const few = 3
	ctx, cancel := context.WithTimeout(ctx, time.Second+2*few*r.SolveTime)
	defer cancel()
	for _, name := range r.LoneSuspects(few) {
		s, err := dikin.Solve(ctx, r.Problem, append(slices.Clip(limits), dikin.WithRepair(name, 1))...)
		if err == nil && s.Status == dikin.Infeasible && s.RelaxationsLeast && len(s.Relaxations) == 1 {
			r.Alone = append(r.Alone, s.Relaxations[0])
		}
	}
}

package ampl

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
)

const optionsVariable = "dikin_options"

type settings struct {
	options              []dikin.Option
	relax, vertex, quiet bool
}

// keyword is an option. Its other names are Ipopt's, or those that AMPL's solvers share.
type keyword struct {
	names []string
	set   func(s *settings, value string) error
}

var keywords = []keyword{
	{[]string{"tolerance", "tol"}, number(dikin.WithTolerance)},
	{[]string{"iteration_limit", "max_iter"}, whole(math.MaxInt32, func(v int64) dikin.Option { return dikin.WithIterationLimit(int(v)) })},
	{[]string{"time_limit", "max_wall_time", "max_cpu_time", "timelim"}, number(timeLimit)},
	{[]string{"memory_limit"}, whole(1<<62, dikin.WithMemoryLimit)},
	{[]string{"threads"}, whole(math.MaxInt32, func(v int64) dikin.Option { return dikin.WithThreads(int(v)) })},
	{[]string{"vertex"}, flag(func(s *settings, on bool) { s.vertex = on })},
	{[]string{"relax"}, flag(func(s *settings, on bool) { s.relax = on })},
	{[]string{"print_level", "outlev"}, func(s *settings, value string) error {
		level, err := parseNumber(value)
		s.quiet = level == 0
		return err
	}},
	{[]string{"wantsol"}, func(*settings, string) error { return nil }}, // a .sol file is always written
}

func parseNumber(value string) (float64, error) {
	v, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(v) {
		return 0, errors.New("the value must be a number")
	}
	return v, nil
}

func number(option func(float64) dikin.Option) func(*settings, string) error {
	return func(s *settings, value string) error {
		v, err := parseNumber(value)
		if err != nil {
			return err
		}
		s.options = append(s.options, option(v))
		_, err = core.Gather(s.options)
		return err
	}
}

// whole also takes 1e4 and 100.0, which Python writes for a float.
func whole(limit float64, option func(int64) dikin.Option) func(*settings, string) error {
	set := number(func(v float64) dikin.Option { return option(int64(min(v, limit))) })
	return func(s *settings, value string) error {
		if v, err := parseNumber(value); err != nil || v < 0 || v != math.Floor(v) {
			return errors.New("the value must be a whole number, zero or more")
		}
		return set(s, value)
	}
}

func flag(set func(*settings, bool)) func(*settings, string) error {
	return func(s *settings, value string) error {
		word := strings.ToLower(value)
		on := slices.Contains([]string{"1", "yes", "true"}, word)
		if !on && !slices.Contains([]string{"0", "no", "false"}, word) {
			return errors.New("the value must be 1 or 0")
		}
		set(s, on)
		return nil
	}
}

// longestLimit, in seconds, fits a time.Duration. Ipopt's users write 1e20 for none.
const longestLimit = 1e9

func timeLimit(seconds float64) dikin.Option {
	return dikin.WithTimeLimit(time.Duration(math.Ceil(max(min(seconds, longestLimit), -longestLimit) * float64(time.Second))))
}

// assignment matches key=value or key value, and a key that is left without one.
var assignment = regexp.MustCompile(`([^\s=]+)\s*=?\s*("[^"]*"|'[^']*'|\S*)`)

// parseSettings reads the environment's options, and then the arguments, which win.
func parseSettings(environment string, args []string) (*settings, error) {
	s := &settings{}
	for _, text := range []string{environment, strings.Join(args, " ")} {
		for _, match := range assignment.FindAllStringSubmatch(text, -1) {
			if err := s.set(match[1], strings.Trim(match[2], `"'`)); err != nil {
				return nil, err
			}
		}
	}
	if s.vertex {
		s.options = append(s.options, dikin.WithVertex())
	}
	return s, nil
}

func (s *settings) set(key, value string) error {
	var known []string
	for _, k := range keywords {
		if slices.Contains(k.names, strings.ReplaceAll(strings.ToLower(key), "-", "_")) {
			if err := k.set(s, value); err != nil {
				return fmt.Errorf("option %s=%s: %w", key, value, err)
			}
			return nil
		}
		known = append(known, k.names[0])
	}
	return fmt.Errorf("there is no option %q; the options are %s", key, strings.Join(known, ", "))
}

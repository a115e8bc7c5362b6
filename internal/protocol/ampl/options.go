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
	writes               bool // a .sol file
	notes                []string

	nonlinear  core.NonlinearSettings
	cold       bool
	scaling    string
	acceptable float64
}

// keyword is an option. Its other names are Ipopt's, or those that AMPL's solvers share.
type keyword struct {
	names []string
	help  string
	set   func(s *settings, value string) error
}

var keywords = []keyword{
	{[]string{"tolerance", "tol"}, "the accuracy that a verdict needs", number(dikin.WithTolerance)},
	{[]string{"iteration_limit", "max_iter", "maxit"}, "the most iterations", whole(math.MaxInt32, func(v int64) dikin.Option { return dikin.WithIterationLimit(int(v)) })},
	{[]string{"time_limit", "max_wall_time", "max_cpu_time", "timelim"}, "the most seconds", number(timeLimit)},
	{[]string{"memory_limit"}, "the most bytes of a factorisation", whole(1<<62, dikin.WithMemoryLimit)},
	{[]string{"total_memory_limit"}, "the most bytes of the whole solve", whole(1<<62, dikin.WithTotalMemoryLimit)},
	{[]string{"threads"}, "the most threads", whole(math.MaxInt32, func(v int64) dikin.Option { return dikin.WithThreads(int(v)) })},
	{[]string{"vertex"}, "1 finishes at a basis", flag(func(s *settings, on bool) { s.vertex = on })},
	{[]string{"relax"}, "1 solves the relaxation of a model with integers", flag(func(s *settings, on bool) { s.relax = on })},
	{[]string{"print_level", "outlev"}, "0 prints nothing", func(s *settings, value string) error {
		level, err := parseNumber(value)
		s.quiet = level == 0
		return err
	}},
	{[]string{"wantsol"}, "an odd number writes STUB.sol, as -AMPL and -s do", func(s *settings, value string) error {
		sum, err := parseNumber(value)
		s.writes = math.Mod(sum, 2) == 1
		return err
	}},
}

// listOptions is the answer to "-=".
func listOptions() string {
	var text strings.Builder
	for _, k := range slices.Concat(keywords, ipoptKeywords, []keyword{{names: []string{optionFileKey}, help: "a file of options, a name and a value to a line"}}) {
		fmt.Fprintf(&text, "%-22s %s\n", k.names[0], k.help)
	}
	return text.String()
}

func positive(set func(*settings, float64)) func(*settings, string) error {
	return func(s *settings, value string) error {
		v, err := parseNumber(value)
		if err != nil || v <= 0 || math.IsInf(v, 1) {
			return errors.New("the value must be a positive number")
		}
		set(s, v)
		return nil
	}
}

func oneOf(set func(*settings, string), words ...string) func(*settings, string) error {
	return func(s *settings, value string) error {
		if value = strings.ToLower(value); !slices.Contains(words, value) {
			return errors.New("the value must be one of " + strings.Join(words, ", "))
		}
		set(s, value)
		return nil
	}
}

func parseNumber(value string) (float64, error) {
	v, err := strconv.ParseFloat(strings.Replace(strings.ToLower(value), "d", "e", 1), 64) // Fortran writes 1d-6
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

// parseSettings reads any file of options, the environment's, and then the arguments. The later wins.
func parseSettings(environment string, args []string) (*settings, error) {
	given := slices.Concat(assignment.FindAllStringSubmatch(environment, -1), assignment.FindAllStringSubmatch(strings.Join(args, " "), -1))
	var inFile, all [][]string
	for _, match := range given {
		if match[2] = strings.Trim(match[2], `"'`); match[1] != optionFileKey {
			all = append(all, match)
		} else if text, err := readOptionFile(match[2]); err != nil {
			return nil, err
		} else {
			inFile = assignment.FindAllStringSubmatch(text, -1)
		}
	}
	s := &settings{}
	for _, match := range append(inFile, all...) {
		if err := s.set(match[1], strings.Trim(match[2], `"'`)); err != nil {
			return nil, err
		}
	}
	if s.vertex {
		s.options = append(s.options, dikin.WithVertex())
	}
	return s, nil
}

func (s *settings) set(key, value string) error {
	var known []string
	name := strings.ReplaceAll(strings.ToLower(key), "-", "_")
	for _, k := range slices.Concat(keywords, ipoptKeywords) {
		if slices.Contains(k.names, name) {
			if err := k.set(s, value); err != nil {
				return fmt.Errorf("option %s=%s: %w", key, value, err)
			}
			return nil
		}
		known = append(known, k.names[0])
	}
	if isIpopts(name) {
		if note := "note: Ipopt's option " + name + " has no meaning here, and is passed over"; !slices.Contains(s.notes, note) {
			s.notes = append(s.notes, note)
		}
		return nil
	}
	return fmt.Errorf("there is no option %q; the options are %s", key, strings.Join(known, ", "))
}

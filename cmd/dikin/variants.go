package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dikin-solver/dikin/classic"
)

// variant is a method with one value for each parameter that was set.
type variant struct {
	solve      solveFunc
	label      string // empty for the default engines
	parameters []string
}

const mostVariants = 100

// variantsOf returns the runs of a comparison. Each setting is KEY=A,B,...
func variantsOf(names, settings []string) (variants []variant, err error) {
	all := len(names) == 0
	if all {
		names = methodNames()
	}
	used := make([]bool, len(settings))
	for _, name := range names {
		combinations := [][]string{nil}
		for k, setting := range settings {
			key, values, found := strings.Cut(setting, "=")
			switch {
			case !found:
				return nil, usagef("--set %s is not of the form KEY=A,B,...", setting)
			case slices.ContainsFunc(classic.Parameters(name), func(p classic.Parameter) bool { return p.Name == strings.TrimSpace(key) }):
				combinations, used[k] = extended(combinations, key, values), true
			case all:
				combinations = nil
			}
			if len(variants)+len(combinations) > mostVariants {
				return nil, usagef("--set asks for more than %d runs", mostVariants)
			}
		}
		for _, parameters := range combinations {
			v := variant{parameters: parameters}
			if v.solve, v.label, err = methodNamed(name, parameters...); err != nil {
				return nil, err
			}
			variants = append(variants, v)
		}
	}
	if k := slices.Index(used, false); k >= 0 {
		return nil, usagef("--set %s: none of the methods has that parameter", settings[k])
	}
	if len(variants) == 0 {
		return nil, usagef("no method has all the parameters of --set; name the methods with --methods")
	}
	return variants, nil
}

// extended returns each combination with each of the values, which commas separate.
func extended(combinations [][]string, key, values string) (longer [][]string) {
	for _, combination := range combinations {
		for value := range strings.SplitSeq(values, ",") {
			longer = append(longer, append(slices.Clip(combination), strings.TrimSpace(key)+"="+strings.TrimSpace(value)))
		}
	}
	return longer
}

// parameterHelp lists the methods' parameters with their defaults. Every method's last is the same.
func parameterHelp() string {
	text := "The parameters, with their defaults:"
	line := func(method string, p classic.Parameter) {
		text += fmt.Sprintf("\n  %-15s %-17s %s", method, strings.TrimSuffix(p.Name+"="+p.Default, "="), p.Meaning)
	}
	var shared classic.Parameter
	for _, method := range classic.Names() {
		parameters := classic.Parameters(method)
		shared = parameters[len(parameters)-1]
		for _, p := range parameters[:len(parameters)-1] {
			line(method, p)
			method = ""
		}
	}
	line("all", shared)
	return text
}

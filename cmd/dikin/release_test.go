package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/dikin-solver/dikin/format"
)

const firstRelease = "../../testdata/release-0.1.0"

func wordsOf(t *testing.T, name string) (lines [][]string) {
	text, err := os.ReadFile(filepath.Join(firstRelease, name))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		lines = append(lines, strings.Fields(line))
	}
	return lines
}

func TestTheFirstReleasesFlagsRemain(t *testing.T) {
	for _, line := range wordsOf(t, "flags.txt") {
		command, _, err := newRootCommand().Find(line[:1])
		if err != nil {
			t.Fatal(err)
		}
		command.InitDefaultHelpFlag()
		for _, flag := range line[1:] {
			if flags := command.Flags(); len(flag) == 2 && flags.ShorthandLookup(flag[1:]) == nil || len(flag) > 2 && flags.Lookup(flag[2:]) == nil {
				t.Errorf("%s has lost %s", line[0], flag)
			}
		}
	}
}

// jsonOf runs the command among the saved results, and returns what it prints, unless it refuses.
func jsonOf(t *testing.T, args ...string) (document map[string]any) {
	t.Helper()
	command := exec.Command("dikin", append(args, "--json")...)
	command.Dir = filepath.Join(firstRelease, "saved")
	out, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == 1 {
		t.Fatalf("%v is refused: %s", args, exit.Stderr)
	}
	if err := json.Unmarshal(out, &document); err != nil {
		t.Fatalf("%v: %v", args, err)
	}
	return document
}

func savedJSON(t *testing.T, name string) (document map[string]any) {
	text, err := os.ReadFile(filepath.Join(firstRelease, "saved", name))
	if err := errors.Join(err, json.Unmarshal(text, &document)); err != nil {
		t.Fatal(err)
	}
	return document
}

// keysOf lists the paths to the values of a document, each with its type. Null fits any.
func keysOf(path string, value any) (keys []string) {
	switch value := value.(type) {
	case map[string]any:
		for key, inner := range value {
			keys = append(keys, keysOf(path+"."+key, inner)...)
		}
	case []any:
		for _, inner := range value {
			keys = append(keys, keysOf(path+"[]", inner)...)
		}
	}
	if value != nil {
		keys = append(keys, fmt.Sprintf("%s %T", path, value))
	}
	return append(keys, path)
}

func TestTheFirstReleasesJSONKeysRemain(t *testing.T) {
	for _, line := range wordsOf(t, "saved/commands.txt") {
		today := keysOf("", jsonOf(t, line[1:]...))
		for _, key := range keysOf("", savedJSON(t, line[0]+".json")) {
			if !slices.Contains(today, key) {
				t.Errorf("%v has lost %s", line[1:], key)
			}
		}
	}
}

func TestTheFirstReleasesResultsOpenWholeAndServeAsStarts(t *testing.T) {
	for _, line := range wordsOf(t, "saved/commands.txt") {
		if line[1] != "solve" {
			continue
		}
		name, model := line[0]+".json", line[2]
		saved := savedJSON(t, name)
		file, err := format.ReadFile(filepath.Join(firstRelease, "saved", model))
		if err != nil {
			t.Fatal(err)
		}
		read, err := readSaved(filepath.Join(firstRelease, "saved", name), file.Problem)
		if err != nil || read.Unknown.Count+read.Missing.Count > 0 || string(read.Solution.Status) != saved["status"] {
			t.Fatalf("%s: %+v, %v", name, read, err)
		}
		s := read.Solution
		for place, got := range map[[2]string][]float64{{"variables", "value"}: s.Values, {"variables", "dual"}: s.ReducedCosts, {"constraints", "dual"}: s.Duals} {
			for k, entry := range saved[place[0]].([]any) {
				if want, known := entry.(map[string]any)[place[1]].(float64); known && got[k] != want {
					t.Errorf("%s: %v %d is read as %v, not %v", name, place, k, got[k], want)
				}
			}
		}
		want, isVerdict := saved["status"], true
		if want == "stalled" || want == "iteration_limit" {
			want, isVerdict = "optimal", false
		}
		// The check has become stricter, so an answer need not pass at its own tolerance.
		if check := jsonOf(t, "verify", model, name, "--tolerance=1e-6"); check["holds"] != isVerdict {
			t.Errorf("%s: %v", name, check)
		}
		if again := jsonOf(t, "solve", model, "--relax", "--start="+name); again["status"] != want {
			t.Errorf("from %s the solve ends %v", name, again["status"])
		}
	}
}

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestTheTour runs each command of docs/course.md. A line's comment may give its exit code.
func TestTheTour(t *testing.T) {
	text, err := os.ReadFile("../../docs/course.md")
	if err != nil {
		t.Fatal(err)
	}
	var script strings.Builder
	commands := regexp.MustCompile(`(?m)^dikin (.*?)(?: +# exits with (\d))?$`).FindAllStringSubmatch(string(text), -1)
	for _, command := range commands {
		run := "exec dikin "
		if command[2] != "" {
			run = "exits " + command[2] + " "
		}
		script.WriteString(run + strings.ReplaceAll(command[1], "examples/", "$EXAMPLES/") + "\n")
		if _, page, draws := strings.Cut(command[1], "--report="); draws {
			script.WriteString("grep '<figure' " + page + "\n")
		}
	}
	for _, picture := range regexp.MustCompile(`!\[.*?\]\((.*?)\)`).FindAllStringSubmatch(string(text), -1) {
		if _, err := os.Stat(filepath.Join("../../docs", picture[1])); err != nil {
			t.Error(err)
		}
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "tour.txtar"), []byte(script.String()), 0o600); err != nil || len(commands) < 10 {
		t.Fatalf("%d commands: %v", len(commands), err)
	}
	testscript.Run(t, scriptsIn(folder))
}

// A larger factor means fewer centrings, with more Newton steps in each.
func TestBetckesTradeOff(t *testing.T) {
	out, err := exec.Command("dikin", "compare", "../../examples/plan.mps", "--set=mu=1.5,3,10,100", "--methods=barrier", "--json").Output()
	var table struct {
		Methods []struct {
			Outer float64 `json:"outer_iterations"`
			Inner float64 `json:"inner_iterations"`
		}
	}
	if err != nil || json.Unmarshal(out, &table) != nil || len(table.Methods) != 4 {
		t.Fatalf("%v: %s", err, out)
	}
	for k, run := range table.Methods[1:] {
		if last := table.Methods[k]; !(run.Outer < last.Outer && run.Inner/run.Outer > last.Inner/last.Outer) {
			t.Errorf("%+v follows %+v", run, last)
		}
	}
	if three, hundred := table.Methods[1], table.Methods[3]; three.Outer < 3*hundred.Outer || three.Inner > 2*hundred.Inner {
		t.Errorf("the totals do not balance: %+v and %+v", three, hundred)
	}
}

package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"dikin": main}) }

// TestScripts runs testdata/script, where $EXAMPLES is the folder of example models
// and "exits CODE ARGS..." runs dikin and wants that exit code.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: filepath.Join("testdata", "script"),
		Setup: func(env *testscript.Env) error {
			here, err := os.Getwd()
			env.Setenv("EXAMPLES", filepath.Join(here, "..", "..", "examples"))
			env.Setenv("TESTDATA", filepath.Join(here, "testdata"))
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(script *testscript.TestScript, _ bool, args []string) {
	err := script.Exec("dikin", args[1:]...)
	if err == nil || err.Error() != "exit status "+args[0] {
		script.Fatalf("wanted the exit code %s, but got %v", args[0], err)
	}
	if stdout := script.ReadFile("stdout"); args[0] == "1" && stdout != "" {
		script.Fatalf("a refusal printed %q", stdout)
	}
}

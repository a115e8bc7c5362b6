package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"dikin": main}) }

func TestScripts(t *testing.T) { testscript.Run(t, scriptsIn(filepath.Join("testdata", "script"))) }

// In a script $EXAMPLES is the folder of example models
// and "exits CODE ARGS..." runs dikin and wants that exit code.
func scriptsIn(folder string) testscript.Params {
	return testscript.Params{
		Dir: folder,
		Setup: func(env *testscript.Env) error {
			here, err := os.Getwd()
			env.Setenv("EXAMPLES", filepath.Join(here, "..", "..", "examples"))
			env.Setenv("TESTDATA", filepath.Join(here, "testdata"))
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	}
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

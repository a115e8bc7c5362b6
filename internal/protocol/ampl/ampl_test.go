package ampl

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/dikin-solver/dikin"
	"github.com/dikin-solver/dikin/internal/core"
	"github.com/dikin-solver/dikin/internal/format/nl"
)

// Maximise 3x + 2y − x²/2 subject to x + y ≤ 4, x ≥ 0 and 0 ≤ y ≤ 2.5.
const plan = `g3 1 1 0
 2 1 1 0 0
 0 1
 0 0
 0 1 0
 0 0 0 1
 0 0 0 0 0
 2 2
 0 0
 0 0 0 0 0
C0
n0
O0 1
o2
n-0.5
o5
v0
n2
r
1 4
b
2 0
0 0 2.5
J0 2
0 1
1 1
G0 2
0 3
1 2
`

type ran struct {
	code                int
	stdout, stderr, sol string
}

// call runs the protocol on a model, in a folder that holds an older answer.
func call(t *testing.T, model, extension, environment string, options ...string) ran {
	t.Helper()
	stub := filepath.Join(t.TempDir(), "plan")
	for extension, text := range map[string]string{".nl": model, ".row": "labour\nprofit\n", ".col": "x\ny\n", ".sol": "older"} {
		if err := os.WriteFile(stub+extension, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var stdout, stderr strings.Builder
	getenv := func(name string) string { return map[string]string{"dikin_options": environment}[name] }
	code := Run(context.Background(), append([]string{stub + extension, "-AMPL"}, options...), getenv, &stdout, &stderr)
	sol, _ := os.ReadFile(stub + ".sol") // absent after a refusal
	return ran{code, stdout.String(), stderr.String(), string(sol)}
}

func TestTheAnswerHasDualsValuesAndReducedCosts(t *testing.T) {
	want := strings.Fields("Options 3 1 1 0  1 1 2 2  1.5  1.5 2.5  objno 0 0  suffix 4 2 3 0 0 rc 0 0 1 0.5" +
		" suffix 4 2 13 0 0 ipopt_zL_out 0 0 1 0  suffix 4 2 13 0 0 ipopt_zU_out 0 0 1 0.5")
	for _, extension := range []string{"", ".nl"} {
		o := call(t, plan, extension, "")
		message, body, _ := strings.Cut(o.sol, "\n\n")
		got := strings.Fields(body)
		if o.code != 0 || !strings.HasPrefix(message, "dikin: optimal, objective 8.37") || !strings.Contains(o.stdout, message) || len(got) != len(want) {
			t.Fatalf("got %+v", o)
		}
		for k := range want {
			a, errA := strconv.ParseFloat(got[k], 64)
			b, errB := strconv.ParseFloat(want[k], 64)
			if got[k] != want[k] && (errA != nil || errB != nil || math.Abs(a-b) > 1e-6) {
				t.Errorf("word %d is %s, want %s", k, got[k], want[k])
			}
		}
	}
}

func TestEveryOutcomeIsAnAnswer(t *testing.T) {
	integers := strings.Replace(plan, " 0 0 0 0 0\n 2 2", " 0 1 0 0 0\n 2 2", 1)
	for _, c := range []struct{ model, environment, option, want string }{
		{strings.Replace(plan, "r\n1 4", "r\n1 -1", 1), "", "", "objno 0 200"},
		{strings.NewReplacer("r\n1 4", "r\n2 4", "0 0 2.5", "2 0").Replace(plan), "", "", "objno 0 300"},
		{plan, "max_iter 1", "", "objno 0 400"},
		{plan, "max_iter=1", "iteration_limit=1e3", "objno 0 0"},
		{integers, "", "relax=True", "objno 0 0"},
	} {
		if o := call(t, c.model, "", c.environment, c.option); o.code != 0 || !strings.Contains(o.sol, c.want+"\n") {
			t.Errorf("got %+v, want %s", o, c.want)
		}
	}
	if o := call(t, plan, "", "outlev=0"); o.stdout != "" || o.sol == "" {
		t.Errorf("outlev=0 gives %+v", o)
	}
}

func TestARefusalLeavesNoAnswer(t *testing.T) {
	for _, c := range []struct{ model, option, want string }{
		{strings.Replace(plan, " 0 0 0 0 0\n 2 2", " 0 1 0 0 0\n 2 2", 1), "", `integers, the first being "y"`},
		{strings.Replace(plan, "o5", "o4", 1), "", `plan.nl:16: the operator "mod"`},
		{plan, "tool=1", `there is no option "tool"; the options are tolerance, `},
		{plan, "tol=2", "option tol=2: the tolerance must lie between 0 and 1"},
		{plan, "tol", "option tol=: the value must be a number"},
		{plan, "max_iter=1.5", "must be a whole number"},
		{plan, "mu_strategy=quick", "must be one of adaptive, monotone"},
		{plan, "option_file_name=absent.opt", "absent.opt"},
		{plan, "relax=maybe", "must be 1 or 0"},
	} {
		if o := call(t, c.model, "", "", c.option); o.code != 1 || o.sol != "" || !strings.Contains(o.stderr, c.want) {
			t.Errorf("got %+v, want %s", o, c.want)
		}
	}
}

func TestOptionsInEveryWriting(t *testing.T) {
	s, err := parseSettings("TOL = 1e-3\tthreads 3 max_cpu_time='1e20' vertex=yes", []string{"time-limit=1.5", "memory_limit=4e9"})
	if err != nil {
		t.Fatal(err)
	}
	got, err := core.Gather(s.options)
	if err != nil || got.Tolerance != 1e-3 || got.Threads != 3 || got.TimeLimit != 1500*time.Millisecond || got.MemoryLimit != 4e9 || !got.Vertex {
		t.Errorf("got %+v and %v", got, err)
	}
}

func TestTheBoundToleranceIsEchoed(t *testing.T) {
	file := &nl.File{Problem: &dikin.Problem{}, Header: nl.Header{Options: []int{1, 3, 0}, BoundTolerance: 1e-5, Variables: 1}}
	got := string(encode(file, "done", &dikin.Solution{Status: dikin.Stalled, Values: []float64{0.1}}, 500))
	if want := "done\n\nOptions\n5\n1\n3\n0\n0\n0\n1\n1\n1e-05\n0.1\nobjno 0 500\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheMessageNamesWhatToRelax(t *testing.T) {
	file := &nl.File{Problem: &dikin.Problem{ConstraintNames: []string{"labour"}}, Warnings: []string{"mind"}}
	got := message(file, &dikin.Solution{Status: dikin.Infeasible, Local: true, Iterations: 7,
		Relaxations: []dikin.Relaxation{{Bound: dikin.Bound{Row: true, Upper: true}, By: 2}}}, outcomes[dikin.Infeasible])
	if want := "dikin: locally infeasible, 7 iterations\nraise the upper bound of constraint \"labour\" by 2\nwarning: mind"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIpoptsOptionsAreHonouredOrNoted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ipopt.opt")
	if err := os.WriteFile(path, []byte("# by hand\r\nmu_init 1d-3\r\nbound_push 0.5 # too far\r\nma57_pivtol 1e-4\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := parseSettings("bound_push=1e-6 linear_solver=mumps hessian_approximation=limited-memory", []string{"option_file_name=" + path})
	if err != nil || s.nonlinear != (core.NonlinearSettings{FirstMu: 1e-3, ColdPush: 1e-6, Secant: true}) || len(s.notes) != 2 {
		t.Errorf("got %+v and %v", s, err)
	}
}

func TestCallsWithoutAMPL(t *testing.T) {
	stub := filepath.Join(t.TempDir(), "plan")
	if err := os.WriteFile(stub+".nl", []byte(plan), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args   []string
		prints string
		writes bool
	}{{[]string{"-="}, "mu_init", false}, {[]string{"-?"}, "usage", false}, {[]string{stub}, "optimal", false}, {[]string{"-s", stub}, "optimal", true}} {
		var out strings.Builder
		code := Run(t.Context(), c.args, func(string) string { return "" }, &out, &out)
		_, err := os.Stat(stub + ".sol")
		if !IsCalled(c.args, func(string) bool { return false }) || code != 0 || !strings.Contains(out.String(), c.prints) || (err == nil) != c.writes {
			t.Errorf("%q: code %d, %v, %s", c.args, code, err, &out)
		}
	}
}

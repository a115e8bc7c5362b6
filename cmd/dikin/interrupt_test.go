//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// slowModel is a covering LP with a random pattern, whose factor is dense: it takes seconds.
func slowModel() io.Reader {
	const rows, columns, entries = 4000, 12000, 6
	random, text := rand.New(rand.NewPCG(1, 2)), new(bytes.Buffer)
	text.WriteString("Minimize\n")
	for j := range columns {
		fmt.Fprintf(text, " + %.3f x%d\n", 1+random.Float64(), j)
	}
	text.WriteString("Subject To\n")
	for range rows {
		for range entries * columns / rows {
			fmt.Fprintf(text, " + %.3f x%d", 1+random.Float64(), random.IntN(columns))
		}
		text.WriteString(" >= 1\n")
	}
	text.WriteString("End\n")
	return text
}

func TestCtrlCReturnsTheBestPoint(t *testing.T) {
	var stdout bytes.Buffer
	command := exec.CommandContext(t.Context(), "dikin", "solve", "-", "--json", "--threads=1")
	command.Stdin, command.Stdout = slowModel(), &stdout
	stderr, err := command.StderrPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(stderr); lines.Scan(); { // the log is live, or the solve would be over
		if strings.HasPrefix(lines.Text(), "iter") {
			if err := command.Process.Signal(os.Interrupt); err != nil {
				t.Error(err)
			}
		}
	}
	if err := command.Wait(); command.ProcessState.ExitCode() != int(exitNoVerdict) {
		t.Errorf("it ended with %v", err)
	}
	var got struct {
		Status    string
		Objective *float64
		Variables []struct{ Value *float64 }
	}
	if err := json.Unmarshal(stdout.Bytes(), &got); err != nil {
		t.Fatal(err)
	}
	if got.Status != "interrupted" || got.Objective == nil || got.Variables[0].Value == nil {
		t.Errorf("got %.600s", &stdout)
	}
}

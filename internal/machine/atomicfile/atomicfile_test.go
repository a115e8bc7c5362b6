package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, result)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path, failure := filepath.Join(folder, "plan.json"), errors.New("no basis")
	must(t, Write(path, writing("old", nil)))
	must(t, Check(path))
	if err := Write(path, writing(strings.Repeat("new", bufferSize), failure)); !errors.Is(err, failure) {
		t.Errorf("got the error %v", err)
	}
	if text, _ := os.ReadFile(path); string(text) != "old" {
		t.Errorf("the file holds %d bytes", len(text))
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestLinksAndPermissionsStay(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need privileges")
	}
	folder := t.TempDir()
	target, link := filepath.Join(folder, "private.csv"), filepath.Join(folder, "link.csv")
	must(t, os.WriteFile(target, nil, 0o600))
	must(t, os.Symlink(target, link))
	must(t, Write(link, writing("new", nil)))
	info, err := os.Stat(target)
	must(t, err)
	if info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("the target has %d bytes and the mode %v", info.Size(), info.Mode())
	}
}

func TestCheckNamesTheCause(t *testing.T) {
	folder := t.TempDir()
	locked := filepath.Join(folder, "locked.csv")
	must(t, os.WriteFile(locked, nil, 0o400))
	for path, cause := range map[string]string{
		folder: "it is a folder",
		locked: "it is read-only",
		"":     "the name is empty",
		filepath.Join(folder, "absent", "plan.csv"): "there is no folder",
	} {
		if err := Check(path); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("Check(%q) = %v, want %q", path, err, cause)
		}
	}
}

func TestALinkToNoFileYetStaysALink(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("links need privileges")
	}
	folder := t.TempDir()
	must(t, os.Symlink("monday.csv", filepath.Join(folder, "latest.csv")))
	must(t, Write(filepath.Join(folder, "latest.csv"), writing("new", nil)))
	if text, _ := os.ReadFile(filepath.Join(folder, "monday.csv")); string(text) != "new" {
		t.Errorf("the target holds %q", text)
	}
}

func TestAbandonRemovesADraftThatHasAName(t *testing.T) {
	folder := t.TempDir()
	d := &draft{name: filepath.Join(folder, ".draft")}
	must(t, d.createNamed())
	before, _ := os.ReadDir(folder)
	Abandon()
	defer named.Unlock()
	if after, _ := os.ReadDir(folder); len(before) != 1 || len(after) != 0 {
		t.Errorf("the folder held %v, and holds %v", before, after)
	}
}

package dikin_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// floors are the rows of the table in docs/architecture.md. Each name stands for a folder and all below it.
var floors = [][]string{
	{"cmd", "examples", "bench", "internal/measure"},
	{"internal/protocol"},
	{"internal/output"},
	{"format", "internal/format"},
	{".", "model", "classic"},
	{"internal/pipeline"},
	{"internal/stage"},
	{"internal/engine"},
	{"internal/verify"},
	{"internal/cone", "internal/derive"},
	{"internal/convexity"},
	{"internal/linalg"},
	{"internal/core"},
	{"sparse", "internal/vector", "internal/family", "internal/machine", "internal/assembler"},
}

// forbidden are the imports that point down, and would still blur a package's job.
var forbidden = map[string][]string{
	".":               {"internal/stage", "internal/engine", "internal/verify", "internal/derive", "internal/linalg"},
	"internal/stage":  {"internal/engine"},
	"internal/engine": {"internal/engine", "internal/verify"},
	"internal/verify": {"internal/linalg/kkt"},
}

func isWithin(folder, top string) bool { return folder == top || strings.HasPrefix(folder, top+"/") }

func floorOf(folder string) int {
	return slices.IndexFunc(floors, func(tops []string) bool {
		return slices.ContainsFunc(tops, func(top string) bool { return isWithin(folder, top) })
	})
}

// importsByFolder returns the module's own packages that each package's source imports.
func importsByFolder(t *testing.T) map[string][]string {
	const module = "github.com/dikin-solver/dikin"
	imports := map[string][]string{}
	err := filepath.WalkDir(".", func(name string, _ fs.DirEntry, err error) error {
		if name == "testdata" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		folder := filepath.ToSlash(filepath.Dir(name))
		own := imports[folder]
		for _, spec := range file.Imports {
			if imported, _ := strconv.Unquote(spec.Path.Value); isWithin(imported, module) {
				own = append(own, path.Clean("."+strings.TrimPrefix(imported, module)))
			}
		}
		imports[folder] = own
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return imports
}

func TestImportsPointDown(t *testing.T) {
	imports := importsByFolder(t)
	if !slices.Contains(imports["."], "internal/pipeline") {
		t.Fatalf("the root imports %v", imports["."])
	}
	for folder, list := range imports {
		if floorOf(folder) < 0 {
			t.Errorf("%s is on no floor", folder)
		}
		for _, imported := range list {
			if floorOf(imported) < floorOf(folder) {
				t.Errorf("%s imports %s, which is above it", folder, imported)
			}
			for top, banned := range forbidden {
				if isWithin(folder, top) && slices.ContainsFunc(banned, func(b string) bool { return isWithin(imported, b) }) {
					t.Errorf("%s must not import %s", folder, imported)
				}
			}
		}
	}
}

package promises

import (
	"flag"
	"go/importer"
	"go/token"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var beam = flag.Bool("beam", false, "check the API of the Beam module too, which compiles all of Beam")

func TestBeamAPI(t *testing.T) {
	if !*beam {
		t.Skip("needs -beam")
	}
	checkAPI(t, "beam", "api/beam.txt", "beam")
}

// checkAPI compares some packages of the module in a folder with their record. Every line that
// was ever recorded must still be true, and nothing is exported without being recorded.
func checkAPI(t *testing.T, folder, recordFile string, packages ...string) {
	const root = "../../.."
	load := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		list := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path)
		list.Dir, list.Stderr = filepath.Join(root, folder), os.Stderr
		file, err := list.Output()
		if err != nil {
			return nil, err
		}
		return os.Open(strings.TrimSpace(string(file)))
	})
	var current []string
	for _, name := range packages {
		pkg, err := load.Import(module + name)
		if err != nil {
			t.Fatal(err)
		}
		current = append(current, describe(pkg)...)
	}
	slices.Sort(current)

	recordFile = filepath.Join(root, recordFile)
	data, err := os.ReadFile(recordFile)
	if err != nil {
		t.Fatal(err)
	}
	recorded := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	for _, line := range recorded {
		if !slices.Contains(current, line) {
			t.Errorf("incompatible change; this no longer holds: %s", line)
		}
	}
	if *record && !t.Failed() {
		if err := os.WriteFile(recordFile, []byte(strings.Join(current, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range current {
		if !slices.Contains(recorded, line) {
			t.Errorf("not recorded; if it is to stay for good, run this test with -record: %s", line)
		}
	}
}

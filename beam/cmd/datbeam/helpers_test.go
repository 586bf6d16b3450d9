package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/beam/internal/isolation"
)

// bin holds datc, datq, and this test under the name datbeam.
var bin string

func TestMain(m *testing.M) {
	if err := isolation.Check(); err != nil {
		fmt.Printf("these tests open a port, and %v; run make test-beam\n", err)
		os.Exit(1)
	}
	if filepath.Base(os.Args[0]) == "datbeam" {
		main()
		return
	}
	err := install()
	code := 1
	if err == nil {
		code = m.Run()
	}
	if err = errors.Join(err, os.RemoveAll(bin)); err != nil {
		fmt.Println(err)
	}
	os.Exit(code)
}

func install() (err error) {
	if bin, err = os.MkdirTemp("", "bin"); err != nil {
		return err
	}
	if out, err := exec.Command("go", "build", "-C", "../../..", "-o", bin, "./cmd/...").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}
	self, err := os.Executable()
	return errors.Join(err, os.Symlink(self, filepath.Join(bin, "datbeam")))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// folder is where a test's commands run.
type folder struct {
	*testing.T
	dir string
}

func newFolder(t *testing.T) folder { return folder{t, t.TempDir()} }

func (f folder) save(name, content string) {
	path := filepath.Join(f.dir, name)
	must(f.T, errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)))
}

// try runs a line of shell.
func (f folder) try(line string) (stdout, stderr string, code int) {
	var out, errOut bytes.Buffer
	cmd := exec.CommandContext(f.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Stdout, cmd.Stderr = f.dir, &out, &errOut
	cmd.Env = append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"))
	_ = cmd.Run() // the exit code tells
	return out.String(), errOut.String(), cmd.ProcessState.ExitCode()
}

// run runs a line of shell that must succeed, and returns the lines that it prints, sorted.
func (f folder) run(line string) []string {
	f.Helper()
	stdout, stderr, code := f.try(line)
	if code != 0 {
		f.Fatalf("%s: exit code %d\n%s", line, code, stderr)
	}
	return slices.Sorted(strings.Lines(stdout))
}

// agree checks that datbeam, given more flags, writes what datq prints.
func (f folder) agree(args, dict, glob, more string) {
	f.Helper()
	want := f.run(fmt.Sprint("datq ", args, " ", dict, " ", glob))
	got := f.run(fmt.Sprintf("datbeam %s --dict %s --input '%s' --output out/x %s && cat out/x*", args, dict, glob, more))
	for i := range max(len(got), len(want)) {
		if i == len(got) || i == len(want) || got[i] != want[i] {
			f.Errorf("%s %s %s: %d lines, want %d; then come %.200q, want %.200q", args, dict, glob, len(got), len(want), got[i:min(i+1, len(got))], want[i:min(i+1, len(want))])
			return
		}
	}
}

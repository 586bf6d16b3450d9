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
		noteWorker()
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

// environment is all that a test's commands inherit. Its credentials are made up, and it
// leads to no others: not in a file, nor from a cloud's metadata service.
func environment() []string {
	return []string{
		"PATH=" + bin + ":" + os.Getenv("PATH"), "HOME=" + bin, "TMPDIR=" + bin,
		"AWS_ACCESS_KEY_ID=made-up", "AWS_SECRET_ACCESS_KEY=made-up", "AWS_REGION=us-east-1",
		"AWS_CONFIG_FILE=" + os.DevNull, "AWS_SHARED_CREDENTIALS_FILE=" + os.DevNull,
		"AWS_EC2_METADATA_DISABLED=true", "NO_GCE_CHECK=true",
	}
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
	env []string // beside those of environment
}

func newFolder(t *testing.T) folder { return folder{T: t, dir: t.TempDir()} }

func (f folder) save(name, content string) {
	path := filepath.Join(f.dir, name)
	must(f.T, errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)))
}

// try runs a line of shell.
func (f folder) try(line string) (stdout, stderr string, code int) {
	var out, errOut bytes.Buffer
	cmd := exec.CommandContext(f.Context(), "sh", "-c", line)
	cmd.Dir, cmd.Stdout, cmd.Stderr = f.dir, &out, &errOut
	cmd.Env = append(environment(), f.env...)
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
	f.same(fmt.Sprintf("datbeam %s --dict %s --input '%s' --output out/x %s && cat out/x*", args, dict, glob, more), fmt.Sprint("datq ", args, " ", dict, " ", glob))
}

// same checks that two lines of shell print the same lines.
func (f folder) same(line, reference string) {
	f.Helper()
	want, got := f.run(reference), f.run(line)
	for i := range max(len(got), len(want)) {
		if i == len(got) || i == len(want) || got[i] != want[i] {
			f.Errorf("%s: %d lines, want %d; then come %.200q, want %.200q", line, len(got), len(want), got[i:min(i+1, len(got))], want[i:min(i+1, len(want))])
			return
		}
	}
}

//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestSignalsLeaveTheOldOutput(t *testing.T) {
	// More than a pipe and the budget hold: once it is written, datc has spilled.
	var list strings.Builder
	for i := range 200_000 {
		fmt.Fprintf(&list, "word%d\n", i)
	}
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			dir := t.TempDir()
			output := filepath.Join(dir, "w.dat")
			cmd := exec.Command("datc", "-", "--memory", "1MiB", "--force", "-o", output)
			var stderr strings.Builder
			cmd.Stderr = &stderr
			stdin, err := cmd.StdinPipe() // it stays open, so datc waits on it
			if err := errors.Join(err, os.WriteFile(output, []byte("old"), 0o666), cmd.Start()); err != nil {
				t.Fatal(err)
			}
			_, err = fmt.Fprint(stdin, list.String())
			if err := errors.Join(err, cmd.Process.Signal(signal)); err != nil {
				t.Fatal(err)
			}
			err = cmd.Wait()
			if signal != syscall.SIGKILL && (cmd.ProcessState.ExitCode() != 2 || stderr.String() != "datc: interrupted\n") {
				t.Errorf("got %v, and %q", err, stderr.String())
			}
			files, _ := os.ReadDir(dir)
			if old, _ := os.ReadFile(output); len(files) != 1 || string(old) != "old" {
				t.Errorf("left %v, and the output holds %.20q", files, old)
			}
		})
	}
}

func TestRedirectedWordlistIsNotOverwritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "w.txt")
	if err := os.WriteFile(path, []byte("word\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command("sh", "-c", `datc - -o "$0" <"$0"`, path).CombinedOutput()
	if list, _ := os.ReadFile(path); err == nil || !strings.Contains(string(out), "overwrite") || string(list) != "word\n" {
		t.Errorf("got %v and %q, and the list holds %.20q", err, out, list)
	}
}

// Reading this pipe stands for any step that does not look at the context.
func TestSignalEndsAnyStep(t *testing.T) {
	dir := t.TempDir()
	pipe := filepath.Join(dir, "map")
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "datc", "-", "--fold-map", pipe, "-o", filepath.Join(dir, "w.dat"))
	var stderr strings.Builder
	cmd.Stderr = &stderr
	if err := errors.Join(exec.Command("mkfifo", pipe).Run(), cmd.Start()); err != nil {
		t.Fatal(err)
	}
	writer, err := os.OpenFile(pipe, os.O_WRONLY, 0) // it returns once datc has the other end
	if err := errors.Join(err, cmd.Process.Signal(syscall.SIGTERM)); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(cmd.Wait(), writer.Close()); cmd.ProcessState.ExitCode() != 2 || stderr.String() != "datc: interrupted\n" {
		t.Errorf("got %v, and %q", err, stderr.String())
	}
}

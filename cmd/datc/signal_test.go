//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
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

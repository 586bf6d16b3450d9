package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A long line is printed a buffer at a time, and no cut may show as a broken character or line end.
func TestLongLineOnTerminal(t *testing.T) {
	dir := corpus(t, "ab")
	part := strings.Repeat("中文\x1b", 30_000) + strings.Repeat("ab.", 1000)
	if err := os.WriteFile(filepath.Join(dir, "long"), []byte(strings.Repeat(part, 6)+"\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	want := strings.NewReplacer("\x1b", `\x1b`, "ab", colorMatch+"ab"+colorOff).Replace(strings.Repeat(part, 6)) + "\n"
	if got := execute(t, dir, "datq-on-terminal grep --color=always w.dat long"); got != (outcome{stdout: want}) {
		t.Errorf("got %d bytes, want %d: %.100v", len(got.stdout), len(want), got)
	}
}

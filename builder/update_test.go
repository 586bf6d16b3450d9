package builder

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/klauspost/compress/gzip"

	"github.com/datdict/datdict/format"
)

// editionOf returns a dictionary of one word, and its checksum.
func editionOf(t *testing.T, word string) (data []byte, checksum uint32) {
	var file bytes.Buffer
	b := must(NewTo(t.Context(), &file, Options{}))
	must(0, b.Add(Entry{Word: word}))
	must(b.Finish())
	return file.Bytes(), must(format.Parse(file.Bytes())).Checksum
}

func TestAnUpdateChecksItsOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	old, checksum := editionOf(t, "old")
	other, _ := editionOf(t, "new")
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write(old))
	must(0, w.Close())
	type row struct {
		source string
		holds  []byte // what the output does by the end of the build
		want   error
	}
	rows := []row{
		{"w.dat", old, nil}, {"w.dat", packed.Bytes(), nil}, {"w.dat", nil, nil}, {"other.dat", other, nil},
		{"w.dat", other, ErrChanged}, {must(filepath.Abs("w.dat")), other, ErrChanged}, {"w.dat", []byte("a list\n"), ErrChanged}, {"w.dat", []byte{}, ErrChanged},
	}
	if os.Symlink("w.dat", "link") == nil && len(must(os.ReadDir("."))) == 1 { // Wine only claims to make one
		rows = append(rows, row{"link", other, ErrChanged})
	}
	for i, c := range rows {
		must(0, os.WriteFile("w.dat", old, 0o666))
		b := must(New(t.Context(), "w.dat", Options{Sources: map[string]uint32{c.source: checksum}}))
		if must(0, os.Remove("w.dat")); c.holds != nil {
			must(0, os.WriteFile("w.dat", c.holds, 0o666))
		}
		_, err := b.Finish()
		if kept := bytes.Equal(must(os.ReadFile("w.dat")), c.holds); !errors.Is(err, c.want) || kept != (c.want != nil) {
			t.Errorf("row %d: got %v, and the file is kept: %v", i, err, kept)
		}
		if left := must(filepath.Glob(".datc*")); len(left) > 0 {
			t.Errorf("row %d left %q", i, left)
		}
	}
}

func TestOneOfSimultaneousUpdatesWins(t *testing.T) {
	path := filepath.Join(t.TempDir(), "w.dat")
	old, checksum := editionOf(t, "old")
	must(0, os.WriteFile(path, old, 0o666))
	var wins atomic.Int32
	var ready, done sync.WaitGroup
	ready.Add(50)
	for i := range 50 {
		b := must(New(t.Context(), path, Options{Sources: map[string]uint32{path: checksum}, Progress: func(stage string, _, _ int64) {
			if stage == "writing" {
				ready.Done()
				ready.Wait()
			}
		}}))
		must(0, b.Add(Entry{Word: fmt.Sprint(i)}))
		done.Go(func() {
			if _, err := b.Finish(); err == nil {
				wins.Add(1)
			} else if !errors.Is(err, ErrChanged) {
				t.Error(err)
			}
		})
	}
	if done.Wait(); wins.Load() != 1 {
		t.Errorf("%d builds replaced the one edition", wins.Load())
	}
}

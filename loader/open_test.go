package loader_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func pack(data []byte) []byte { return must(zstd.NewWriter(nil)).EncodeAll(data, nil) }

func TestOpenFileNeedsNoNameAndMovesNoPosition(t *testing.T) {
	sound := compileBytes(t, builder.Options{}, bare("he", "she"))
	for _, data := range [][]byte{sound, pack(sound)} {
		file := must(os.CreateTemp(t.TempDir(), ""))
		must(file.Write(data))
		d := must(loader.Options{Verify: true}.OpenFile(file))
		equal(t, "the position", []int64{must(file.Seek(0, io.SeekCurrent))}, []int64{int64(len(data))})
		check(file.Close())
		equal(t, "Scan", collect(d.ScanString("she", loader.ScanOptions{Mode: loader.Longest})), []loader.Match{{End: 3, ID: 1}})
		check(d.Close())
	}
}

func TestOpenRefuses(t *testing.T) {
	sound := compileBytes(t, builder.Options{}, bare("he", "she"))
	packed := pack(sound)
	for _, c := range []struct {
		name, data, want string
	}{
		{"empty", "", "empty"},
		{"wordlist", "apple\nbanana\n", "datc"},
		{"packed wordlist", string(pack([]byte("apple\n"))), "datc"},
		{"cut", string(sound[:len(sound)-1]), "cut short"},
		{"cut header", string(sound[:20]), "cut short"},
		{"long", string(sound) + "\n", "follows its end"},
		{"cut stream", string(packed[:len(packed)-2]), "zstd"},
		{"packed and cut", string(pack(sound[:len(sound)-9])), "cut short"},
		{"bomb", string(pack(append(slices.Clone(sound), make([]byte, 8<<20)...))), "follows its end"},
	} {
		path := filepath.Join(t.TempDir(), "bad.dat")
		check(os.WriteFile(path, []byte(c.data), 0o600))
		_, err := loader.Open(path)
		if !errors.Is(err, loader.ErrCorrupt) {
			t.Fatalf("%s: got %v, want ErrCorrupt", c.name, err)
		}
		if cause, named := strings.CutPrefix(err.Error(), path); !named || !strings.Contains(cause, c.want) || strings.Contains(cause, "\n") {
			t.Errorf("%s: got %q, want one line with the path and %q", c.name, err, c.want)
		}
	}
	if _, err := loader.Open(filepath.Join(t.TempDir(), "absent")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	if _, err := loader.Open(t.TempDir()); err == nil {
		t.Error("a directory opened")
	}
}

func TestMaxSize(t *testing.T) {
	path := compile(t, builder.Options{Compress: true}, bare("he", "she"))
	info := must(loader.Open(path)).Info()
	if _, err := (loader.Options{MaxSize: info.Size - 1}).Open(path); !errors.Is(err, loader.ErrTooLarge) || !info.Compressed {
		t.Errorf("got %v and %+v, want ErrTooLarge for a compressed file", err, info)
	}
	// An empty frame that asks for a window of 128 MiB.
	if _, err := (loader.Options{MaxSize: 4096}).OpenBytes([]byte("\x28\xB5\x2F\xFD\x00\x88\x01\x00\x00")); !errors.Is(err, loader.ErrTooLarge) {
		t.Errorf("a huge window: got %v, want ErrTooLarge", err)
	}
	check(must(loader.Options{MaxSize: info.Size, Verify: true}.Open(path)).Close())
}

func TestMisalignedBytes(t *testing.T) {
	w := newWorld(4)
	p, text := newPair(t, w.opts, w.rows), w.text(500)
	data := compileBytes(t, w.opts, w.rows)
	for shift := 1; shift < 8; shift++ {
		p.dict = must(loader.Options{Verify: true}.OpenBytes(append(make([]byte, shift), data...)[shift:]))
		p.checkEntries(t)
		p.checkQueries(t, []string{w.query(), w.query()})
		p.checkScans(t, text, oneByte(text))
	}
}

func TestNoScan(t *testing.T) {
	d := must(loader.Open(compile(t, builder.Options{NoScan: true}, bare("he"))))
	defer func() { check(d.Close()) }()
	for name, query := range textQueries(d) {
		if err := query(); !errors.Is(err, loader.ErrNoScan) || !strings.Contains(err.Error(), "datc") {
			t.Errorf("%s: got %v, want ErrNoScan and the cure", name, err)
		}
	}
	if lines := collect(d.Grep(strings.NewReader("she\nhe\n"), loader.GrepOptions{WholeLine: true})); len(lines) != 1 || lines[0].Number != 2 {
		t.Errorf("whole lines need no scan data, but got %v", lines)
	}
}

func textQueries(d *loader.Dict) map[string]func() error {
	text := func() io.Reader { return strings.NewReader("nothing here\n") }
	return map[string]func() error{
		"Scan":          func() error { return firstError(d.ScanString("nothing", loader.ScanOptions{})) },
		"HasMatch":      func() error { _, err := d.HasMatchString("nothing", loader.ScanOptions{}); return err },
		"AppendMatches": func() error { _, err := d.AppendMatchesString(nil, "nothing", loader.ScanOptions{}); return err },
		"ScanBatch": func() error {
			_, _, err := d.ScanBatchString(nil, nil, []string{"nothing"}, loader.ScanOptions{})
			return err
		},
		"ScanReader": func() error { return firstError(d.ScanReader(text(), loader.ScanOptions{})) },
		"Grep":       func() error { return firstError(d.Grep(text(), loader.GrepOptions{})) },
		"Count":      func() error { _, err := d.Count(text(), loader.ScanOptions{}); return err },
		"Replace":    func() error { _, err := d.Replace(io.Discard, text(), loader.ReplaceOptions{}); return err },
	}
}

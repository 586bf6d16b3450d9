//go:build unix

package builder

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

// writeOneWord builds a dictionary at path, and calls between before Finish.
func writeOneWord(t *testing.T, path string, between func()) {
	t.Helper()
	b, err := New(t.Context(), path, Options{})
	if err != nil {
		t.Fatal(err)
	}
	between()
	err = b.Add(Entry{Word: "word"})
	if _, finishErr := b.Finish(); err != nil || finishErr != nil {
		t.Fatal(err, finishErr)
	}
}

func TestOutputFollowsLinks(t *testing.T) {
	for path, want := range map[string]string{
		"dangling": "far/new.dat", "chain": "far/new.dat", "link/../x.dat": "far/x.dat", "link/up": "far/y.dat", "through": "far/z.dat",
	} {
		t.Chdir(t.TempDir())
		if err := errors.Join(os.MkdirAll("far/deep", 0o777), os.Symlink("far/deep", "link"), os.Symlink("far/new.dat", "dangling"),
			os.Symlink("dangling", "chain"), os.Symlink("../y.dat", "far/deep/up"), os.Symlink("link/../z.dat", "through")); err != nil {
			t.Fatal(err)
		}
		if out, err := newOutput(path); err != nil || filepath.Base(filepath.Dir(out.target)) != "far" {
			t.Errorf("%s: the temporary file would go beside %+v, %v", path, out, err)
		}
		writeOneWord(t, path, func() {})
		if info, err := os.Lstat(want); err != nil || !info.Mode().IsRegular() {
			t.Errorf("%s did not write %s: %v", path, want, err)
		}
	}
}

func TestOutputRefusesLinksToNowhere(t *testing.T) {
	t.Chdir(t.TempDir())
	for link, target := range map[string]string{"loop": "loop", "lost": "missing/x.dat", "folder": "missing/"} {
		if err := os.Symlink(target, link); err != nil {
			t.Fatal(err)
		}
		if _, err := newOutput(link); err == nil {
			t.Errorf("a link to %s was accepted", target)
		}
	}
}

func TestOutputOutlastsChangeOfDirectory(t *testing.T) {
	root := t.TempDir()
	t.Chdir(root)
	if err := errors.Join(os.MkdirAll("far/deep", 0o777), os.Symlink("far/deep", "link")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Join(root, "link"))
	writeOneWord(t, "../w.dat", func() { t.Chdir(t.TempDir()) })
	if _, err := os.Stat(filepath.Join(root, "far/w.dat")); err != nil {
		t.Error(err)
	}
}

func TestOutputKeepsOwnerAndMode(t *testing.T) {
	path := filepath.Join(t.TempDir(), "w.dat")
	writeOneWord(t, path, func() {})
	if err := errors.Join(os.Chmod(path, 0o640), os.Chown(path, 1234, 5678)); err != nil {
		t.Skip("cannot give a file away:", err)
	}
	writeOneWord(t, path, func() {})
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	if stat := info.Sys().(*syscall.Stat_t); stat.Uid != 1234 || stat.Gid != 5678 || info.Mode() != fs.FileMode(0o640) {
		t.Errorf("got %d:%d, %v", stat.Uid, stat.Gid, info.Mode())
	}
}

func TestNewTo(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.dat")
	t.Setenv("TMPDIR", filepath.Join(path, "absent")) // so that a temporary file would fail
	for _, opts := range []Options{{}, {FoldCase: true, FoldAccents: true, Compact: true}, {Compress: true}} {
		var data bytes.Buffer
		var sizes []int64
		for _, b := range []*Builder{must(New(t.Context(), path, opts)), must(NewTo(t.Context(), &data, opts))} {
			must(0, b.Add(Entry{Word: "Zürich", Values: []string{"ZRH"}}))
			sizes = append(sizes, must(b.Finish()).Size)
		}
		if want := must(os.ReadFile(path)); !bytes.Equal(data.Bytes(), want) || sizes[0] != int64(len(want)) || sizes[1] != sizes[0] {
			t.Errorf("%+v: %d bytes were written, the file has %d, and the builds count %d", opts, data.Len(), len(want), sizes)
		}
	}
	r, w := io.Pipe()
	must(0, r.Close())
	if _, err := must(NewTo(t.Context(), w, Options{})).Finish(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed write gave %v", err)
	}
}

package patch_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/loader"
	"github.com/datdict/datdict/patch"
)

func TestAnUpdateOfAnOldEditionIsRefused(t *testing.T) {
	for _, opts := range []builder.Options{{}, {Compress: true}} {
		if runtime.GOOS == "windows" && !opts.Compress {
			continue // it cannot replace a file that is mapped
		}
		w := newWorkshop(t)
		w.compile(opts, words("a")...)
		update := func(old *loader.Dict, path, text string) error {
			_, err := patch.Apply(w.ctx, old, path, opts, strings.NewReader(text))
			return err
		}
		t.Chdir(filepath.Dir(w.path))
		old := must(loader.Open(filepath.Base(w.path)))
		check(update(old, w.path, "+ b"))
		if err := update(old, w.path, "+ c"); !errors.Is(err, builder.ErrChanged) {
			t.Errorf("%+v: got %v", opts, err)
		}
		check(update(old, "another.dat", "+ c"))
		check(update(must(loader.Open(w.path)), w.path, "+ d"))
		if got := fmt.Sprint(listing(must(os.ReadFile(w.path)))); got != `["a"#0?0 "b"#0?0 "d"#0?0]` {
			t.Errorf("%+v: got %s", opts, got)
		}
	}
}

// impatient is cancelled once it has been asked so many times.
type impatient struct {
	context.Context
	asked, limit int
}

func (c *impatient) Err() error {
	if c.asked++; c.asked > c.limit {
		return context.Canceled
	}
	return nil
}

// Cancelled at any look at the context, a patch stops with that error and leaves the file.
func TestCancellingAtAnyPoint(t *testing.T) {
	w, opts := newWorkshop(t), builder.Options{Compact: true, Jobs: 1}
	old := w.compile(opts, words("a b")...)
	for limit := 0; ; limit++ {
		w.ctx = &impatient{Context: t.Context(), limit: limit}
		got, err := w.apply(old, opts, "~ a\t=1\t=2\n- b\n")
		if err == nil && limit > 10 {
			break
		}
		if !errors.Is(err, context.Canceled) || errors.Is(err, patch.ErrBadPatch) || !bytes.Equal(got, old) {
			t.Fatalf("at look %d: got %v", limit, err)
		}
	}
}

// The changes are read before the stage "patching", and none of them leaves an entry to build.
func TestRemovingAllCanBeCancelled(t *testing.T) {
	w := newWorkshop(t)
	var list []builder.Entry
	var text []byte
	for i := range 2 * trie.ReportEvery {
		list, text = append(list, builder.Entry{Word: fmt.Sprint(i)}), fmt.Appendf(text, "- %d\n", i)
	}
	old, reports := w.compile(builder.Options{}, list...), 0
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w.ctx = ctx
	_, err := w.apply(old, builder.Options{Progress: func(string, int64, int64) { reports++; cancel() }}, string(text))
	if !errors.Is(err, context.Canceled) || reports != 1 {
		t.Errorf("got %v after %d reports", err, reports)
	}
}

package patch_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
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

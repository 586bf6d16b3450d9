package sink

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

// Prism retries nothing, so this test plays a runner that does.
func TestRetriesDoubleNothing(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, dir := t.Context(), t.TempDir()
	for _, name := range []string{"out-00004-of-00005", "out-notes", "out-b-00000-of-00001"} {
		must(os.WriteFile(filepath.Join(dir, name), []byte("old"), 0o600))
	}
	to, err := NewTarget(ctx, filepath.Join(dir, "out"))
	must(err)

	fn, drafts := &draftFn{To: to}, []string{}
	attempt := func(finishes bool, emit func(string)) {
		fn.StartBundle(ctx, emit)
		must(fn.ProcessElement(ctx, []byte("a\n"), emit))
		must(fn.ProcessElement(ctx, []byte("b\n"), emit))
		if finishes {
			must(fn.FinishBundle(ctx, emit))
		}
	}
	attempt(false, func(string) {})
	attempt(true, func(string) {}) // its worker is lost before the runner hears of it
	attempt(true, func(name string) { drafts = append(drafts, name) })

	next := func(name *string) (ok bool) {
		if ok = len(drafts) > 0; ok {
			*name, drafts = drafts[0], drafts[1:]
		}
		return ok
	}
	must((&planFn{To: to}).ProcessElement(ctx, nil, next, func(draft, shard string) {
		for range 2 {
			_, err := move(ctx, draft, shard)
			must(err)
		}
	}))
	must((&sweepFn{To: to}).ProcessElement(ctx, nil, nil))

	got := map[string]string{}
	entries, err := os.ReadDir(dir)
	must(err)
	for _, e := range entries {
		data, err := os.ReadFile(filepath.Join(dir, e.Name()))
		must(err)
		got[e.Name()] = string(data)
	}
	if want := map[string]string{"out-00000-of-00001": "a\nb\n", "out-notes": "old", "out-b-00000-of-00001": "old"}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if _, err := move(ctx, to.drafts()+"elsewhere", to.shard(1, 2)); err == nil {
		t.Error("a lost draft is no error")
	}
}

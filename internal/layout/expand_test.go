package layout_test

import (
	"errors"
	"testing"

	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/compact"
)

func TestExpand(t *testing.T) {
	for _, words := range layouts.Lists() {
		from, expanded := layouts.Compact(t, words, compact.Tuned), new(layout.Trie)
		if err := expanded.Expand(from, 20); !errors.Is(err, layout.ErrTooLarge) {
			t.Errorf("within 20 bytes: %v", err)
		}
		if err := expanded.Expand(from, 1<<30); err != nil || expanded.Compact != nil || !expanded.File.Fail.Present() {
			t.Fatalf("got no double array with fail links: %v", err)
		}
		layouts.Check(t, expanded, words)
	}
}

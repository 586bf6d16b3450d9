//go:build !race

// The race detector makes pools drop what they hold.

package loader_test

import (
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func TestSegmentingAllocatesNothing(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d := must(loader.OpenBytes(compileBytes(t, opts, numbered(10))))
		text := strings.Repeat("w00001-w00007中", 5000)
		var tokens []loader.Match
		var weight int64
		allocs := steadyAllocs(5, func() {
			tokens = must(d.AppendTokensString(tokens[:0], text))
			weight = must(d.Weight(tokens[2].ID))
		})
		if allocs > 0 || len(tokens) != 20_000 || weight != 7 {
			t.Errorf("%v allocations, %d tokens, weight %d", allocs, len(tokens), weight)
		}
		// A stream of any length takes the few allocations that starting it does.
		allocs = steadyAllocs(5, func() { check(firstError(d.SegmentReader(strings.NewReader(text)))) })
		if allocs > 5 {
			t.Errorf("a stream takes %v allocations", allocs)
		}
	})
}

//go:build !purego

package scan

import (
	"testing"

	"github.com/datdict/datdict/internal/text/symbols"
)

// The kernel compares whole symbols, but moves them in halves of 16 bits.
func TestSqueezeKeepsLargeSymbols(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		const space, large = 7, 1 << 16
		want, i := new(folding), MaxWindow-1-c.IntN(64)
		for at := i; at < MaxWindow; at++ {
			want.raw[at] = []uint32{symbols.Dropped, space, 0}[c.IntN(3)] + large*c.Uint32N(3)
		}
		got := *want
		gotLast, wantLast := c.kernel.squeeze(c.got, &got, i, MaxWindow, space), Go.squeeze(c.want, want, i, MaxWindow, space)
		same(t, "results", []int{gotLast, bit(got.afterSpace)}, []int{wantLast, bit(want.afterSpace)})
		same(t, "symbols", c.got.symbols[:got.out], c.want.symbols[:want.out])
	})
}

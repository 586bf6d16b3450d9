// Package scan finds a dictionary's words in text. docs/design.md explains the
// method.
//
// A [Scanner] takes the text a window at a time. If a filter on its raw bytes leaves few
// starts, it walks the trie from those. Otherwise it decodes the window into
// symbols, lets one engine find the hits in it, and puts those in order. The
// wavefront serves every dictionary; the filter and the threaded automaton serve
// where the file has them and for as long as they pay. A window that costs too
// much goes to the fail links, which keep the whole scan linear.
//
// Nothing here trusts the file. On a damaged one a scan gives wrong hits, but
// each lies within the text and has an ID in range.
package scan

import (
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/scan/bytefilter"
	"github.com/datdict/datdict/internal/text/symbols"
)

// Engine is what all scans of one dictionary share. It does not change while
// they run.
type Engine struct {
	Kernel *Kernel

	rules           *blocklist.Set // nil for words
	trie            *layout.Trie
	expansion       *expansion  // nil unless a compact trie may be expanded
	lazy            *lazyFilter // nil unless a byte filter may suit
	file            *format.File
	array           *darray.Array
	symbols, byLine *symbols.Table
	shortest        int  // no match has fewer bytes
	plain           bool // a double array of words that scans, with no folding rules
	denseRules      bool // common characters, such as spaces, are dropped or merged

	// Tests change these to reach every path on a short text.
	Window      int   // bytes decoded at once, from 16 to MaxWindow
	StepBudget  int   // steps for each new symbol, before the fail links take over
	FewWalks    int   // the most that plain Go advances under a vector kernel
	ExpandAfter int64 // steps in place, before an expansion is made
	BytesAfter  int64 // bytes scanned, before the byte filter is made
	Bytes       bool  // whether to try the byte filter
	Thrifty     bool  // whether it rests when it does not pay
	Filter      bool  // whether to try the filter
	Threaded    bool  // whether to try the threaded automaton
}

// slotsToIDs completes the wavefront's hits where units are wide. Those have no
// ID, so it gives their slots.
func (e *Engine) slotsToIDs(hits []Hit) {
	ids, lastSlot, last := e.file.IDs, e.file.Slots-1, e.array.Words-1
	for i, h := range hits {
		hits[i] = span(h >> 32).hit(min(ids.At(min(h.ID(), lastSlot)), last))
	}
}

// Init chooses how to scan a trie on this machine.
func (e *Engine) Init(t *layout.Trie) {
	f := t.File
	*e = Engine{
		Kernel: Kernels[0], trie: t, file: f, array: &t.Array, symbols: &t.Symbols, byLine: t.Symbols.ByLine(),
		Window: MaxWindow, StepBudget: stepBudget, FewWalks: fewWalks, Thrifty: true, ExpandAfter: int64(f.States)/2 + maxSteps,
		Filter: len(f.Filter.Cells) > 0, Threaded: len(f.Table.Cells) > 0 && f.MaxDepth <= maxLayers,
	}
	e.plain = t.Compact == nil && f.Fail.Present() && f.Words > 0 && !f.FoldRules
	if e.Bytes = e.plain && bytefilter.MaySuit(f); e.Bytes {
		e.shortest = max(1, int(f.MinDepth))
		e.lazy, e.BytesAfter = new(lazyFilter), bytesPerWord*(int64(f.Words)-freeWords)
	}
	if folding := t.Symbols.Folding; folding != nil {
		e.denseRules = folding.Space != symbols.Outside || slices.Contains(t.Symbols.ASCII[:], symbols.Dropped)
	}
}

// UseRules makes scans look for the names or addresses that a file's rules cover.
func (e *Engine) UseRules(set *blocklist.Set) { e.rules = set }

// Name returns the engine that a scan tries first.
func (e *Engine) Name() string {
	switch {
	case e.rules != nil:
		return "rules"
	case e.trie.Compact != nil:
		return "in-place"
	case !e.file.Fail.Present():
		return "none"
	case e.Filter:
		return "filter"
	case e.Threaded:
		return "threaded"
	}
	return "wavefront"
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Separator returns a byte that no match can hold, and that parts two texts as their ends do.
func (e *Engine) Separator() (c byte, ok bool) {
	if e.rules != nil {
		return '\n', true
	}
	for _, c := range []byte{'\n', 0, 1} {
		if e.symbols.Direct[c] == 0 {
			return c, true
		}
	}
	return 0, false
}

// Package scan finds a dictionary's words in text. docs/design.md explains the
// method.
//
// A [Scanner] takes the text a window at a time. It decodes the window into
// symbols, lets one engine find the hits in it, and puts those in order. The
// wavefront serves every dictionary; the filter and the threaded automaton serve
// where the file has them and for as long as they pay. A window that costs too
// much goes to the fail links, which keep the whole scan linear.
//
// Nothing here trusts the file. On a damaged one a scan gives wrong hits, but
// each lies within the text and has an ID in range.
package scan

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/symbols"
)

// Kernel is a set of inner loops for one kind of processor.
type Kernel uint8

// The kernels, slowest first. A machine that runs one runs those before it.
const (
	Go Kernel = iota
	AVX2
	AVX512
)

func (k Kernel) String() string { return [...]string{"go", "avx2", "avx512"}[k] }

// Engine is what all scans of one dictionary share. It does not change while
// they run.
type Engine struct {
	File    *format.File
	Symbols symbols.Table
	Kernel  Kernel
	trie    trie

	// Tests change these to reach every path on a short text.
	Window     int  // bytes decoded at once, from 16 to MaxWindow
	StepBudget int  // steps for each new symbol, before the fail links take over
	FewWalks   int  // the most that plain Go advances under a vector kernel
	Filter     bool // whether to try the filter
	Threaded   bool // whether to try the threaded automaton
}

// trie is the double array as the kernels read it.
type trie struct {
	cells      [][8]byte
	mask, bits uint32
	words      uint32
	lastID     uint32
	rootBase   uint32
	wide       bool

	direct  *[256]uint32 // these three are of symbols.Table
	pages   *[256]uint8
	symbols *[4]byte
}

// id returns the ID of the word at a slot. It is in range on a damaged file too.
func (e *Engine) id(slot uint32) uint32 {
	return min(e.File.ID(min(slot, e.File.Slots-1)), e.trie.lastID)
}

// slotsToIDs completes the wavefront's hits where units are wide. Those have no
// ID, so it gives their slots.
func (e *Engine) slotsToIDs(hits []Hit) {
	ids, lastSlot, last := e.File.IDs, e.File.Slots-1, e.trie.lastID
	for i, h := range hits {
		hits[i] = span(h >> 32).hit(min(ids.At(min(h.ID(), lastSlot)), last))
	}
}

// Init chooses how to scan f on this machine.
func (e *Engine) Init(f *format.File) {
	e.File, e.Kernel, e.Window, e.StepBudget, e.FewWalks = f, BestKernel(), MaxWindow, stepBudget, fewWalks
	e.Symbols.Init(f)
	e.trie = trie{
		cells: f.Units.Cells, mask: f.Units.Mask, bits: f.Units.Bits, wide: f.Wide,
		words: f.Words, lastID: f.Words - 1, rootBase: f.Units.Base(f.Units.At(format.Root)),
		direct: &e.Symbols.Direct, pages: &e.Symbols.Pages, symbols: &e.Symbols.Cells[0],
	}
	e.Filter = len(f.Filter.Cells) > 0
	e.Threaded = len(f.Table.Cells) > 0 && f.MaxDepth <= maxLayers
}

// Name returns the engine that a scan tries first.
func (e *Engine) Name() string {
	switch {
	case !e.File.Fail.Present():
		return "none"
	case e.Filter:
		return "filter"
	case e.Threaded:
		return "threaded"
	}
	return "wavefront"
}

const (
	// MaxWindow trades the cost of starting a window against room in the
	// first-level cache.
	MaxWindow = 2048
	maxHits   = 8 * MaxWindow

	// slack is what a vector store may write past an array's used part. It also
	// keeps the arrays from sharing cache sets.
	slack = 80
)

// work is a window's arrays. Those that a span indexes cover its whole reach, so
// that no bounds check is needed.
type work struct {
	symbols [reach + slack]uint32
	offsets [reach + slack]uint16 // by symbol: its first byte
	narrow  [reach + slack]uint8  // by symbol: its low byte, or the length of its longest hit
	counts  [reach + slack]uint16 // by symbol: what the stage at hand keeps for it

	// The walks in progress, by start: the slot each is about to enter, the state
	// it comes from, and its span once there.
	slots   [MaxWindow + slack]uint32
	parents [MaxWindow + slack]uint32
	spans   [MaxWindow + slack]span
	units   [MaxWindow + slack]format.Unit // what the slots hold

	hits    [maxHits + slack]Hit
	ordered [maxHits]Hit
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

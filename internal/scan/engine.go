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
	Filter     bool // whether to try the filter
	Threaded   bool // whether to try the threaded automaton
}

// trie is the double array as the kernels read it.
type trie struct {
	cells      [][8]byte
	mask, bits uint32
	lastID     uint32
	wide       bool
}

// id returns the ID of the word at a slot. It is in range on a damaged file too.
func (e *Engine) id(slot uint32) uint32 { return min(e.File.ID(slot), e.trie.lastID) }

// Init chooses how to scan f on this machine.
func (e *Engine) Init(f *format.File) {
	e.File, e.Kernel, e.Window, e.StepBudget = f, BestKernel(), MaxWindow, stepBudget
	e.Symbols.Init(f)
	e.trie = trie{f.Units.Cells, f.Units.Mask, f.Units.Bits, f.Words - 1, f.Wide}
	e.Filter = len(f.Filter.Cells) > 0
	e.Threaded = len(f.Table.Cells) > 0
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

// Hit is a match in 64 bits: from the top, 12 for its end, 20 for its length and
// 32 for its ID. The upper half is its span. Inside a window a span counts
// symbols; as a Scanner returns it, bytes from the batch's origin.
type Hit uint64

const (
	lenBits = 20
	ends    = 1 << 12 // how many ends a span can tell apart

	// spanStep is the span of a first symbol, and what one more adds to a span.
	spanStep = 1<<lenBits | 1
)

func newHit(end, length int, id uint32) Hit {
	return Hit(end)<<(32+lenBits) | Hit(length)<<32 | Hit(id)
}

// End returns where the match ends.
func (h Hit) End() int { return int(h >> (32 + lenBits)) }

// Len returns the match's length.
func (h Hit) Len() int { return int(h >> 32 & (1<<lenBits - 1)) }

// ID returns the word's ID.
func (h Hit) ID() uint32 { return uint32(h) }

func (h Hit) start() int { return (h.End() - h.Len()) & (ends - 1) }

const (
	// MaxWindow trades the cost of starting a window against room in the
	// first-level cache.
	MaxWindow = 2048
	maxHits   = 8 * MaxWindow

	// slack is what a vector store may write past an array's used part. It also
	// keeps the arrays from sharing cache sets.
	slack = 80
)

// work is a window's arrays. Those that a span indexes cover every end, so that
// no bounds check is needed.
type work struct {
	symbols [ends + slack]uint32
	offsets [ends + slack]uint16 // by symbol: its first byte
	narrow  [ends + slack]uint8  // by symbol: its low byte, or the length of its longest hit
	counts  [ends + slack]uint16 // by symbol: what the stage at hand keeps for it

	// The walks in progress, by start: the slot each is about to enter, the state
	// it comes from, and its span once there.
	slots   [MaxWindow + slack]uint32
	parents [MaxWindow + slack]uint32
	spans   [MaxWindow + slack]uint32

	hits    [maxHits + slack]Hit
	ordered [maxHits]Hit
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}

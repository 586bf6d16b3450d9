package scan

import (
	"math"
	"slices"

	"github.com/datdict/datdict/format"
)

const (
	// MaxWindow trades the cost of starting a window against room in the
	// first-level cache.
	MaxWindow = 2048
	maxHits   = 8 * MaxWindow

	// slack is what a vector store may write past an array's used part. It also
	// keeps the arrays from sharing cache sets.
	slack = 80
	// cover is the length of an array that a span indexes with no bounds check.
	cover = reach + slack
)

// work is a window's arrays.
type work struct {
	symbols [cover]uint32
	offsets [cover]uint16 // by symbol: its first byte
	bytes   [cover]uint8  // lent to one stage after another, under the names below
	halves  [cover]uint16 // likewise

	// The walks in progress, by start: the slot each is about to enter, the state
	// it comes from, and its span once there.
	slots   [MaxWindow + slack]uint32
	parents [MaxWindow + slack]uint32
	spans   [MaxWindow + slack]span
	units   [MaxWindow + slack]format.Unit // what the slots hold

	// Where whole words are wanted:
	blocks, wide planes                // of the window's bytes
	inside       [len(planes{})]uint64 // those that start no character
	places       places                // the symbols at which a word may start

	seeds [MaxWindow]span // of the walks as they started

	hits    [maxHits + slack]Hit
	ordered [maxHits]Hit
}

// places has a bit for each symbol of a window.
type places [MaxWindow/64 + 2]uint64

var everyPlace = places(slices.Repeat([]uint64{math.MaxUint64}, len(places{})))

// Stages borrow arrays that have served, so that a window fits the first-level
// cache. Each use has its name here, or in work_amd64.h if it is the assembly's.

// lowBytes holds the low byte of each symbol, for the filter.
func (w *work) lowBytes() *[cover]uint8 { return &w.bytes }

// mayEnd holds 1 for each byte before which a whole word may end.
func (w *work) mayEnd() *[cover]uint8 { return &w.bytes }

// cells holds the threaded automaton's cell after each symbol.
func (w *work) cells() *[cover]uint16 { return &w.halves }

// starts holds the bytes at which a word may start.
func (w *work) starts() *[cover]uint16 { return &w.halves }

// sketch holds the text as the byte filter reads it under folding.
func (w *work) sketch() *[cover]uint8 { return &w.bytes }

// endCounts holds how many hits end at each symbol, for the plain Go sort.
func (w *work) endCounts() *[cover]uint32 { return &w.symbols }

// longestAt holds, for each start, the index of its longest hit above its length.
func (w *work) longestAt() *[cover]uint32 { return &w.symbols }

// lengths holds the low bytes of longestAt.
func (w *work) lengths() *[cover]uint8 { return &w.bytes }

// joined holds a batch of words to look up, as one text.
func (w *work) joined() *[cover]uint8 { return &w.bytes }

// symbolAt holds the index of the symbol that starts at each byte of joined.
func (w *work) symbolAt() *[cover]uint16 { return &w.halves }

// hitAt holds the hit that ends at each symbol of joined.
func (w *work) hitAt() *[maxHits]Hit { return &w.ordered }

package scan

import (
	"encoding/binary"

	"github.com/datdict/datdict/format"
)

// The loops here are the plain Go kernel. Each is kept small enough for its
// variables to stay in registers, and has no branch that depends on the text.

// seedGo starts a walk at each of the first n symbols that is not 0, and returns
// how many.
func seedGo(w *work, n int, base uint32) int {
	walks, span := 0, newSpan(0, 1)
	for _, symbol := range w.symbols[:n] {
		w.slots[walks], w.spans[walks] = base+symbol, span
		walks += int(-uint64(symbol) >> 63)
		span += oneLater
	}
	copy(w.parents[:walks], roots[:])
	return walks
}

// roots are the parents of new walks.
var roots = func() (all [MaxWindow]uint32) {
	for i := range all {
		all[i] = format.Root
	}
	return all
}()

// stepGo moves each walk into its slot. A word that ends there is added to the
// hits, and the walks that can go on are packed to the front. It returns how many
// walks and hits there then are.
func stepGo(w *work, t *trie, walks, hits int) (int, int) {
	loadUnits(w.units[:walks], w.slots[:walks], t.cells)
	if t.wide {
		return advance[[format.WideBits]byte](w, 0, walks, hits)
	}
	return advance[[format.NarrowBits]byte](w, 1<<63|format.Unit(t.lastID+1)<<(2*format.NarrowBits), walks, hits)
}

// loadUnits does nothing else, so that many cache misses are in flight at once.
//
//go:noinline
func loadUnits(units []format.Unit, slots []uint32, cells [][8]byte) {
	units = units[:len(slots)]
	for i := 0; i < len(slots); i++ {
		for ; i < len(slots) && uint(slots[i]) < uint(len(cells)); i++ {
			units[i] = format.Unit(binary.LittleEndian.Uint64(cells[slots[i]][:]))
		}
		if i < len(slots) {
			units[i] = 0
		}
	}
}

// advance is compiled once for each width of base and check, which the length of
// Bits gives as a constant. A unit from limit on is a word with an impossible ID.
func advance[Bits [format.NarrowBits]byte | [format.WideBits]byte](w *work, limit format.Unit, walks, hits int) (int, int) {
	var width Bits
	live, mask := 0, format.Unit(1)<<len(width)-1
	_ = w.slots[0] // the nil check, once
	for i := range min(walks, MaxWindow) {
		unit := w.units[i]
		if uint32(unit>>len(width)&mask) != w.parents[i] {
			unit = 0
		}
		span := uint64(w.spans[i])
		if len(width) == format.WideBits {
			w.hits[hits] = Hit(span<<32 + uint64(w.slots[i]))
		} else if unit < limit { // the sum is right if a word ends here, and unused if not
			w.hits[hits] = Hit(span<<32 + uint64(unit>>(2*format.NarrowBits)) - format.NarrowSlots)
		} else {
			break
		}
		hits += int(unit >> 63)

		base, symbol := uint64(unit&mask), uint64(w.symbols[span>>endShift])
		w.parents[live] = w.slots[i]
		w.slots[live], w.spans[live] = uint32(base+symbol), w.spans[i]+oneLonger
		live -= int(int64(-base*symbol) >> 63)
	}
	return live, hits
}

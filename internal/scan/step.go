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
	return advance[[format.NarrowBits]byte](w, t.lastID, walks, hits)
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
// Bits gives as a constant.
func advance[Bits [format.NarrowBits]byte | [format.WideBits]byte](w *work, lastID uint32, walks, hits int) (int, int) {
	var width Bits
	live, mask := 0, uint32(1)<<len(width)-1
	_ = w.slots[0] // the nil check, once
	for i := range min(walks, MaxWindow) {
		unit, span := w.units[i], w.spans[i]
		if uint32(unit>>len(width))&mask != w.parents[i] {
			unit = 0
		}
		id := min(unit.NarrowID(), lastID)
		if len(width) == format.WideBits {
			id = w.slots[i]
		}
		w.hits[hits] = span.hit(id)
		hits += int(unit >> 63)

		base, symbol := uint32(unit)&mask, w.symbols[span.end()]
		w.parents[live] = w.slots[i]
		w.slots[live], w.spans[live] = base+symbol, span+oneLonger
		live += int(-(uint64(base) * uint64(symbol)) >> 63)
	}
	return live, hits
}

package scan

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/darray"
)

// The loops here are the plain Go kernel. Each is kept small enough for its
// variables to stay in registers, and has no branch that depends on the text.

// seedGo starts a walk at each of the first n symbols that is not 0 and has its bit in at, and
// returns how many.
func seedGo(w *work, n int, base uint32, at *places) int {
	if at != &everyPlace {
		return seedSome(w, n, base, at)
	}
	walks, span := 0, newSpan(0, 1)
	seed := func(symbol uint32) {
		i := walks & (MaxWindow - 1)
		w.slots[i], w.spans[i] = base+symbol, span
		walks += int(-uint64(symbol) >> 63)
		span += oneLater
	}
	rest := w.symbols[:n]
	for ; len(rest) >= 4; rest = rest[4:] {
		seed(rest[0])
		seed(rest[1])
		seed(rest[2])
		seed(rest[3])
	}
	for _, symbol := range rest {
		seed(symbol)
	}
	copy(w.parents[:walks], roots[:])
	return walks
}

func seedSome(w *work, n int, base uint32, at *places) (walks int) {
	for i := 0; i < n; i += 64 {
		for set := at[i/64] & (1<<(n-i) - 1); set != 0; set &= set - 1 {
			place := wrap(i + bits.TrailingZeros64(set))
			symbol := w.symbols[place]
			w.slots[walks&(MaxWindow-1)], w.spans[walks&(MaxWindow-1)] = base+symbol, span(place)*oneLater+oneLonger
			walks += int(-uint64(symbol) >> 63)
		}
	}
	copy(w.parents[:walks], roots[:])
	return walks
}

// roots is the parent of every new walk.
var roots = [MaxWindow]uint32(slices.Repeat([]uint32{format.Root}, MaxWindow))

// begin makes walk i a new one, about to enter a slot from the root.
func (w *work) begin(i int, slot uint32, span span) {
	w.slots[i], w.parents[i], w.spans[i] = slot, format.Root, span
}

// stepGo moves each walk into its slot. A word that ends there is added to the
// hits, and the walks that can go on are packed to the front. It returns how many
// walks and hits there then are.
func stepGo(w *work, t *darray.Array, walks, hits int) (int, int) {
	loadUnits(w, t.Cells, walks)
	if t.Wide {
		return advance[[format.WideBits]byte](w, 0, walks, hits)
	}
	return advance[[format.NarrowBits]byte](w, 1<<63|format.Unit(t.Words)<<(2*format.NarrowBits), walks, hits)
}

// loadUnits does nothing else, so that many cache misses are in flight at once.
// It may load up to three units too many.
//
//go:noinline
func loadUnits(w *work, cells [][8]byte, walks int) {
	load := func(slot uint) format.Unit { return format.Unit(binary.LittleEndian.Uint64(cells[slot][:])) }
	for i := 0; i < min(walks, MaxWindow); i += 4 {
		in, out := (*[4]uint32)(w.slots[i:i+4]), (*[4]format.Unit)(w.units[i:i+4])
		if a, b, c, d, n := uint(in[0]), uint(in[1]), uint(in[2]), uint(in[3]), uint(len(cells)); a < n && b < n && c < n && d < n {
			out[0], out[1], out[2], out[3] = load(a), load(b), load(c), load(d)
			continue
		}
		for j, slot := range in {
			if out[j] = 0; uint(slot) < uint(len(cells)) {
				out[j] = load(uint(slot))
			}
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

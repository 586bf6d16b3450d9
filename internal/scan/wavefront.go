package scan

import (
	"encoding/binary"

	"github.com/datdict/datdict/format"
)

const (
	// stepBudget is far above the 1 to 4 steps a symbol of natural text, and near
	// where following fail links is as fast.
	stepBudget = 16
	// layerCost is the steps that a layer costs however few walks it has.
	layerCost = 8
	// maxLayers lets a hit's length fit a byte.
	maxLayers = 255

	// pastWindow stands after the last symbol of a window that is not the last. It
	// keeps a walk alive for one more layer, and leads out of every double array.
	pastWindow = 1 << 31
)

// runWavefront starts a trie walk at every symbol, and advances all live walks
// one layer at a time. The walks do not wait for one another, so their cache
// misses overlap.
func (s *Scanner) runWavefront(w *window, budget int) (found, bool) {
	s.symbols[w.n] = uint32(bit(!w.last)) * pastWindow
	units := &s.engine.File.Units
	base := units.Base(units.At(format.Root))
	walks, filtered := s.seedFiltered(w, base)
	if !filtered {
		walks = s.seed(w.n, base)
	}
	if s.opts.Words {
		walks = s.keepWordStarts(w, walks)
	}

	f := found{open: w.n}
	for layer := 1; walks > 0; layer++ {
		if budget -= max(walks, layerCost); budget < 0 || layer > maxLayers || f.hits+walks > maxHits {
			return f, false
		}
		walks, f.hits = s.step(walks, f.hits)
		if walks > 0 && int(s.spans[walks-1]>>lenBits) > w.n {
			walks--
			f.open = w.n - layer
		}
	}
	return f, true
}

// seedGo starts a walk at each of the first n symbols that is not 0, and returns
// how many.
func seedGo(w *work, n int, base uint32) int {
	walks, span := 0, uint32(spanStep)
	for _, symbol := range w.symbols[:n] {
		i := walks & (MaxWindow - 1)
		w.slots[i], w.parents[i], w.spans[i] = base+symbol, format.Root, span
		walks += bit(symbol != 0)
		span += 1 << lenBits
	}
	return walks
}

// stepGo moves each walk into its slot. A word that ends there is added to the
// hits, and the walks that can go on are packed to the front. It returns how many
// walks and hits there then are. No branch depends on the text.
func stepGo(w *work, t *trie, walks, hits int) (int, int) {
	cells, mask, shift := t.cells, t.mask, t.bits&63
	live := 0
	for i := range min(walks, MaxWindow) {
		slot, span := w.slots[i], w.spans[i]
		if uint(slot) >= uint(len(cells)) {
			continue
		}
		unit := format.Unit(binary.LittleEndian.Uint64(cells[slot][:]))
		if uint32(unit>>shift)&mask != w.parents[i] {
			unit = 0
		}
		id := min(unit.NarrowID(), t.lastID)
		if t.wide {
			id = slot
		}
		w.hits[hits&(maxHits-1)] = Hit(span)<<32 | Hit(id)
		hits += int(unit >> 63)

		base, symbol := uint32(unit)&mask, w.symbols[span>>lenBits]
		j := live & (MaxWindow - 1)
		w.slots[j], w.parents[j], w.spans[j] = base+symbol, slot, span+spanStep
		live += bit(uint64(base)*uint64(symbol) != 0)
	}
	return live, hits
}

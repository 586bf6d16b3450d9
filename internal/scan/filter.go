package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/datdict/datdict/format"
)

// seedFiltered starts walks only where the filter allows a word to start. It
// fails if the filter is absent, is resting, or lets too much through.
func (s *Scanner) seedFiltered(w *window, base uint32) (walks int, ok bool) {
	if !s.engine.Filter || !s.filter.due() {
		return 0, false
	}
	f := &s.engine.File.Filter
	s.narrowSymbols(w.n)
	passed, next := s.probe(f, w.n)
	// A passing probe costs about what a layer costs for four symbols.
	ok = passed <= w.n/4+8
	if s.filter.record(ok); !ok {
		return 0, false
	}

	start := func(at int) {
		i := walks & (MaxWindow - 1)
		s.slots[i], s.parents[i], s.spans[i] = base+s.symbols[at&(ends-1)], format.Root, uint32(at)<<lenBits+spanStep
		walks++
	}
	for _, h := range s.hits[:passed] {
		for offsets := uint8(h) & (1<<f.Stride - 1); offsets != 0; {
			offset := bits.Len8(offsets) - 1
			offsets &^= 1 << (offset & 7)
			start(int(h>>8) - offset)
		}
	}
	// No gram covers the last starts. They are too late for a word to end in this
	// window, but their walks may run into the next.
	for at := next - int(f.Stride) + 1; at < w.n && !w.last; at++ {
		start(at)
	}
	return walks, true
}

// probe looks up every Stride-th gram of the first n symbols. It lists those
// that pass in hits, as a position above a cell, and returns how many, and the
// position that it would have probed next.
func (w *work) probe(f *format.Filter, n int) (passed, at int) {
	multiplier, shift := f.Hash()
	cells, stride := f.Cells, int(f.Stride)
	for at, n = stride-1, n-int(f.Gram); at <= n; at += stride {
		cell := cells[binary.LittleEndian.Uint64(w.narrow[at&(ends-1):])*multiplier>>(shift&63)]
		w.hits[passed&(maxHits-1)] = Hit(at)<<8 | Hit(cell)
		passed += (int(cell) + 0xFF) >> 8
	}
	return passed, at
}

func narrowGo(w *work, n int) {
	for i := 0; i < n; i += 4 {
		in := (*[4]uint32)(w.symbols[i&(ends-1):])
		out := (*[4]uint8)(w.narrow[i&(ends-1):])
		out[0], out[1], out[2], out[3] = uint8(in[0]), uint8(in[1]), uint8(in[2]), uint8(in[3])
	}
}

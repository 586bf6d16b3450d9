package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/datdict/datdict/format"
)

// symbolFilterEngine is the wavefront, started only where the file's symbol filter allows a
// word to start.
type symbolFilterEngine struct{ trial }

// seed starts the walks, and fails if the filter lets too much through.
func (e *symbolFilterEngine) seed(f *finder, w *window) (walks int, ok bool) {
	filter := &f.plan.file.Filter
	f.kernel.narrow(&f.work, w.n)
	passed, next := f.probe(filter, w.n)
	// A passing probe costs about what the wavefront spends on 4 symbols, or the
	// threaded automaton on 32.
	ok = passed <= w.n/4+8 && (!f.plan.Threaded || passed <= w.n/32+2)
	if e.record(ok); !ok {
		return 0, false
	}

	base := f.plan.array.RootBase
	start := func(at int) {
		f.begin(walks, base+f.symbols[wrap(at)], newSpan(at, at+1))
		walks++
	}
	for _, h := range f.hits[:passed] {
		for offsets := uint8(h.ID()) & (1<<filter.Stride - 1); offsets != 0; {
			offset := bits.Len8(offsets) - 1
			offsets &^= 1 << (offset & 7)
			start(h.Start() - offset)
		}
	}
	// No gram covers the last starts. They are too late for a word to end in this
	// window, but their walks may run into the next.
	for at := next - int(filter.Stride) + 1; at < w.n && !w.last; at++ {
		start(at)
	}
	return walks, true
}

// probe looks up every Stride-th gram of the first n symbols. It lists those
// that pass in hits, with the cell for an ID, and returns how many, and the
// position that it would have probed next.
func (w *work) probe(f *format.Filter, n int) (passed, at int) {
	multiplier, shift := f.Hash()
	cells, stride := f.Cells, int(f.Stride)
	for at, n = stride-1, n-int(f.Gram); at <= n; at += stride {
		cell := cells[binary.LittleEndian.Uint64(w.lowBytes()[wrap(at):])*multiplier>>(shift&63)]
		w.hits[wrap(passed)] = Hit(at)<<32 | Hit(cell)
		passed += (int(cell) + 0xFF) >> 8
	}
	return passed, at
}

func narrowGo(w *work, n int) {
	for i := 0; i < n; i += 4 {
		in := (*[4]uint32)(w.symbols[wrap(i):])
		out := (*[4]uint8)(w.lowBytes()[wrap(i):])
		out[0], out[1], out[2], out[3] = uint8(in[0]), uint8(in[1]), uint8(in[2]), uint8(in[3])
	}
}

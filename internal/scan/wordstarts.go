package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/datdict/datdict/internal/text/boundary"
)

// The wavefront finds whole words by these loops. They take a decoded window's bytes in planes of
// bits, and ask the rule itself only where those do not tell.

// fewStarts is the share of a window's symbols, as a divisor, below which walks are tested one by one.
const fewStarts = 8

// seedWordStarts starts a walk wherever a whole word may start, and returns how many.
func (f *finder) seedWordStarts(w *window) (walks int) {
	base, size := f.plan.array.RootBase, w.end-w.start
	if (w.n >= shortText || f.plan.FirstWords) && f.wavefront.due() { // the text may be in a script that the list lacks
		walks = f.kernel.seed(&f.work, w.n, base, &everyPlace)
		few := walks < w.n/fewStarts
		if f.wavefront.record(few); few {
			return f.keepWordStarts(w, walks)
		}
	}
	w.blocks = f.kernel.wordBlocks(f.blocks[:], w.text[w.start:w.end])
	var wide []block
	if size > w.n+w.n/fewStarts && f.kernel != Go { // which decodes as fast as it classifies
		wide = f.wide[:len(w.blocks)]
		f.kernel.classify(wide, w.text[w.start:w.end], wideBytes)
	}
	w.marked = boundary.Mark(w.blocks, wide, f.inside[:], w.text, w.start, w.end)
	if w.marked == boundary.Broken {
		w.blocks = nil
		return f.keepWordStarts(w, f.kernel.seed(&f.work, w.n, base, &everyPlace))
	}
	refolded := w.ends != &f.offsets
	if !refolded {
		for i := range w.blocks {
			b := &w.blocks[i]
			b[boundary.MayStart] &= b[boundary.Joining] | ^b[boundary.ASCII] | f.plan.oddStarts
		}
	}
	if set := f.plan.madeFirstWords(f.opts.edges); set != nil && !set.full && len(w.text)-w.start >= keySize {
		set.sift(f.kernel, w.blocks, w.text[w.start:], size, w.last)
	}
	if refolded { // so the planes do not tell which symbol a byte has
		walks = f.keepMarked(f.kernel.seed(&f.work, w.n, base, &everyPlace))
	} else {
		f.placeStarts(w)
		walks = f.kernel.seed(&f.work, w.n, base, &f.places)
	}
	if w.marked == boundary.Roughly {
		walks = f.keepWordStarts(w, walks)
	}
	return walks
}

// placeStarts moves the bits of the starts from the window's bytes to its symbols.
func (f *finder) placeStarts(w *window) {
	if !w.mapped {
		for i := range w.blocks {
			f.places[i] = w.blocks[i][boundary.MayStart]
		}
		return
	}
	at, begun := uint(0), uint64(0)
	for i := range w.blocks {
		starts, symbols := w.blocks[i][boundary.MayStart], uint(64)
		if inside := f.inside[i]; inside != 0 {
			starts, symbols = f.kernel.extract(starts, ^inside), uint(bits.OnesCount64(^inside))
		}
		begun |= starts << (at % 64)
		if f.places[at/64] = begun; at%64+symbols >= 64 {
			begun = starts >> 1 >> (63 - at%64)
		}
		at += symbols
	}
	f.places[at/64] = begun
}

// extractGo packs the bits of x that are in a mask.
func extractGo(x, mask uint64) (packed uint64) {
	for x &= mask; x != 0; x &= x - 1 {
		packed |= 1 << (bits.OnesCount64(mask&(x&-x-1)) & 63)
	}
	return packed
}

// keepMarked drops the new walks that start where the blocks let no word start, and returns how
// many are left.
func (w *work) keepMarked(walks int) (kept int) {
	for i, span := range w.spans[:walks] {
		at := wrap(int(w.offsets[span.start()]))
		w.slots[kept&(MaxWindow-1)], w.spans[kept&(MaxWindow-1)] = w.slots[i], span
		kept += int(w.blocks[at/64][boundary.MayStart] >> (at % 64) & 1)
	}
	return kept
}

// keepWordStarts is keepMarked by the rule itself.
func (f *finder) keepWordStarts(w *window, walks int) (kept int) {
	for i, span := range f.spans[:walks] {
		f.slots[kept], f.spans[kept] = f.slots[i], span
		kept += bit(boundary.Starts(w.text, w.start+int(f.offsets[span.start()])))
	}
	return kept
}

// keepWordEnds drops the hits that end inside a word.
func (f *finder) keepWordEnds(hits []Hit, w *window) []Hit {
	if w.blocks != nil {
		mayEnd := f.mayEnd()
		for i := range w.blocks {
			set, out := w.blocks[i][boundary.MayEnd], (*[64]byte)(mayEnd[wrap(64*i):])
			for j := 0; j < 64; j, set = j+8, set>>8 {
				binary.LittleEndian.PutUint64(out[j&56:], spread[uint8(set)])
			}
		}
		if hits = keepEnding(hits, w.ends, mayEnd); w.marked == boundary.Exactly {
			return hits
		}
	}
	kept := 0
	for _, h := range hits {
		hits[kept] = h
		kept += bit(boundary.Ends(w.text, w.start+int(w.ends[h.End()])))
	}
	return hits[:kept]
}

// keepEnding is a function of its own so that its loop has the registers to itself.
//
//go:noinline
func keepEnding(hits []Hit, ends *[cover]uint16, mayEnd *[cover]uint8) []Hit {
	kept, _, _ := 0, ends[0], mayEnd[0] // the nil checks, once
	for _, h := range hits {
		hits[kept] = h
		kept += int(mayEnd[wrap(int(ends[h.End()]))])
	}
	return hits[:kept]
}

// spread gives each of eight bits a byte.
var spread = func() (table [256]uint64) {
	for set := range table {
		for i := range 8 {
			table[set] |= uint64(set>>i&1) << (8 * i)
		}
	}
	return table
}()

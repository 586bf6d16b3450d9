package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/datdict/datdict/format"
)

// runThreaded scans a window with the complete transition table: one load a
// symbol, however long the words. It fails if the table is resting, or
// if hits are so many that the wavefront lists them faster.
func (s *Scanner) runThreaded(w *window) (found, bool) {
	f := s.engine.File
	if !s.threaded.due() {
		return found{}, false
	}
	last := s.thread(&f.Table, w.n)
	result := found{open: w.n, ordered: true}
	if !w.last && last < f.Slots {
		result.open -= min(w.n, int(f.Depth.At(last)))
	}

	budget := w.n/8 + 8
	for end := s.nextOutput(0, w.n); end <= w.n; end = s.nextOutput(end, w.n) {
		chain := newChain(f, uint32(s.counts[end-1])&^format.TableOutput, min(end, maxLayers))
		for chain.next(f) {
			if budget--; budget < 0 {
				s.threaded.record(false)
				return found{}, false
			}
			if !s.opts.Words || startsWord(w.text, w.start+int(s.offsets[end-chain.depth])) {
				s.hits[result.hits] = newSpan(end-chain.depth, end).hit(s.engine.id(chain.word))
				result.hits++
			}
		}
	}
	s.threaded.record(true)
	return result, true
}

// nextOutput returns the first end after from at which a word ends, or more than n.
func (w *work) nextOutput(from, n int) int {
	for ; from < n; from += 4 {
		c := (*[4]uint16)(w.counts[wrap(from):])
		const flags = format.TableOutput * 0x0001000100010001
		if x := (uint64(c[0]) | uint64(c[1])<<16 | uint64(c[2])<<32 | uint64(c[3])<<48) & flags; x != 0 {
			return from + bits.TrailingZeros64(x)/16 + 1
		}
	}
	return n + 1
}

// thread writes the table's cell after each of the first n symbols to counts, and
// returns the last state. Four cursors share the window, so that none waits for
// its own load. Each starts at the root; the seams are mended afterwards.
func (w *work) thread(t *format.Table, n int) uint32 {
	cells, shift := t.Cells, t.Shift&31
	next := func(cell uint16, at int) uint16 {
		i := uint(uint32(cell&^format.TableOutput)<<shift + w.symbols[wrap(at)])
		if i >= uint(len(cells)) {
			return 0
		}
		return binary.LittleEndian.Uint16(cells[i][:])
	}
	quarter := n / 4
	var a, b, c, d uint16 = format.Root, format.Root, format.Root, format.Root
	for i := range quarter {
		j, k, l := wrap(i+quarter), wrap(i+2*quarter), wrap(i+3*quarter)
		a, b, c, d = next(a, i), next(b, j), next(c, k), next(d, l)
		w.counts[wrap(i)], w.counts[j], w.counts[k], w.counts[l] = a, b, c, d
	}
	for seam := 1; seam < 4 && quarter > 0; seam++ {
		for i := seam * quarter; i < (seam+1)*quarter; i++ {
			cell := next(w.counts[i-1], i)
			if cell == w.counts[i] {
				break
			}
			w.counts[i] = cell
		}
	}
	if quarter > 0 {
		d = w.counts[4*quarter-1]
	}
	for i := 4 * quarter; i < n; i++ {
		d = next(d, i)
		w.counts[i] = d
	}
	return uint32(d &^ format.TableOutput)
}

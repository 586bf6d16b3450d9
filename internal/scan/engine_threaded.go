package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/datdict/datdict/format"
)

// threadedEngine runs a complete transition table: one load a symbol, however long the words.
type threadedEngine struct{ trial }

// find fails if the table is resting, or if hits are so many that the wavefront lists them faster.
func (e *threadedEngine) find(f *finder, w *window) (found, bool) {
	file := f.plan.file
	if !e.due() {
		return found{}, false
	}
	last := f.thread(f.kernel, &file.Table, w.n)
	result := found{open: w.n, ordered: true}
	if !w.last && last < file.Slots {
		result.open -= min(w.n, int(file.Depth.At(last)))
	}

	budget := w.n/8 + 8
	for end := f.nextOutput(0, w.n); end <= w.n; end = f.nextOutput(end, w.n) {
		chain := newChain(file, uint32(f.cells()[end-1])&^format.TableOutput, min(end, maxLayers))
		for chain.next(file) {
			if budget--; budget < 0 {
				e.record(false)
				return found{}, false
			}
			if f.opts.starts(w.text, w.start+int(f.offsets[end-chain.depth])) {
				f.hits[result.hits] = newSpan(end-chain.depth, end).hit(f.plan.array.ID(chain.word))
				result.hits++
			}
		}
	}
	e.record(true)
	return result, true
}

// nextOutput returns the first end after from at which a word ends, or more than n.
func (w *work) nextOutput(from, n int) int {
	for ; from < n; from += 4 {
		c := (*[4]uint16)(w.cells()[wrap(from):])
		const flags = format.TableOutput * 0x0001000100010001
		if x := (uint64(c[0]) | uint64(c[1])<<16 | uint64(c[2])<<32 | uint64(c[3])<<48) & flags; x != 0 {
			return from + bits.TrailingZeros64(x)/16 + 1
		}
	}
	return n + 1
}

// thread writes the table's cell after each of the first n symbols to cells, and
// returns the last state. Several cursors share the window, so that none waits for
// its own load. Each starts at the root, so the seams are mended afterwards.
func (w *work) thread(k *Kernel, t *format.Table, n int) uint32 {
	part, done := k.runCursors(w, t, n)
	for seam := part; seam < done; seam += part {
		for at := seam; at < min(seam+part, done); at++ {
			cell := transition(t.Cells, t.Shift, w.cells()[at-1], w.symbols[at])
			if cell == w.cells()[at] {
				break
			}
			w.cells()[at] = cell
		}
	}
	cell := uint16(format.Root)
	if done > 0 {
		cell = w.cells()[done-1]
	}
	for at := done; at < n; at++ {
		cell = transition(t.Cells, t.Shift, cell, w.symbols[at])
		w.cells()[at] = cell
	}
	return uint32(cell &^ format.TableOutput)
}

func transition(cells [][2]byte, shift uint, cell uint16, symbol uint32) uint16 {
	i := uint(uint32(cell&^format.TableOutput)<<(shift&31) + symbol)
	if i >= uint(len(cells)) {
		return 0
	}
	return binary.LittleEndian.Uint16(cells[i][:])
}

// runCursorsGo runs four cursors over equal parts of the first n symbols. It
// returns the size of a part, and how many symbols they cover.
func runCursorsGo(w *work, t *format.Table, n int) (part, done int) {
	cells, shift, part := t.Cells, t.Shift, n/4
	var a, b, c, d uint16 = format.Root, format.Root, format.Root, format.Root
	for at := range part {
		i, j, k, l := wrap(at), wrap(at+part), wrap(at+2*part), wrap(at+3*part)
		a, b = transition(cells, shift, a, w.symbols[i]), transition(cells, shift, b, w.symbols[j])
		c, d = transition(cells, shift, c, w.symbols[k]), transition(cells, shift, d, w.symbols[l])
		w.cells()[i], w.cells()[j], w.cells()[k], w.cells()[l] = a, b, c, d
	}
	return part, 4 * part
}

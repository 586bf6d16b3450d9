package scan

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// walker walks the trie over raw text, from one start after another.
type walker struct {
	array      *darray.Array
	table      *symbols.Table
	edges      edges
	longest    bool // as in Options
	text       []byte
	start, end int  // the window, from which starts and hits count
	last       bool // nothing follows it

	count int // of the hits so far
	next  int // the start from which the next window must go on
	floor int // the next walk starts here or later
	steps int // that are left
}

// init starts on the window text[start:end].
func (w *walker) init(p *Plan, table *symbols.Table, e edges, longest bool, text []byte, start, end int, last bool) {
	w.array, w.table, w.edges, w.longest, w.text, w.start, w.end, w.last = p.array, table, e, longest, text, start, end, last
	w.next, w.steps = end-start, 2*max(end-start, maxShort)
}

// walk fills hits in order. It fails if they or the steps run out.
func (w *walker) walk(hits []Hit, starts []uint16) bool {
	for _, start := range starts {
		if int(start) >= w.floor && w.edges.starts(w.text, w.start+int(start)) && !w.from(hits, int(start), format.Root, int(start)) {
			return false
		}
	}
	return true
}

// from adds the hits of one start, given a slot that the text from there up to at leads to.
func (w *walker) from(hits []Hit, start int, slot uint32, at int) bool {
	window, array, units, first := symbols.String(w.text[w.start:w.end]), w.array, &w.array.File.Units, w.count
	for isWord := at > start && units.At(slot).IsWord(); ; {
		if isWord && w.edges.ends(w.text, w.start+at) {
			if w.longest {
				w.count = first
			}
			if !w.add(hits, newSpan(start, at).hit(array.ID(slot))) {
				return false
			}
		}
		if at == len(window) || isWord && units.Base(units.At(slot)) == 0 {
			break
		}
		if w.table.Folding == nil {
			slot, at = array.ToWord(w.table, slot, window, at)
			isWord = units.At(slot).IsWord()
		} else {
			slot, at, isWord = w.toFoldedWord(slot, window, at)
		}
		if slot == 0 {
			break
		}
	}
	if slot != 0 && !w.last && units.Base(units.At(slot)) != 0 { // it runs past the window
		if w.next = min(w.next, start); w.longest {
			w.count, w.floor = first, len(window)
		}
	} else if w.longest && w.count > first {
		w.floor = hits[first].End()
	}
	w.steps -= at - start
	return w.steps >= 0
}

// add puts h among the ordered hits, if there is room.
func (w *walker) add(hits []Hit, h Hit) bool {
	i := w.count
	if i >= len(hits) {
		return false
	}
	for w.count++; i > 0 && hits[i-1] > h; i-- {
		hits[i], w.steps = hits[i-1], w.steps-1
	}
	hits[i] = h
	return true
}

// toFoldedWord is [darray.Array.ToWord] over text that has a sketch, where folding can only drop
// characters and merge spaces. No word of such a file starts or ends with a space.
func (w *walker) toFoldedWord(slot uint32, text string, at int) (_ uint32, end int, isWord bool) {
	units, table, space := &w.array.File.Units, w.table, w.table.Folding.Space
	unit := units.At(slot)
	for run, last := 0, uint32(0); uint(at) < uint(len(text)); {
		symbol, size := table.Direct[text[at]], 1
		if symbol >= symbols.Outside {
			symbol, size = table.Next(text[at:])
		}
		if at += size; symbol-symbols.Transparent <= symbols.Dropped-symbols.Transparent || symbol == space && last == space {
			if run++; run > chars.MaxRun {
				return 0, at, false
			}
			continue
		}
		child := units.Base(unit) + symbol
		if unit = units.At(child); units.Check(unit) != slot {
			return 0, at, false
		}
		if slot, last, run = child, symbol, bit(symbol == space); unit.IsWord() {
			return slot, at, true
		}
	}
	return slot, at, false
}

package scan

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// walker walks the trie over raw text, from one start after another.
type walker struct {
	array          *darray.Array
	table          *symbols.Table
	words, longest bool // as in Options
	text           []byte
	start, end     int  // the window, from which starts and hits count
	last           bool // nothing follows it
}

// walk fills hits in order, and returns how many, and the start from which the next window
// must go on. It fails if the hits or the steps run out.
func (w *walker) walk(hits []Hit, starts []uint16, steps int) (count, next int, ok bool) {
	window, array := symbols.String(w.text[w.start:w.end]), w.array
	next, floor := len(window), 0
	for _, from := range starts {
		start, first := int(from), count
		if start < floor || w.words && !boundary.Starts(w.text, w.start+start) {
			continue
		}
		slot, at := uint32(format.Root), start
		for {
			isWord := false
			if w.table.Folding == nil {
				slot, at = array.ToWord(w.table, slot, window, at)
				isWord = array.File.Units.At(slot).IsWord()
			} else {
				slot, at, isWord = w.toFoldedWord(slot, window, at)
			}
			if slot == 0 || !isWord {
				break
			}
			if !w.words || boundary.Ends(w.text, w.start+at) {
				if w.longest {
					count = first
				}
				if count == len(hits) {
					return 0, 0, false
				}
				count++
				steps -= insert(hits[:count], newSpan(start, at).hit(array.ID(slot)))
			}
			if at == len(window) || array.File.Units.Base(array.File.Units.At(slot)) == 0 {
				break
			}
		}
		if steps -= at - start; steps < 0 {
			return 0, 0, false
		}
		if slot != 0 && !w.last && array.File.Units.Base(array.File.Units.At(slot)) != 0 { // it runs past the window
			if next = min(next, start); w.longest {
				return first, next, true
			}
		}
		if w.longest && count > first {
			floor = hits[first].End()
		}
	}
	return count, next, true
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

// insert puts h among ordered hits, whose last is spare. It returns how many it has moved.
func insert(hits []Hit, h Hit) (moved int) {
	i := len(hits) - 1
	for ; i > 0 && hits[i-1] > h; i-- {
		hits[i] = hits[i-1]
	}
	hits[i] = h
	return len(hits) - 1 - i
}

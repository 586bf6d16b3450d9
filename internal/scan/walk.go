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
				h, i := newSpan(start, at).hit(array.ID(slot)), count
				for ; i > 0 && hits[i-1] > h; i-- {
					hits[i] = hits[i-1]
				}
				hits[i], count, steps = h, count+1, steps-(count-i)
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
	units, space := &w.array.File.Units, w.table.Folding.Space
	for run, afterSpace := 0, false; at < len(text) && slot != 0 && !isWord; {
		symbol, size := w.table.Direct[text[at]], 1
		if symbol >= symbols.Outside {
			symbol, size = w.table.Next(text[at:])
		}
		if at += size; symbol != symbols.Dropped && symbol != symbols.Transparent && (symbol != space || !afterSpace) {
			slot, afterSpace = units.Child(slot, symbol), symbol == space
			isWord, run = units.At(slot).IsWord(), bit(afterSpace)
		} else if run++; run > chars.MaxRun {
			slot = 0
		}
	}
	return slot, at, isWord
}

package verify

import (
	"math"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
)

// step is a state on the way to a word.
type step struct {
	slot, symbol uint32
	path         uint64 // as format.Filter.Entry takes it
}

// trie replays the words in ID order. Each must leave the path to the word
// before it by a greater character, into states that no earlier word used. If
// that accounts for every used slot, the units are exactly the words' trie.
func trie(f *format.File) error {
	root := f.Units.At(format.Root)
	if f.Units.At(0) != 0 || f.Units.Check(root) != 0 || root.IsWord() || f.ID(format.Root) != 0 {
		return damaged("units", "wrong root, slot", format.Root)
	}
	path := []step{{slot: format.Root}}
	var fresh []uint32
	states, shortest, longest := uint32(1), uint32(math.MaxUint32), uint32(0)
	for id := range f.Words {
		// Climb through the states whose first word this is.
		end := f.Ends.At(id)
		if !f.Units.At(end).IsWord() || f.ID(end) != id {
			return damaged("words", "wrong slot for ID", id)
		}
		fork := end
		for fresh = fresh[:0]; used(f, fork) && f.ID(fork) == id && len(fresh) <= int(f.MaxDepth); {
			fresh, fork = append(fresh, fork), f.Units.Check(f.Units.At(fork))
		}
		before := rune(-1)
		for len(path) > 0 && path[len(path)-1].slot != fork {
			before, path = f.Alphabet.Char(path[len(path)-1].symbol), path[:len(path)-1]
		}
		if len(path) == 0 {
			return damaged("units", "no way from the root to ID", id)
		}
		for i := len(fresh) - 1; i >= 0; i, before = i-1, -1 {
			slot, above := fresh[i], path[len(path)-1]
			base := f.Units.Base(f.Units.At(above.slot))
			s := step{slot, slot - base, above.path>>8 | uint64(slot-base)<<56}
			if base == 0 || f.Alphabet.Char(s.symbol) <= before || f.Units.At(slot).IsWord() != (i == 0) {
				return damaged("units", "wrong state at slot", slot)
			}
			if err := scanData(f, s, uint32(len(path))); err != nil {
				return err
			}
			path = append(path, s)
		}
		if err := spelling(f, id, path[1:]); err != nil {
			return err
		}
		depth := uint32(len(path) - 1)
		states, shortest, longest = states+uint32(len(fresh)), min(shortest, depth), max(longest, depth)
	}

	inUse := uint32(1)
	for slot := range f.Slots {
		if used(f, slot) {
			inUse++
		}
	}
	if inUse != states || states != f.States || longest != f.MaxDepth || min(shortest, longest) != f.MinDepth {
		return damaged("units", "the header's counts do not fit the words, whose states number", states)
	}
	return nil
}

// scanData checks what the depths and the filter say of a state.
func scanData(f *format.File, s step, depth uint32) error {
	if f.Depth.Present() && f.Depth.At(s.slot) != depth {
		return damaged("depth", "wrong depth at slot", s.slot)
	}
	if cell, bit := f.Filter.Entry(depth, s.path); bit != 0 && f.Filter.Cells[cell]&bit == 0 {
		return damaged("filter", "no entry for slot", s.slot)
	}
	return nil
}

// spelling checks that a word's stored spelling, if it has one, folds to its path.
func spelling(f *format.File, id uint32, path []step) error {
	text, ok := f.Spellings.At(id)
	if !ok {
		return damaged("spelling-ends", "impossible end for ID", id)
	}
	if len(text) == 0 {
		return nil
	}
	ok = f.Binary || utf8.Valid(text)
	for ; ok && len(text) > 0 && len(path) > 0; path = path[1:] {
		char, size := rune(text[0]), 1
		if !f.Binary {
			char, size = utf8.DecodeRune(text)
		}
		ok, text = f.Alphabet.Symbol(char) == path[0].symbol, text[size:]
	}
	if !ok || len(text) > 0 || len(path) > 0 {
		return damaged("spellings", "wrong spelling for ID", id)
	}
	return nil
}

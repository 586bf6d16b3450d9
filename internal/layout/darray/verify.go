package darray

import (
	"math"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie"
)

// step is a state on the way to a word.
type step struct {
	slot, symbol uint32
	path         uint64 // as format.Filter.Entry takes it
}

// Verify checks the sections of the double array, given a sound alphabet.
func (a *Array) Verify() error {
	for _, check := range []func(*format.File) error{words, links, table} {
		if err := check(a.File); err != nil {
			return err
		}
	}
	return nil
}

// words replays the words in ID order. Each must leave the path to the word
// before it by a greater character, into states that no earlier word used. If
// that accounts for every used slot, the units are exactly the words' trie.
func words(f *format.File) error {
	root := f.Units.At(format.Root)
	if f.Units.At(0) != 0 || f.Units.Check(root) != 0 || root.IsWord() || f.ID(format.Root) != 0 {
		return trie.Damaged("units", "wrong root, slot", format.Root)
	}
	path := []step{{slot: format.Root}}
	var fresh []uint32
	states, shortest, longest := uint32(1), uint32(math.MaxUint32), uint32(0)
	for id := range f.Words {
		// Climb through the states whose first word this is.
		end := f.Ends.At(id)
		if !f.Units.At(end).IsWord() || f.ID(end) != id {
			return trie.Damaged("words", "wrong slot for ID", id)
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
			return trie.Damaged("units", "no way from the root to ID", id)
		}
		for i := len(fresh) - 1; i >= 0; i, before = i-1, -1 {
			slot, above := fresh[i], path[len(path)-1]
			base := f.Units.Base(f.Units.At(above.slot))
			s := step{slot, slot - base, above.path>>8 | uint64(slot-base)<<56}
			if base == 0 || f.Alphabet.Char(s.symbol) <= before || f.Units.At(slot).IsWord() != (i == 0) {
				return trie.Damaged("units", "wrong state at slot", slot)
			}
			if err := scanData(f, s, uint32(len(path))); err != nil {
				return err
			}
			path = append(path, s)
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
		return trie.Damaged("units", "the header's counts do not fit the words, whose states number", states)
	}
	return nil
}

// scanData checks what the depths and the filter say of a state.
func scanData(f *format.File, s step, depth uint32) error {
	if f.Depth.Present() && f.Depth.At(s.slot) != depth {
		return trie.Damaged("depth", "wrong depth at slot", s.slot)
	}
	if cell, bit := f.Filter.Entry(depth, s.path); bit != 0 && f.Filter.Cells[cell]&bit == 0 {
		return trie.Damaged("filter", "no entry for slot", s.slot)
	}
	return nil
}

// used reports whether a slot holds a state other than the root.
func used(f *format.File, slot uint32) bool { return slot != format.Root && f.Units.At(slot) != 0 }

func links(f *format.File) error {
	if !f.Fail.Present() {
		return nil
	}
	if f.Fail.At(format.Root) != 0 || f.Output.At(format.Root) != 0 || f.Depth.At(format.Root) != 0 {
		return trie.Damaged("fail", "links or a depth at the root, slot", format.Root)
	}
	// First make sure that following fail links ends at the root.
	for slot := range f.Slots {
		if !used(f, slot) {
			continue
		}
		if fail := f.Fail.At(slot); fail != format.Root && (!used(f, fail) || f.Depth.At(fail) >= f.Depth.At(slot)) {
			return trie.Damaged("fail", "impossible link at slot", slot)
		}
	}
	for slot := range f.Slots {
		if !used(f, slot) {
			continue
		}
		switch fail, output := f.Links(slot); {
		case fail != f.Fail.At(slot):
			return trie.Damaged("fail", "wrong link at slot", slot)
		case output != f.Output.At(slot):
			return trie.Damaged("output", "wrong link at slot", slot)
		}
	}
	return nil
}

func table(f *format.File) error {
	for slot := uint32(format.Root); len(f.Table.Cells) > 0 && slot < f.Slots; slot++ {
		for symbol := uint32(0); symbol <= f.Symbols && (slot == format.Root || used(f, slot)); symbol++ {
			if f.Table.At(slot, symbol) != f.Transition(slot, symbol) {
				return trie.Damaged("table", "wrong row for slot", slot)
			}
		}
	}
	return nil
}

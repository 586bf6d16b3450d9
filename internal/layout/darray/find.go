package darray

import (
	"encoding/binary"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/symbols"
)

// FindGo looks a word up while it decodes it, and returns its ID or -1. It leaves
// undecided a word with a character that is rare: one of four bytes, or a byte
// that is not UTF-8. A call inside its loop would push its variables out of the
// registers.
func (a *Array) FindGo(word string) (id int, decided bool) {
	table := a.table
	state, base := uint32(format.Root), a.RootBase
	for i := 0; i < len(word); {
		symbol := table.Direct[word[i]]
		if symbol < symbols.Outside {
			i++
		} else if char, ok := symbols.Triple(word, i); ok {
			symbol, i = table.Basic(char), i+3
		} else if char, ok := symbols.Pair(word, i); ok {
			symbol, i = table.Basic(char), i+2
		} else {
			return -1, false
		}
		child := base + symbol
		if uint(child) >= uint(len(a.Cells)) {
			return -1, true
		}
		unit := binary.LittleEndian.Uint64(a.Cells[child][:])
		if uint32(unit>>(a.Bits&63))&a.Mask != state {
			return -1, true
		}
		state, base = child, uint32(unit)&a.Mask
	}
	return a.WordID(state), true
}

// ToWord follows text from at, and from a slot, until a word ends or the text does. It
// returns where both then stand. The slot is 0 if the text has left the trie.
func (a *Array) ToWord(table *symbols.Table, slot uint32, text string, at int) (uint32, int) {
	unit := a.File.Units.At(slot)
	for uint(at) < uint(len(text)) {
		symbol, size := table.Direct[text[at]], 1
		if symbol >= symbols.Outside {
			symbol, size = table.Next(text[at:])
		}
		child := uint32(unit)&a.Mask + symbol
		if at += size; uint(child) >= uint(len(a.Cells)) {
			return 0, at
		}
		if unit = format.Unit(binary.LittleEndian.Uint64(a.Cells[child][:])); uint32(unit>>(a.Bits&63))&a.Mask != slot {
			return 0, at
		}
		if slot = child; unit.IsWord() {
			break
		}
	}
	return slot, at
}

// Follow returns the slot that some ASCII leads to from the root and what that holds, or zeros if
// the text leaves the trie.
func (a *Array) Follow(direct *[256]uint32, text []byte) (slot uint32, unit format.Unit) {
	cells, mask, shift := a.Cells, a.Mask, a.Bits&63
	slot, unit = format.Root, format.Unit(a.RootBase)
	for _, b := range text {
		child := uint32(unit)&mask + direct[b]
		if uint(child) >= uint(len(cells)) {
			return 0, 0
		}
		if unit = format.Unit(binary.LittleEndian.Uint64(cells[child][:])); uint32(unit>>shift)&mask != slot {
			return 0, 0
		}
		slot = child
	}
	return slot, unit
}

package darray

import (
	"encoding/binary"
	"slices"

	"github.com/datdict/datdict/internal/trie"
)

// The loops here serve searches that try many ways through the trie, most of which fail.
// Which ones fail cannot be predicted, so the loops write every result, and count only
// those that hold, without a branch.

// Advance moves each walk on by its next symbol, and drops those that have no such child.
func (a *Array) Advance(walks []trie.Walk, query []uint32) []trie.Walk {
	cells, mask, bits := a.Cells, a.Mask, a.Bits&63
	last, kept := uint32(len(cells)-1), 0
	for i := range walks {
		slot, at := uint32(walks[i].Node), walks[i].At
		child := uint32(binary.LittleEndian.Uint64(cells[slot][:]))&mask + query[at]
		if child > last {
			continue
		}
		walks[kept] = trie.Walk{State: trie.State{Node: uint64(child)}, At: at + 1}
		if uint32(binary.LittleEndian.Uint64(cells[child][:])>>bits)&mask == slot {
			kept++
		}
	}
	return walks[:kept]
}

const (
	// smallAlphabet is the most symbols for which it always pays to try every one.
	smallAlphabet = 64
	// triesPerWord is how many symbols can be tried in the time that climbing spends on
	// one word below a state. In a larger alphabet it chooses between the two methods.
	triesPerWord = 16
)

// Edges appends the children of a state, in any order. It reads every slot that a child
// could have, where that is quicker than [Array.Children]. That leaves their ranges unknown,
// which in a large alphabet is dear if their own children are listed, as deeper says.
func (a *Array) Edges(dst []trie.Edge, s trie.State, climb *Climb, deeper bool) ([]trie.Edge, error) {
	symbols := a.File.Symbols
	if symbols > smallAlphabet && (deeper && symbols > siblingSlots || !a.hasMoreWords(s, symbols/triesPerWord)) {
		return a.Children(dst, s, climb)
	}
	return a.tryEachSymbol(dst, uint32(s.Node)), nil
}

// hasMoreWords reports whether more than so many words lie at or below a state.
func (a *Array) hasMoreWords(s trie.State, words uint32) bool {
	if s.High != 0 {
		return s.High-s.Low > words
	}
	first := a.ID(uint32(s.Node))
	return first+words < a.Words && a.isBelow(first+words, uint32(s.Node), first)
}

// tryEachSymbol appends the children of a slot, in the order of their symbols.
func (a *Array) tryEachSymbol(dst []trie.Edge, slot uint32) []trie.Edge {
	base, symbols := a.File.Units.Base(a.File.Units.At(slot)), a.File.Symbols
	if base == 0 || uint(base) >= uint(len(a.Cells)) {
		return dst
	}
	field, wanted := uint64(a.Mask)<<(a.Bits&63), uint64(slot)<<(a.Bits&63)
	next := base + 1
	for cells := range slices.Chunk(a.Cells[next:min(uint(next)+uint(symbols), uint(len(a.Cells)))], 64) {
		var found [64]uint8
		n := 0
		for i := range cells {
			if found[n&63] = uint8(i); binary.LittleEndian.Uint64(cells[i][:])&field == wanted {
				n++
			}
		}
		for _, i := range found[:n] {
			child := next + uint32(i)
			dst = append(dst, trie.Edge{State: trie.State{Node: uint64(child)}, Symbol: child - base})
		}
		next += 64
	}
	return dst
}

package scan

import (
	"encoding/binary"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/symbols"
)

// undecided is what Try gives for a word that it did not walk to its end. Where
// units are wide it gives the complement of the word's slot, which is less.
const undecided = ^format.Root

// Finish completes a lookup from what [Engine.Try] gave, and returns the ID or -1.
func (e *Engine) Finish(tried int, word string) int {
	if tried == undecided {
		return e.WordID(e.Walk(word))
	}
	return e.WordID(uint32(^tried))
}

// Walk returns the state that prefix leads to, or 0.
func (e *Engine) Walk(prefix string) uint32 {
	t, table := &e.trie, &e.Symbols
	state, base := uint32(format.Root), t.rootBase
	for i := 0; i < len(prefix); {
		symbol := table.Direct[prefix[i]]
		if symbol < symbols.Outside {
			i++
		} else if char, ok := symbols.Triple(prefix, i); ok {
			symbol, i = table.Basic(char), i+3
		} else if char, ok := symbols.Pair(prefix, i); ok {
			symbol, i = table.Basic(char), i+2
		} else {
			return e.walkRest(state, prefix[i:])
		}
		child := base + symbol
		if uint(child) >= uint(len(t.cells)) {
			return 0
		}
		unit := binary.LittleEndian.Uint64(t.cells[child][:])
		if uint32(unit>>(t.bits&63))&t.mask != state {
			return 0
		}
		state, base = child, uint32(unit)&t.mask
	}
	return state
}

// walkRest ends a walk that met a rare character. A call inside Walk's loop would
// push its variables out of the registers.
func (e *Engine) walkRest(state uint32, rest string) uint32 {
	for rest != "" && state != 0 {
		symbol, size := e.Symbols.Next(rest)
		state, rest = e.File.Units.Child(state, symbol), rest[size:]
	}
	return state
}

// WordID returns the ID of the word that ends at a state, or -1. It is in range
// on a damaged file too.
func (e *Engine) WordID(state uint32) int {
	if !e.File.Units.At(state).IsWord() || e.File.Words == 0 {
		return -1
	}
	return int(e.id(state))
}

package scan

import (
	"encoding/binary"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/symbols"
)

// walkGo follows word from the root, and returns the state that it reaches and
// its unit, or zeros. It stops before a rare character, and returns how many
// bytes are then left: a call in its loop would push variables out of registers.
func walkGo(e *Engine, word string) (state uint32, unit format.Unit, rest int) {
	t, table := &e.trie, &e.Symbols
	state, unit = format.Root, format.Unit(binary.LittleEndian.Uint64(t.cells[format.Root][:]))
	for i := 0; i < len(word); {
		symbol := table.Direct[word[i]]
		if symbol < symbols.Outside {
			i++
		} else if char, ok := symbols.Triple(word, i); ok {
			symbol, i = table.Basic(char), i+3
		} else if char, ok := symbols.Pair(word, i); ok {
			symbol, i = table.Basic(char), i+2
		} else {
			return state, unit, len(word) - i
		}
		child := uint32(unit)&t.mask + symbol
		if uint(child) >= uint(len(t.cells)) {
			return 0, 0, 0
		}
		if unit = format.Unit(binary.LittleEndian.Uint64(t.cells[child][:])); uint32(unit>>(t.bits&63))&t.mask != state {
			return 0, 0, 0
		}
		state = child
	}
	return state, unit, 0
}

// walkRest ends a walk that met a rare character.
func (e *Engine) walkRest(state uint32, rest string) (uint32, format.Unit) {
	for rest != "" {
		symbol, size := e.Symbols.Next(rest)
		if state, rest = e.File.Units.Child(state, symbol), rest[size:]; state == 0 {
			return 0, 0
		}
	}
	return state, e.File.Units.At(state)
}

// Walk returns the state that prefix leads to, or 0, and the ID of the word that
// ends there, or -1.
func (e *Engine) Walk(prefix string) (state uint32, id int) {
	var unit format.Unit
	var rest int
	if hasVectors && e.Kernel != Go {
		state, unit, rest = walkBMI(&e.trie, prefix)
	} else {
		state, unit, rest = walkGo(e, prefix)
	}
	if rest > 0 {
		state, unit = e.walkRest(state, prefix[len(prefix)-rest:])
	}
	if unit.IsWord() && !e.trie.wide && unit.NarrowID() < e.File.Words {
		return state, int(unit.NarrowID())
	}
	return state, e.WordID(state)
}

// WordID returns the ID of the word that ends at a state, or -1. It is in range
// on a damaged file too.
func (e *Engine) WordID(state uint32) int {
	if !e.File.Units.At(state).IsWord() || e.File.Words == 0 {
		return -1
	}
	return int(e.id(state))
}

package loader

import (
	"encoding/binary"
	"iter"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/symbols"
)

// Lookup returns the ID of word, and whether the dictionary holds it. It does
// not allocate.
func (d *Dict) Lookup(word string) (id int, ok bool, err error) {
	err = d.read(func() error {
		id = d.wordID(d.walk(word))
		return nil
	})
	if err != nil || id < 0 {
		return -1, false, err
	}
	return id, true, nil
}

// LookupBytes is like [Dict.Lookup] for a word in a byte slice.
func (d *Dict) LookupBytes(word []byte) (id int, ok bool, err error) {
	return d.Lookup(symbols.String(word))
}

// walk returns the state that prefix leads to and its unit, or zeros.
func (d *Dict) walk(prefix string) (uint32, format.Unit) {
	table, units := &d.engine.Symbols, &d.file.Units
	cells, mask, shift := units.Cells, units.Mask, units.Bits&63
	state, unit := uint32(format.Root), units.At(format.Root)
	for i := 0; i < len(prefix); {
		symbol, size := table.Direct[prefix[i]], 1
		if uint(prefix[i]) >= table.Limit {
			symbol, size = table.Next(prefix[i:])
		}
		i += size
		child := uint32(unit)&mask + symbol
		if uint(child) >= uint(len(cells)) {
			return 0, 0
		}
		unit = format.Unit(binary.LittleEndian.Uint64(cells[child][:]))
		if uint32(unit>>shift)&mask != state {
			return 0, 0
		}
		state = child
	}
	return state, unit
}

// wordID returns the ID of the word that ends at a state, or -1.
func (d *Dict) wordID(state uint32, unit format.Unit) int {
	if !unit.IsWord() {
		return -1
	}
	id := unit.NarrowID()
	if d.file.Wide {
		id = d.file.IDs.At(state)
	}
	if id >= d.file.Words {
		return -1
	}
	return int(id)
}

// Prefixes yields the words that are prefixes of text, shortest first, as
// matches that start at 0. It does not allocate.
func (d *Dict) Prefixes(text string) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		for state, end := uint32(format.Root), 0; ; {
			id, err := d.nextPrefix(text, &state, &end)
			if err != nil {
				yield(Match{}, err)
				return
			}
			if id < 0 || !yield(Match{End: int64(end), ID: id}, nil) {
				return
			}
		}
	}
}

// nextPrefix walks on from state, which text[:end] leads to, until a word ends.
// It returns the word's ID, or -1.
func (d *Dict) nextPrefix(text string, state *uint32, end *int) (id int, err error) {
	id = -1
	err = d.read(func() error {
		for id < 0 && *state != 0 && *end < len(text) {
			symbol, size := d.engine.Symbols.Next(text[*end:])
			*state, *end = d.file.Units.Child(*state, symbol), *end+size
			id = d.wordID(*state, d.file.Units.At(*state))
		}
		return nil
	})
	return id, err
}

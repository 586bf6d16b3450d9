package trie

import (
	"iter"
	"unicode"
)

// CharTable holds a number for each character, in pages made on first use.
type CharTable [(unicode.MaxRune + 1) / 256]*[256]uint32

// Cell returns where a character's number is kept.
func (t *CharTable) Cell(char rune) *uint32 {
	page := &t[char>>8]
	if *page == nil {
		*page = new([256]uint32)
	}
	return &(*page)[uint8(char)]
}

// At returns a character's number, or 0.
func (t *CharTable) At(char rune) uint32 {
	if page := t[char>>8]; page != nil {
		return page[uint8(char)]
	}
	return 0
}

// All yields the characters whose number is not 0, in ascending order.
func (t *CharTable) All() iter.Seq2[rune, uint32] {
	return func(yield func(rune, uint32) bool) {
		for run, page := range t {
			for i := 0; page != nil && i < len(page); i++ {
				if page[i] != 0 && !yield(rune(run<<8|i), page[i]) {
					return
				}
			}
		}
	}
}

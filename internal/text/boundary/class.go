package boundary

import (
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// class is what a character means to a word boundary.
type class uint8

const (
	apart    class = iota
	joins          // a letter, digit or underscore of a spaced script
	unspaced       // of a script that needs no boundary

	// From here on, the characters around it matter.
	mark      // or a voicing sign: it counts as what it sits on
	invisible // it is looked through
	emoji     // a pictograph or a skin tone
	flagHalf
)

func span(low, high uint16) *unicode.RangeTable {
	return &unicode.RangeTable{R16: []unicode.Range16{{Lo: low, Hi: high, Stride: 1}}}
}

// members lists the characters of each class. A later row overrides an earlier.
var members = []struct {
	class  class
	tables []*unicode.RangeTable
}{
	{joins, []*unicode.RangeTable{unicode.L, unicode.Nd, span('_', '_')}},
	{unspaced, []*unicode.RangeTable{
		unicode.Han, unicode.Hiragana, unicode.Katakana, span(0x30FC, 0x30FC), unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar,
	}},
	{emoji, []*unicode.RangeTable{chars.Pictographs}},
	{mark, []*unicode.RangeTable{unicode.M, span(0xFF9E, 0xFF9F)}},
}

// zeroWidthSpace is invisible too, but it is there to separate words.
const zeroWidthSpace = 0x200B

var (
	// basic covers the characters below U+10000, once Prepare has run.
	basic [1 << 16]class
	once  sync.Once
)

// Prepare must be called before any other function.
func Prepare() {
	once.Do(func() {
		each := func(tables []*unicode.RangeTable, visit func(char rune)) {
			for _, table := range tables {
				for _, r := range table.R16 {
					for char := rune(r.Lo); char <= rune(r.Hi); char += rune(r.Stride) {
						visit(char)
					}
				}
			}
		}
		for _, m := range members {
			each(m.tables, func(char rune) { basic[char] = m.class })
		}
		each([]*unicode.RangeTable{unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point}, func(char rune) {
			if char != zeroWidthSpace && chars.IsIgnorable(char) {
				basic[char] = invisible
			}
		})
	})
}

// IsUnspaced reports whether char is of a script that needs no boundary.
func IsUnspaced(char rune) bool {
	Prepare()
	return classOf(char) == unspaced
}

// Joins reports whether char is part of a word, in a script with spaces.
func Joins(char rune) bool {
	Prepare()
	return classOf(char) == joins
}

func classOf(char rune) class {
	switch {
	case char < 1<<16:
		return basic[uint16(char)]
	case chars.IsFlagHalf(char):
		return flagHalf
	case chars.IsIgnorable(char):
		return invisible
	}
	for i := len(members) - 1; i >= 0; i-- {
		if unicode.In(char, members[i].tables...) {
			return members[i].class
		}
	}
	return apart
}

// classAfter returns the class of the character that starts at text[at].
func classAfter(text string, at int) class {
	if text[at] < utf8.RuneSelf {
		return basic[text[at]]
	} else if char, ok := symbols.Triple(text, at); ok {
		return basic[uint16(char)]
	} else if char, ok := symbols.Pair(text, at); ok {
		return basic[uint16(char)]
	}
	char, _ := utf8.DecodeRuneInString(text[at:])
	return classOf(char)
}

// classBefore returns the class of the character that ends before text[at].
func classBefore(text string, at int) class {
	if text[at-1] < utf8.RuneSelf {
		return basic[text[at-1]]
	} else if char, ok := symbols.Triple(text[:at], max(at-3, 0)); ok {
		return basic[uint16(char)]
	} else if char, ok := symbols.Pair(text[:at], max(at-2, 0)); ok {
		return basic[uint16(char)]
	}
	char, _ := utf8.DecodeLastRuneInString(text[:at])
	return classOf(char)
}

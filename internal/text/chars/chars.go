// Package chars holds the facts about characters that the standard library lacks.
package chars

import (
	"unicode"
	"unicode/utf8"
)

// MaxRun is the most characters that a text query looks through at once: dropped
// ones, merged ones, or marks. It keeps memory constant on any text. The format fixes it.
const MaxRun = 64

const (
	// Joiner makes one emoji of two, or joins two letters.
	Joiner = 0x200D
	// NonJoiner keeps two letters from joining.
	NonJoiner = 0x200C
)

// IsIgnorable reports whether char is a default ignorable code point.
func IsIgnorable(char rune) bool {
	if 0xFFF9 <= char && char <= 0xFFFB || 0x13430 <= char && char <= 0x1343F || unicode.Is(unicode.Prepended_Concatenation_Mark, char) {
		return false // formatting that shows
	}
	return unicode.In(char, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// IsFlagHalf reports whether char is a regional indicator.
func IsFlagHalf(char rune) bool { return 0x1F1E6 <= char && char <= 0x1F1FF }

// IsSkinTone reports whether char is an emoji modifier.
func IsSkinTone(char rune) bool { return 0x1F3FB <= char && char <= 0x1F3FF }

// IsTag reports whether char spells the region of a flag, such as Scotland's.
func IsTag(char rune) bool { return 0xE0020 <= char && char <= 0xE007F }

// Pictographs holds what an emoji sequence may be built on. It takes whole blocks,
// so that it also covers emoji newer than Go's tables.
var Pictographs = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0xA9, Hi: 0xAE, Stride: 5}, {Lo: 0x203C, Hi: 0x2049, Stride: 13}, {Lo: 0x2122, Hi: 0x2122, Stride: 1},
		{Lo: 0x2194, Hi: 0x21AA, Stride: 1}, {Lo: 0x231A, Hi: 0x2328, Stride: 1}, {Lo: 0x23CF, Hi: 0x23FA, Stride: 1},
		{Lo: 0x25AA, Hi: 0x2767, Stride: 1}, {Lo: 0x2794, Hi: 0x27BF, Stride: 1}, {Lo: 0x2934, Hi: 0x2935, Stride: 1},
		{Lo: 0x2B05, Hi: 0x2B55, Stride: 1}, {Lo: 0x3030, Hi: 0x303D, Stride: 13}, {Lo: 0x3297, Hi: 0x3299, Stride: 2},
	},
	R32: []unicode.Range32{{Lo: 0x1F000, Hi: 0x1F0FF, Stride: 1}, {Lo: 0x1F170, Hi: 0x1F1E5, Stride: 1}, {Lo: 0x1F200, Hi: 0x1FAFF, Stride: 1}},
}

// EmojiParts holds what joins or varies emoji, and is no symbol itself.
var EmojiParts = &unicode.RangeTable{
	R16: []unicode.Range16{{Lo: Joiner, Hi: Joiner, Stride: 1}, {Lo: 0x20E3, Hi: 0x20E3, Stride: 1}, {Lo: 0xFE0E, Hi: 0xFE0F, Stride: 1}},
	R32: []unicode.Range32{{Lo: 0xE0020, Hi: 0xE007F, Stride: 1}},
}

// Each visits the characters of a table.
func Each(table *unicode.RangeTable, visit func(char rune)) {
	for _, r := range table.R16 {
		for char := rune(r.Lo); char <= rune(r.Hi); char += rune(r.Stride) {
			visit(char)
		}
	}
	for _, r := range table.R32 {
		for char := rune(r.Lo); char <= rune(r.Hi); char += rune(r.Stride) {
			visit(char)
		}
	}
}

// Finished returns the length of text without a last character that is cut short.
func Finished(text []byte) int {
	for i := len(text) - 1; i >= max(0, len(text)-3); i-- {
		if utf8.RuneStart(text[i]) {
			if utf8.FullRune(text[i:]) {
				break
			}
			return i
		}
	}
	return len(text)
}

package chars

import (
	"slices"
	"testing"
	"unicode"
)

func TestEachVisitsWhatATableHolds(t *testing.T) {
	for _, table := range []*unicode.RangeTable{Pictographs, EmojiParts, unicode.White_Space, unicode.Lu} {
		var got, want []rune
		Each(table, func(char rune) { got = append(got, char) })
		for char := range rune(0xE1000) {
			if unicode.Is(table, char) {
				want = append(want, char)
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("visited %d characters from %U, want %d", len(got), got[0], len(want))
		}
	}
}

// The characters lie at the edges of each property.
func TestProperties(t *testing.T) {
	for name, c := range map[string]struct {
		is      func(rune) bool
		yes, no string
	}{
		"ignorable":  {IsIgnorable, "\u00AD\u034F\u115F\u200B\u200D\u2060\u3164\uFE0F\uFEFF\U000E0001\U000E0FFF", "a \u0301\u0600\u06DD\uFFF9\uFFFB\U00013430\U000E1000"},
		"flag half":  {IsFlagHalf, "🇦🇿", "\U0001F1E5\U0001F200"},
		"skin tone":  {IsSkinTone, "🏻🏿", "\U0001F3FA\U0001F400"},
		"tag":        {IsTag, "\U000E0020\U000E007F", "\U000E001F\U000E0080"},
		"pictograph": {func(char rune) bool { return unicode.Is(Pictographs, char) }, "©®‼⁉™❤㊙🀄👩🫶", "aª1#中🇦"},
	} {
		for at, char := range c.yes + c.no {
			if want := at < len(c.yes); c.is(char) != want {
				t.Errorf("%U is a %s: %t", char, name, !want)
			}
		}
	}
}

func TestFinishedLeavesOutOnlyTheStartOfACharacter(t *testing.T) {
	for text, want := range map[string]int{"": 0, "a": 1, "a中": 4, "a\xe4": 1, "a\xe4\xb8": 1, "\xf0\x9f\x98": 0, "\xe4a": 2, "a\xb8": 2, "a\xff": 2} {
		if got := Finished([]byte(text)); got != want {
			t.Errorf("Finished(%q) = %d, want %d", text, got, want)
		}
	}
}

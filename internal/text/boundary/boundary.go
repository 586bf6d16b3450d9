// Package boundary decides where a whole word may start and end. docs/commands.md
// states the rule.
package boundary

import (
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// Behind is how many bytes before a place can decide it.
const Behind = (chars.MaxRun + 1) * utf8.UTFMax

// Starts reports whether a whole word may start at text[at].
func Starts(text []byte, at int) bool {
	if at <= 0 || at >= len(text) { // nothing starts at the end
		return at == 0
	}
	if text[at-1]|text[at] < utf8.RuneSelf {
		return basic[text[at-1]] != joins
	}
	s := symbols.String(text)
	before := classBefore(s, at)
	if before >= mark {
		if before = baseBefore(s, at); before >= emoji {
			return !insideEmoji(s, at, before)
		}
	}
	return before != joins || classAfter(s, at) == unspaced
}

// Ends reports whether a whole word may end before text[at].
func Ends(text []byte, at int) bool {
	if at <= 0 || at >= len(text) { // nothing ends at the start
		return at == len(text)
	}
	if text[at-1]|text[at] < utf8.RuneSelf {
		return basic[text[at]] != joins
	}
	s := symbols.String(text)
	after := classAfter(s, at)
	if after >= mark {
		if after, _ = visibleAfter(s, at); after == mark || insideEmoji(s, at, baseBefore(s, at)) {
			return false
		}
	}
	if after != joins {
		return true
	}
	before := classBefore(s, at)
	return before == unspaced || before >= mark && baseBefore(s, at) == unspaced
}

// baseBefore returns the class of what the marks and invisible characters before
// text[at] sit on. Too many of them sit on nothing.
func baseBefore(text string, at int) class {
	for n := 0; n <= chars.MaxRun && at > 0; n++ {
		char, size := utf8.DecodeLastRuneInString(text[:at])
		if c := classOf(char); c != mark && c != invisible {
			return c
		}
		at -= size
	}
	return apart
}

// visibleAfter returns the class of the first visible character from text[at] on,
// and where it starts.
func visibleAfter(text string, at int) (class, int) {
	for n := 0; n <= chars.MaxRun && at < len(text); n++ {
		char, size := utf8.DecodeRuneInString(text[at:])
		if c := classOf(char); c != invisible {
			return c, at
		}
		at += size
	}
	return apart, at
}

// insideEmoji reports whether text[at] goes on with an emoji sequence or a flag,
// given the class of the base before it.
func insideEmoji(text string, at int, base class) bool {
	char, _ := utf8.DecodeRuneInString(text[at:])
	if base == flagHalf {
		halves := 0
		for ; halves <= chars.MaxRun; halves++ {
			before, size := utf8.DecodeLastRuneInString(text[:at])
			if at -= size; !chars.IsFlagHalf(before) {
				return halves%2 == 1 && chars.IsFlagHalf(char)
			}
		}
	}
	if base != emoji {
		return false
	}
	next, nextAt := visibleAfter(text, at)
	joint, _ := utf8.DecodeLastRuneInString(text[:nextAt])
	visible, _ := utf8.DecodeRuneInString(text[nextAt:])
	return chars.IsTag(char) || next == emoji && (joint == chars.Joiner || chars.IsSkinTone(visible))
}

// Decided returns the last place in an unfinished text up to which no later text can change a
// boundary. That is where its last visible character starts, unless too many invisible ones
// follow. The text ends with a whole character.
func Decided(text []byte) int {
	at := len(text)
	for n := 0; n <= chars.MaxRun && at > 0; n++ {
		char, size := utf8.DecodeLastRune(text[:at])
		if at -= size; classOf(char) != invisible {
			break
		}
	}
	return at
}

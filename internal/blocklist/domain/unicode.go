package domain

import (
	"slices"
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/net/idna"
	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/chars"
)

// profile maps names as browsers do, by UTS 46. [IsName] then says what a label may hold.
var profile = idna.New(idna.MapForLookup(), idna.StrictDomainName(false), idna.CheckHyphens(false))

// mostChars is more characters than a name can have before they are composed, the invisible
// ones apart. Refusing more keeps Punycode, which is quadratic, from a long query.
const mostChars = 4 * MaxName

// IsASCII reports whether a text needs no mapping but that of case.
func IsASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// AppendASCII appends the ASCII spelling of a name that has characters beyond ASCII, for rules
// and queries alike. It reports false if the name has none. The result has yet to pass [IsName].
//
// It allocates only if characters have to be expanded, composed or checked in their context.
func AppendASCII(dst []byte, name string) (_ []byte, ok bool) {
	var room [maxLabel]rune
	start, label, count, simple := len(dst), room[:0], 0, true
	var before traits
	for _, char := range name {
		t := traitsOf(char)
		if t&ignored != 0 {
			continue
		}
		if count++; t&refused != 0 || count > mostChars {
			return dst, false
		}
		// A label cannot start with a mark, and two marks in a row may need sorting.
		simple = simple && t&complicated == 0 && (t&isMark == 0 || len(label) > 0) && t&before&hasClass == 0
		switch before = t; {
		case !simple:
		case t.mapped() == '.':
			dst, label = append(appendLabel(dst, label), '.'), label[:0]
		case len(label) == maxLabel && t&isMark == 0 || len(dst)-start > MaxName+1:
			return dst, false
		default:
			label = append(label, t.mapped())
			simple = !slices.Equal(label, []rune{'x', 'n', '-', '-'}) // such a label has to be decoded
		}
	}
	if simple {
		return appendLabel(dst, label), true
	}
	// The copy lets callers keep their queries on the stack.
	ascii, err := profile.ToASCII(strings.Clone(name))
	return append(dst[:start], ascii...), err == nil
}

// Class says when a character of a running text is part of a name. It is a bit, so that
// classes form sets, or 0 for a character that always ends a name.
type Class uint8

// The classes. All but Letter also stand beside names, so they count only if a rule needs them.
const (
	Letter    Class = 1 << iota // also digits, the hyphen, the underscore and the ASCII dot
	Disguised                   // invisible, or another form of ASCII, as ① and ™ are
	Symbol                      // an emoji, for one
	Unspaced                    // a letter of a script that puts no space around a name
)

// ClassOf returns the class of a character.
func ClassOf(char rune) Class { return Class(traitsOf(char) >> classShift & 15) }

// traits is what UTS 46 says of one character. Its low bits are what that is mapped to, unless
// one of the first three flags is set.
type traits uint64

const (
	refused     traits = 1 << (21 + iota)
	ignored            // it is mapped to nothing
	complicated        // it becomes several, may compose with the one before, or is a joiner
	isMark
	hasClass // its combining class is not 0

	classShift = 26
	charShift  = 32 // in the cache, one more than the character itself
)

func (t traits) mapped() rune { return rune(t & (refused - 1)) }

// knownTraits caches what package idna has said of each character, which it does only for whole
// names and with allocations. A page of it takes no memory until it is used.
var knownTraits [1 << 16]atomic.Uint64

func traitsOf(char rune) traits {
	// The planes are spread, so that emoji do not evict the letters of the first.
	cell := &knownTraits[uint16(char+char>>16*0xE000)]
	t := traits(cell.Load())
	if rune(t>>charShift) != char+1 {
		t = deriveTraits(char) | traits(char+1)<<charShift
		cell.Store(uint64(t))
	}
	return t
}

func deriveTraits(char rune) (t traits) {
	// After a digit a mark is allowed, and composes with nothing.
	mapped, err := profile.ToUnicode("0" + string(char))
	mapped = mapped[1:]
	first, size := utf8.DecodeRuneInString(mapped)
	switch {
	case char == chars.Joiner || char == chars.NonJoiner:
		t, mapped = complicated, ""
	case err != nil || strings.ContainsFunc(mapped, func(c rune) bool { return c < utf8.RuneSelf && lower[c] == 0 && c != '.' && mayNotCompose(c) }):
		t = refused
	case mapped == "":
		t = ignored
	case size < len(mapped) || norm.NFC.QuickSpanString(mapped) < size:
		t = complicated
	default:
		if t = traits(first); unicode.IsMark(first) {
			t |= isMark
		}
		if norm.NFC.PropertiesString(mapped).CCC() != 0 {
			t |= hasClass
		}
	}
	return t | traits(classify(char, mapped, t&refused == 0))<<classShift
}

// mayNotCompose reports whether an ASCII sign stays one whatever follows it. The three others
// make ≮, ≠ and ≯ with a stroke.
func mayNotCompose(sign rune) bool { return sign < '<' || sign > '>' }

func classify(char rune, mapped string, allowed bool) Class {
	switch {
	case char < utf8.RuneSelf && (char == '.' || lower[char] != 0):
		return Letter
	case char < utf8.RuneSelf:
		return 0
	case unicode.In(char, unicode.L, unicode.M, unicode.Nd, unicode.Other_Alphabetic):
		if boundary.IsUnspaced(char) || unicode.Is(unicode.Hangul, char) {
			return Unspaced
		}
		return Letter
	case !allowed || strings.ContainsAny(mapped, ".<=>"): // an ideographic full stop ends a sentence
		return 0
	case mapped == "" || IsName(mapped):
		return Disguised
	case unicode.IsPunct(char) && !strings.ContainsRune("·׳״・", char): // these stand within words
		return 0
	}
	return Symbol
}

package domain

import (
	"strings"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/chars"
)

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
	complicated        // it becomes several, or is a joiner
	mayCompose         // with the one before
	isMark
	hasClass // its combining class is not 0

	classShift = 27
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
	case size < len(mapped):
		t = complicated
	default:
		if t = traits(first); unicode.IsMark(first) {
			t |= isMark
		}
		if norm.NFC.PropertiesString(mapped).CCC() != 0 {
			t |= hasClass
		}
		if norm.NFC.QuickSpanString(mapped) < size {
			t |= mayCompose
		}
	}
	return t | traits(classify(char, mapped, t&refused == 0))<<classShift
}

// What two characters may become in NFC, besides one.
const (
	apart     rune = 0              // they stay as they are
	reordered      = utf8.RuneError // anything else; its traits are refused
)

// knownPairs caches compose, as its two characters above its result. Package norm would take
// most of the time of a decomposed name.
var knownPairs [1 << 10]atomic.Uint64

// compose returns what NFC makes of two characters.
func compose(first, second rune) (both rune) {
	const charBits = 21
	key := uint64(first)<<charBits | uint64(second)
	cell := &knownPairs[key*0x9E3779B97F4A7C15>>54]
	if known := cell.Load(); known>>charBits == key {
		return rune(known % (1 << charBits))
	}
	pair := string(first) + string(second)
	switch composed := norm.NFC.String(pair); {
	case utf8.RuneCountInString(composed) == 1:
		both, _ = utf8.DecodeRuneInString(composed)
	case composed != pair:
		both = reordered
	}
	cell.Store(key<<charBits | uint64(both))
	return both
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

// Package normal normalizes characters by tables that it is given: it decomposes
// them, puts their marks in order, and composes them again. It knows no Unicode
// data but the arithmetic of Hangul, and tells where each result came from.
package normal

import (
	"iter"
	"unicode"

	"github.com/datdict/datdict/internal/trie/pack"
)

// CharBits is the width of a character. In a decomposition its combining class lies
// above it, and in the key of a composition the first character above the second.
const CharBits = 21

const charMask = 1<<CharBits - 1

// Tables say how characters decompose, and which pairs compose. A character that they do not
// list stands for itself, and has class 0.
type Tables struct {
	Decompositions, Compositions pack.Lists
}

// Unit is a character, and the first and the last of those that it came from.
type Unit struct {
	Char        rune
	First, Last uint8
	class       uint8
}

// IsStarter reports whether the character has class 0, so that no mark moves past it.
func (u Unit) IsStarter() bool { return u.class == 0 }

// Normalize appends the normal form of at most 256 characters to an empty dst.
func (t *Tables) Normalize(dst []Unit, chars []rune) []Unit {
	var room [pack.MaxList]uint32
	for source, char := range chars {
		pieces := append(room[:0], uint32(char))
		if i, found := t.Decompositions.Search(uint64(char)); found {
			pieces = t.Decompositions.Append(room[:0], i)
		}
		for _, piece := range pieces {
			u := Unit{rune(piece & charMask), uint8(source), uint8(source), uint8(piece >> CharBits)}
			dst = append(dst, u)
			for i := len(dst) - 1; i > 0 && u.class != 0 && dst[i-1].class > u.class; i-- {
				dst[i], dst[i-1] = dst[i-1], u
			}
		}
	}

	kept, starter := dst[:0], -1
	for _, u := range dst {
		// Only marks of a lower class may stand between the two.
		if last := len(kept) - 1; starter >= 0 && (starter == last || kept[last].class < u.class) {
			if both, ok := t.compose(kept[starter].Char, u.Char); ok {
				kept[starter].Char, kept[starter].Last = both, max(kept[starter].Last, u.Last)
				continue
			}
		}
		if u.class == 0 {
			starter = len(kept)
		}
		kept = append(kept, u)
	}
	return kept
}

// A Hangul syllable is a leading consonant, a vowel, and perhaps a trailing consonant.
const (
	firstSyllable, firstLead, firstVowel, noTrail = 0xAC00, 0x1100, 0x1161, 0x11A7
	leads, vowels, trails                         = 19, 21, 28
)

// IsLead reports whether char is a consonant that starts a Hangul syllable.
func IsLead(char rune) bool { return uint32(char-firstLead) < leads }

func isVowel(char rune) bool { return uint32(char-firstVowel) < vowels }
func isTrail(char rune) bool { return uint32(char-noTrail-1) < trails-1 }

// isOpen reports whether char is a syllable that has no trailing consonant.
func isOpen(char rune) bool {
	return uint32(char-firstSyllable) < leads*vowels*trails && (char-firstSyllable)%trails == 0
}

// Jamo returns the letters of a Hangul syllable, and nothing for another character.
func Jamo(char rune) []rune {
	i := char - firstSyllable
	if uint32(i) >= leads*vowels*trails {
		return nil
	}
	return []rune{firstLead + i/(vowels*trails), firstVowel + i/trails%vowels, noTrail + i%trails}
}

// IsJamoTail reports whether char can join the Hangul before it.
func IsJamoTail(char rune) bool { return isVowel(char) || isTrail(char) }

func (t *Tables) compose(first, second rune) (rune, bool) {
	switch {
	case t.Decompositions.Len() == 0: // nothing is normalized
		return 0, false
	case IsLead(first) && isVowel(second):
		return firstSyllable + ((first-firstLead)*vowels+second-firstVowel)*trails, true
	case isOpen(first) && isTrail(second):
		return first + second - noTrail, true
	}
	i, found := t.Compositions.Search(uint64(first)<<CharBits | uint64(second))
	if !found {
		return 0, false
	}
	return t.composite(i), true
}

func (t *Tables) composite(i uint64) rune {
	var room [pack.MaxList]uint32
	return rune(append(t.Compositions.Append(room[:0], i), 0)[0] & charMask)
}

// Base returns a normalized character without its marks.
func (t *Tables) Base(char rune) rune {
	var room [pack.MaxList]uint32
	if i, found := t.Decompositions.Search(uint64(char)); found {
		return rune(append(t.Decompositions.Append(room[:0], i), 0)[0] & charMask)
	}
	return char
}

// maxMarks is the most that Unicode composes with one letter, and maxComposites
// more than any letter has. They end a search in damaged tables.
const maxMarks, maxComposites = 3, 1024

// Composites yields the characters that marks or jamo can make of char.
func (t *Tables) Composites(char rune) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		first, count := char+1, rune(0)
		if t.Decompositions.Len() == 0 {
			return
		} else if IsLead(char) {
			first, count = firstSyllable+(char-firstLead)*vowels*trails, vowels*trails
		} else if isOpen(char) {
			count = trails - 1
		}
		for i := range count {
			if !yield(first + i) {
				return
			}
		}
		left := maxComposites
		t.composites(char, maxMarks, &left, yield)
	}
}

func (t *Tables) composites(char rune, marks int, left *int, yield func(rune) bool) bool {
	i, _ := t.Compositions.Search(uint64(char) << CharBits)
	for ; marks > 0 && i < t.Compositions.Len() && t.Compositions.Key(i)>>CharBits == uint64(char); i++ {
		if *left--; *left < 0 || !yield(t.composite(i)) || !t.composites(t.composite(i), marks-1, left, yield) {
			return false
		}
	}
	return true
}

// Sound reports whether the tables are in order and hold only characters, one for each
// composition.
func (t *Tables) Sound() bool {
	var room [pack.MaxList]uint32
	for i := range t.Compositions.Len() {
		if len(t.Compositions.Append(room[:0], i)) != 1 {
			return false
		}
	}
	return t.Decompositions.Sound(func(piece uint64) bool { return piece&charMask <= unicode.MaxRune && piece>>CharBits < 256 }) &&
		t.Compositions.Sound(func(char uint64) bool { return char <= unicode.MaxRune })
}

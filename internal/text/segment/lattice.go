// Package segment cuts text into its most probable words.
//
// A cut's probability is the product of its tokens'. A word's is its share of all
// weights, and a character outside the words has just under that of a word of weight 1.
// Start from the cut that has no word, and each occurrence of a word offers a fixed
// gain over the characters that it replaces. The best cut is then the set of
// occurrences that do not overlap and gain most, which one pass in the order of
// their ends finds. That is the order in which a scan gives them.
//
// A [Cutter] takes a text a window at a time, so its memory is constant.
package segment

import (
	"bytes"
	"unicode"
	"unicode/utf8"
)

// A score is the gain of a choice of words, shifted left over the place where the last
// of them ends. The place is inverted, so that of two equal gains the one that ends
// earlier is greater.
type score uint64

const (
	placeBits = 16
	placeMask = 1<<placeBits - 1
	noWords   = score(placeMask) // it gains nothing, and ends at 0
)

func (s score) end() int { return int(^s & placeMask) }

// A pick is a word's ID, where the word before it ends, and where it starts.
type pick uint64

func (p pick) id() int       { return int(p >> (2 * placeBits)) }
func (p pick) previous() int { return int(p >> placeBits & placeMask) }
func (p pick) start() int    { return int(p & placeMask) }

// lattice finds the best choice of words in one window. Its long arrays are indexed by place.
type lattice struct {
	text    []byte
	binary  bool // a character is a byte
	total   Log
	reached int // the end of the last word that was weighed

	best   [maxWindow + ahead]score    // of the words that end at or before the place
	picks  [maxWindow + blockSize]pick // the last word of a best score that ends here
	counts [maxWindow + 1]uint32       // the sum of charCounts before the place
}

// ahead is how many places of best are written at a time. The next word seldom ends
// more than a character further on, so most words need no loop to fill the gap.
const ahead = 4

// charCounts has 1 for a byte that starts a character, plus maybeSpace for one that a
// white space character may hold. Each of those holds at least one such byte.
// byteCounts is the same for a binary text.
var (
	charCounts = newCounts(utf8.RuneStart, asciiSpace+"\x80\xC2\xE1\xE2")
	byteCounts = newCounts(func(byte) bool { return true }, asciiSpace)
)

const (
	maybeSpace = 1 << placeBits
	asciiSpace = " \t\n\v\f\r"
)

func newCounts(startsChar func(byte) bool, inSpaces string) *[256]uint32 {
	var counts [256]uint32
	for b := range counts {
		if startsChar(byte(b)) {
			counts[b] = 1
		}
	}
	for _, b := range []byte(inSpaces) {
		counts[b] += maybeSpace
	}
	return &counts
}

func (l *lattice) reset(text []byte) {
	l.text, l.reached = text, 0
	l.setBest(0, noWords)
	table := charCounts
	if l.binary {
		table = byteCounts
	}
	sum, counts := uint32(0), l.counts[1:][:len(text)]
	for i, b := range text {
		sum += table[b]
		counts[i] = sum
	}
}

// An offer is an occurrence of a word that may be chosen.
type offer struct {
	gain       score // what it adds to the score of the words before it, as if those ended at 0
	word       pick  // with no word before it yet
	start, end uint32
}

// gain returns what a word of so many characters gains over them. A character costs 1
// more than the rarest word, which settles ties for words.
func (l *lattice) gain(chars uint32, weight Log) score {
	return (score(chars)*score(l.total+1) - score(l.total) + score(weight)) << placeBits
}

// weigh takes in offers, which are in the order of their ends, and then of their starts.
func (l *lattice) weigh(offers []offer) {
	reached := uint32(l.reached)
	best, last := l.best[reached], l.picks[reached]
	for i := range offers {
		o := &offers[i]
		for reached += ahead; reached < o.end; reached += ahead {
			l.setBest(reached, best)
		}
		before := l.best[o.start]
		with, picked := (before|placeMask)+o.gain, o.word|pick(before.end())<<placeBits
		if with >= best {
			last = picked
		}
		best, reached = max(best, with), o.end
		l.setBest(reached, best)
		l.picks[reached] = last
	}
	l.reached = int(reached)
}

func (l *lattice) setBest(place uint32, s score) {
	p := uint(min(place, maxWindow)) // That never bites, and spares four checks of bounds.
	l.best[p], l.best[p+1], l.best[p+2], l.best[p+3] = s, s, s, s
}

func (l *lattice) hasSpace(start, end int) bool {
	if l.binary {
		return bytes.ContainsAny(l.text[start:end], asciiSpace)
	}
	return bytes.ContainsFunc(l.text[start:end], isSpace)
}

// isSpace is unicode.IsSpace, but spares the characters of East Asia a search.
func isSpace(c rune) bool { return c == '\u3000' || c < '\u2060' && unicode.IsSpace(c) }

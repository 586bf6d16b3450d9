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
	"sort"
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
	cuts
	forced []Token // words that are tokens whatever they weigh

	best   [maxWindow + ahead]score    // of the words that end at or before the place
	picks  [maxWindow + blockSize]pick // the last word of a best score that ends here
	counts [maxWindow + 1]uint32       // the sum of charCounts before the place, with oneSpace for other white space too
}

// ahead is how many places of best are written at a time. The next word seldom ends
// more than a character further on, so most words need no loop to fill the gap.
const ahead = 4

// charCounts has 1 for a byte that starts a character, plus oneSpace for ASCII white space.
// byteCounts is the same for a binary text.
var (
	charCounts = newCounts(utf8.RuneStart)
	byteCounts = newCounts(func(byte) bool { return true })
)

const (
	oneSpace   = 1 << placeBits
	asciiSpace = " \t\n\v\f\r"
)

func newCounts(startsChar func(byte) bool) *[256]uint32 {
	var counts [256]uint32
	for b := range counts {
		if startsChar(byte(b)) {
			counts[b] = 1
		}
	}
	for _, b := range []byte(asciiSpace) {
		counts[b] += oneSpace
	}
	return &counts
}

func (l *lattice) reset(text []byte) {
	l.text, l.reached, l.forced = text, 0, l.forced[:0]
	l.find(text, l.binary)
	l.setBest(0, noWords)
	table := charCounts
	if l.binary {
		table = byteCounts
	}
	sum, from := uint32(0), 0
	for _, at := range l.wideSpaces {
		sum, from = addUp(l.counts[from+1:], text[from:at], table, sum)+oneSpace, int(at)
	}
	addUp(l.counts[from+1:], text[from:], table, sum)
}

// addUp writes the sum after each byte, and returns the last.
func addUp(counts []uint32, text []byte, table *[256]uint32, sum uint32) uint32 {
	for ; len(text) >= 4 && len(counts) >= 4; text, counts = text[4:], counts[4:] {
		a := sum + table[text[0]]
		b := a + table[text[1]]
		c := b + table[text[2]]
		sum = c + table[text[3]]
		counts[0], counts[1], counts[2], counts[3] = a, b, c, sum
	}
	for i, b := range text {
		sum += table[b]
		counts[i] = sum
	}
	return sum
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

// forcedAfter returns the index of the first forced word that ends after a place.
func (l *lattice) forcedAfter(at int) int {
	return sort.Search(len(l.forced), func(i int) bool { return l.forced[i].End > int64(at) })
}

func (l *lattice) overlapsForced(start, end int) bool {
	i := l.forcedAfter(start)
	return i < len(l.forced) && l.forced[i].Start < int64(end)
}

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

// Token is a piece of a text. Its ID is -1 unless it was chosen as a word.
type Token = struct {
	Start, End int64
	ID         int
}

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

// A pick is a word's ID, shifted left over the place where it starts.
type pick uint64

// lattice finds the best cut of one window. Its arrays are indexed by place.
type lattice struct {
	text    []byte
	binary  bool // a character is a byte
	total   Log
	best    [maxWindow + ahead]score // of the words that end at or before the place
	picks   [maxWindow + 1]pick      // the last word of a best score that ends here
	counts  [maxWindow + 1]uint32    // the sum of byteCounts before the place
	path    [maxWindow]uint16
	reached int  // the end of the last word that was offered
	last    pick // the last word of best[reached]
}

// ahead is how many places of best are written at a time. The next word seldom ends
// more than a character further on, so most words need no loop to fill the gap.
const ahead = 4

// byteCounts has 1 for a byte that starts a character, plus maybeSpace for one that a
// white space character may hold. Each of those holds at least one such byte.
var byteCounts = func() (counts [256]uint32) {
	for b := range counts {
		if utf8.RuneStart(byte(b)) {
			counts[b] = 1
		}
	}
	for _, b := range []byte(asciiSpace + "\x80\xC2\xE1\xE2") {
		counts[b] += maybeSpace
	}
	return counts
}()

const (
	maybeSpace = 1 << placeBits
	asciiSpace = " \t\n\v\f\r"
)

func (l *lattice) reset(text []byte) {
	l.text, l.reached = text, 0
	*(*[ahead]score)(l.best[:]) = [ahead]score{noWords, noWords, noWords, noWords}
	sum, counts := uint32(0), l.counts[1:][:len(text)]
	for i, b := range text {
		sum += byteCounts[b]
		counts[i] = sum
	}
}

// offer considers the word at text[start:end]. Words come by end, and then by start.
func (l *lattice) offer(start, end, id int, weight Log) {
	chars := l.counts[end] - l.counts[start]
	if chars >= maybeSpace && l.hasSpace(l.text[start:end]) || end < l.reached { // Only damage upsets the order.
		return
	}
	if chars &= placeMask; l.binary {
		chars = uint32(end - start)
	}
	best, last := l.best[l.reached], l.last
	for i := l.reached + ahead; i < end; i++ {
		l.best[i] = best
	}
	// A character costs 1 more than the rarest word, which settles ties for words.
	gain := score(max(chars, 1))*score(l.total+1) - score(l.total) + score(weight)
	with, picked := (l.best[start]|placeMask)+gain<<placeBits-score(end), pick(id)<<placeBits|pick(start)
	if with >= best {
		best, last = with, picked
	}
	next := (*[ahead]score)(l.best[end:])
	next[0], next[1], next[2], next[3] = best, best, best, best
	l.picks[end], l.last, l.reached = last, last, end
}

func (l *lattice) hasSpace(word []byte) bool {
	if l.binary {
		return bytes.ContainsAny(word, asciiSpace)
	}
	return bytes.ContainsFunc(word, unicode.IsSpace)
}

// kinds sorts the ASCII characters.
var kinds = func() (kinds [256]kind) {
	for _, c := range "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz" {
		kinds[c] = joining
	}
	for _, c := range asciiSpace {
		kinds[c] = space
	}
	return kinds
}()

type kind uint8

const (
	other kind = iota
	joining
	space
)

// appendBest appends the tokens of the best cut. The window starts at origin.
func appendBest[T ~Token](dst []T, l *lattice, origin int64) []T {
	path := l.path[:0]
	for end := l.best[l.reached].end(); end > 0; end = l.best[l.picks[end]&placeMask].end() {
		path = append(path, uint16(end))
	}
	text, at := l.text, 0
	joinsAt := -1 // the end of the last token, if that is of single letters and digits
	add := func(start, end, id int, joins bool) {
		if joins && start == joinsAt {
			dst[len(dst)-1] = T{Token(dst[len(dst)-1]).Start, origin + int64(end), -1}
		} else {
			dst = append(dst, T{origin + int64(start), origin + int64(end), id})
		}
		if joins {
			joinsAt = end
		}
	}
	for i := len(path) - 1; ; i-- {
		start, end, id := len(text), 0, 0
		if i >= 0 {
			end = int(path[i])
			start, id = int(l.picks[end]&placeMask), int(l.picks[end]>>placeBits)
		}
		for gap := text[:start]; at < len(gap); {
			from, k := at, kinds[gap[at]]
			switch at++; {
			case k != other:
				for at < len(gap) && kinds[gap[at]] == k {
					at++
				}
			case gap[from] >= utf8.RuneSelf && !l.binary:
				c, size := utf8.DecodeRune(gap[from:])
				if at = from + size; isWideSpace(c) {
					k = space
				}
			}
			if k != space {
				add(from, at, -1, k == joining)
			}
		}
		if i < 0 {
			return dst
		}
		add(start, end, id, end-start == 1 && kinds[text[start]] == joining)
		at = end
	}
}

// isWideSpace is unicode.IsSpace, but spares the characters of East Asia a search.
func isWideSpace(c rune) bool { return c == '\u3000' || c < '\u2060' && unicode.IsSpace(c) }

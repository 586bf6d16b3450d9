// Package bytefilter tells where in a text a word may start, from raw bytes and before
// any is decoded. It never misses a start. docs/design.md explains the method.
//
// A [Filter] is made in memory from a dictionary's words, so every file gains from it. A
// few words, or the short ones among many, are marked by shuffles, and the others by hashed
// grams. A table of prefixes then drops most false marks. Long words have a Bloom filter
// in place of the last two. Under folding, all of them read a sketch of the text.
package bytefilter

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/symbols"
)

const (
	// Block is how many bytes a word of marks covers.
	Block = 64
	// Reach is the most bytes from a start on that decide whether it is marked.
	Reach = Block

	// maxWords is where so much of any text passes that the other engines win.
	maxWords = 1 << 15
	// maxShuffled is how many words shuffles alone mark more cheaply than grams would.
	maxShuffled = 5 * wordsPerGroup
	// manyWords is where the two probes that a word spans at the longest stride mark too much.
	manyWords = 4096
	// fewSymbols is an alphabet, such as DNA or hex, in which short grams are common.
	fewSymbols = 16

	ones = 0x0101010101010101
)

var le = binary.LittleEndian

// Filter does not change once it is made.
type Filter struct {
	shuffle  *shuffle // each of the four may be nil
	grams    *grams
	prefixes *prefixes
	long     *bloom
	sketcher *sketcher // nil unless the file folds more than case
	blind    uint64    // set in text before it is hashed: the bit of ASCII case, if that is folded
}

// MaySuit reports whether [New] can succeed for a file, in constant time.
func MaySuit(f *format.File) bool {
	return f.Words > 0 && (f.Words <= maxWords || f.MinDepth >= longGram && f.Words <= maxLongWords)
}

// New returns a filter for a trie that [MaySuit], or nil if none would pay. Its time and
// memory are linear in the number of words.
func New(t *layout.Trie) *Filter {
	file, f, s := t.File, new(Filter), newSpeller(t)
	if file.FoldCase {
		f.blind = 0x20 * ones
	}
	if file.FoldWidth || file.FoldRules {
		// The walk from a start knows nothing of the spaces before or after its match.
		if t.HasSpacedEnds() {
			return nil
		}
		if f.sketcher, s.letters = newSketcher(s, file.FoldCase); f.sketcher == nil {
			return nil
		}
	}
	if s.space == symbols.Outside && file.MinDepth >= longGram && (file.Words > maxWords || file.Words > wordsPerGroup && file.Symbols <= fewSymbols || file.Words > maxShuffled && file.MinDepth >= 2*longGram) {
		if f.long = newBloom(s, f.blind); f.long == nil {
			return nil
		}
		f.long.letters = newLetterShuffle(s.letters, t.Symbols.Kind, file.FoldCase)
		return f
	}

	if file.Words > maxWords {
		return nil
	}

	all := make([]spelling, 0, 2*file.Words)
	var shorter [gramSize + maxStride]int // than each length, in words
	if !s.each(shortPrefix, prefixSize, func(text []byte, first bool) {
		one := spelling{size: len(text)}
		copy(one.bytes[:], text)
		all = append(all, one)
		for size := len(text) + 1; first && size < len(shorter); size++ {
			shorter[size]++
		}
	}) {
		return nil
	}
	if file.Words > 8 {
		f.prefixes = newPrefixes(all, f.blind)
	}
	shuffled := int(file.Words)
	if shuffled > maxShuffled {
		// A longer stride probes less, but leaves more words to the shuffles.
		stride := maxStride
		if shorter[gramSize+stride-1] > 2*wordsPerGroup || file.Words > manyWords {
			stride = 2
		}
		if shorter[gramSize+stride-1] > maxGroups*wordsPerGroup {
			stride = 1
		}
		if shuffled = shorter[gramSize+stride-1]; shuffled > maxGroups*wordsPerGroup || file.Symbols <= fewSymbols/2 {
			return nil
		}
		f.grams = newGrams(all, stride, f.blind)
		all = slices.DeleteFunc(all, f.grams.takes)
	}
	if len(all) > 0 {
		f.shuffle = newShuffle(all, shuffled, file.FoldCase)
	}
	return f
}

// Blocks returns how many blocks cover a text of some size.
func Blocks(size int) int { return int(uint(size+Block-1) / Block) }

// IsLong reports whether f is a Bloom filter.
func (f *Filter) IsLong() bool { return f.long != nil }

// ReadsTwice reports whether f has both shuffles and grams.
func (f *Filter) ReadsTwice() bool { return f.shuffle != nil && f.grams != nil }

// Mark sets a bit for each byte at which a word that lies in text may start, and perhaps
// for bytes past its end. It fills up to 63 marks, all of which must begin in text. It
// returns a bit for each of them that is not 0.
func (f *Filter) Mark(k Kernel, marks []uint64, text []byte) (used uint64) {
	return k.mark(f, marks, text)
}

func (f *Filter) markLong(k Kernel, marks []uint64, text []byte) (used uint64) {
	var lettered [64]uint64
	k.mark(&Filter{shuffle: f.long.letters}, lettered[:min(len(marks)+1, (len(text)+Block-1)/Block)], text)
	return f.long.mark(marks, lettered[:], text)
}

// listSlack is how many starts [Filter.List] needs room for beyond those that it lists.
const listSlack = 4

// List puts into starts the marks before n that stand a closer look at text, and returns
// how many do and how many it looked at. It fails if the marks outnumber the room.
func (f *Filter) List(starts []uint16, marks []uint64, used uint64, text []byte, n int) (count, marked int, ok bool) {
	for ; used != 0; used &= used - 1 {
		block := bits.TrailingZeros64(used)
		set, base := marks[block], block*Block
		next := count + bits.OnesCount64(set)
		if next+listSlack > len(starts) {
			return 0, 0, false
		}
		// Four at a time, whether there are so many or not, spares a branch on how many.
		for ; count < next; count += 4 {
			out := (*[4]uint16)(starts[count:])
			for i := range out {
				out[i], set = uint16(base+bits.TrailingZeros64(set)), set&(set-1)
			}
		}
		count = next
	}
	for count > 0 && int(starts[count-1]) >= n {
		count--
	}
	if f.prefixes == nil {
		return count, count, true
	}
	return f.prefixes.keep(starts[:count], text, f.blind), count, true
}

// eight returns the bytes of text from at on, with zeros past its end.
func eight(text []byte, at int) (x uint64) {
	if len(text) < 8 {
		for i := len(text) - 1; i >= at; i-- {
			x = x<<8 | uint64(text[i])
		}
		return x
	}
	from := min(at, len(text)-8)
	return le.Uint64(text[from:]) >> (8 * uint(at-from))
}

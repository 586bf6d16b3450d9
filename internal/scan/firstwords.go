package scan

import (
	"encoding/binary"
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/symbols"
)

const (
	// firstWordBits trades false passes against room in the second-level cache.
	firstWordBits = 20
	// keySize is how many bytes of a first word are hashed.
	keySize       = 8
	keyMultiplier = 0x1E3779B97F4A7C15
	// maxVisits bounds the time of making the set. A list with more prefixes than this in its first
	// words has most words of any text, so the set would not pay.
	maxVisits = 1 << 18
)

// firstWords is the set of the ASCII words, as a text spells them, with which a whole match can
// start: of "New York" it has "new". It is made in memory, and may hold others too.
type firstWords struct {
	bits [1 << firstWordBits / 64]uint64 // first, for the assembly
	full bool                            // it stands for every word, since the list has too many for a set to pay
}

var keyMasks = [16]uint64{0, 1<<8 - 1, 1<<16 - 1, 1<<24 - 1, 1<<32 - 1, 1<<40 - 1, 1<<48 - 1, 1<<56 - 1, 1<<64 - 1}

// keyHash hashes the first n bytes of x, which are ASCII, in any case.
func keyHash(x uint64, n int) uint64 {
	return (x | 0x20*ones) & keyMasks[n&15] * keyMultiplier >> (64 - firstWordBits)
}

// newFirstWords returns nil if folding hides where a first word, or a match, ends.
func newFirstWords(p *Plan) *firstWords {
	if p.trie.HasSpacedEnds() {
		return nil
	}
	m := firstWordMaker{units: &p.file.Units, set: new(firstWords)}
	seen := map[letter]bool{}
	for b, symbol := range p.symbols.Direct[:utf8.RuneSelf] {
		joins := strings.IndexByte(boundary.JoiningASCII, byte(b)) >= 0
		if tables := p.symbols.Folding; tables != nil && (symbol-1 < symbols.Reserved || joins && symbol == tables.Space) {
			return nil
		}
		switch l := (letter{symbol, uint64(b | 0x20)}); {
		case symbol == 0:
		case !joins:
			m.stops = append(m.stops, symbol)
		case !seen[l]:
			m.letters, seen[l] = append(m.letters, l), true
		}
	}
	m.visit(format.Root, 0, 0)
	m.set.full = m.visits > maxVisits
	return m.set
}

// letter is a byte that words are made of, as it is hashed, and its symbol.
type letter struct {
	symbol uint32
	key    uint64
}

type firstWordMaker struct {
	units   *format.Units
	letters []letter
	stops   []uint32 // the symbols of the other ASCII
	set     *firstWords
	visits  int
}

// visit adds the first words that start with some letters, which lead to a state.
func (m *firstWordMaker) visit(state uint32, key uint64, size int) {
	if m.visits++; m.visits > maxVisits {
		return
	}
	unit := m.units.At(state)
	base, ends := m.units.Base(unit), unit.IsWord() || size == keySize
	leadsOn := func(symbol uint32) bool { return m.units.Check(m.units.At(base+symbol)) == state }
	for i := 0; base != 0 && !ends && i < len(m.stops); i++ {
		ends = leadsOn(m.stops[i])
	}
	if h := keyHash(key, size); ends && size > 0 {
		m.set.bits[h/64] |= 1 << (h % 64)
	}
	for i := 0; base != 0 && size < keySize && i < len(m.letters); i++ {
		if l := m.letters[i]; leadsOn(l.symbol) {
			m.visit(base+l.symbol, key|l.key<<(8*size), size+1)
		}
	}
}

// sift clears the starts of the blocks at which stands a word that is not in the set. The blocks
// cover size bytes of text, which has at least keySize. It passes a word that has anything but ASCII
// within or just after its key, or that the blocks do not show the end of, unless they are the last.
func (s *firstWords) sift(k *Kernel, blocks []block, text []byte, size int, last bool) {
	var next block // what follows the blocks is unknown, or nothing
	unknown := uint64(0)
	if next[boundary.ASCII] = ^unknown; !last {
		blocks[len(blocks)-1][boundary.ASCII] &^= ^unknown << (size % 64)
	}
	for i := len(blocks) - 1; i >= 0; i-- {
		b := &blocks[i]
		tested := b[boundary.MayStart] & b[boundary.Joining]
		if wide, after := ^b[boundary.ASCII], ^next[boundary.ASCII]; wide|after != 0 {
			for n := 1; n <= keySize; n++ {
				tested &^= wide>>n | after<<(64-n)
			}
		}
		b[boundary.MayStart] &^= k.absent(s, text, 64*i, tested, ^b[boundary.Joining], ^next[boundary.Joining])
		next = *b
	}
}

// absentGo returns which of the starts in the block at an offset have a word that is not in the set.
// The last two planes have the bytes that end words, in this block and the next.
func absentGo(s *firstWords, text []byte, offset int, starts, stops, nextStops uint64) (absent uint64) {
	for lastLoad := len(text) - keySize; starts != 0; starts &= starts - 1 {
		at := bits.TrailingZeros64(starts) & 63
		from := min(offset+at, lastLoad)
		x := binary.LittleEndian.Uint64(text[from:from+keySize]) >> (8 * (offset + at - from) & 63)
		h := keyHash(x, bits.TrailingZeros64(stops>>at|nextStops<<1<<(63-at)|1<<keySize))
		absent |= (^s.bits[h/64] >> (h % 64) & 1) << at
	}
	return absent
}

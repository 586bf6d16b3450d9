package bytefilter

import "math/bits"

const (
	longGram   = 8
	longPrefix = 32
	// longStride trades probes against the size of the filter.
	longStride = 8
	// maxLongWords keeps the filter within 32 MB.
	maxLongWords = 1 << 21
)

// bloom serves words of eight bytes or more, however many and however few their letters.
// It holds a gram for each place in a stride, and a word's first bytes: as many as the
// shortest has, or 16, 24 or 32. It is asked only where a run of the words' letters is long enough.
type bloom struct {
	letters  *shuffle
	cells    []uint64
	shift    uint
	blind    uint64
	shortest int // up to longPrefix
	run      int // the same, up to a Block
	stride   int
	sizes    uint64 // a bit for each size of the first bytes
}

func newBloom(s *speller, blind uint64) *bloom {
	b := &bloom{blind: blind, shortest: int(min(s.trie.File.MinDepth, longPrefix))}
	b.run = int(min(s.trie.File.MinDepth, Block))
	b.stride = min(b.shortest-longGram+1, longStride)
	size := max(bits.Len32(s.trie.File.Words*uint32(b.stride+1))-3, 9) // 8 to 16 bits an entry, for a long list
	b.cells, b.shift = make([]uint64, 1<<size), uint(64-size)
	sound := true
	if !s.each(longPrefix, b.shortest, func(text []byte, _ bool) {
		if sound = sound && len(text) >= b.shortest; !sound {
			return
		}
		// The last grams tell most: URLs and paths share their first.
		for place := range b.stride {
			b.add(b.gram(text[b.shortest-longGram-place:]))
		}
		text = text[:max(b.shortest, len(text)&^7)]
		b.sizes |= 1 << len(text)
		b.add(b.hash(text))
	}) || !sound {
		return nil
	}
	return b
}

func (b *bloom) gram(text []byte) uint64 { return (le.Uint64(text) | b.blind) * multiplier }

// hash takes eight bytes or more.
func (b *bloom) hash(text []byte) uint64 {
	hash := b.gram(text[len(text)-8:])
	for ; len(text) > 8; text = text[8:] {
		hash = bits.RotateLeft64(hash, 29)*multiplier + b.gram(text)
	}
	return (hash ^ hash>>32) * multiplier
}

// cellBits holds the three bits that a hash sets in its cell.
var cellBits = func() (table [1 << 10]uint64) {
	for i := range table {
		x := uint64(i+1) * multiplier
		x = (x ^ x>>29) * multiplier
		table[i] = 1<<(x>>58) | 1<<(x>>52&63) | 1<<(x>>46&63)
	}
	return table
}()

func bitsOf(hash uint64) uint64 { return cellBits[hash>>33%uint64(len(cellBits))] }

func (b *bloom) add(hash uint64) { b.cells[hash>>(b.shift&63)] |= bitsOf(hash) }

// lacks is 0 if the filter may hold a hash.
func (b *bloom) lacks(hash uint64) uint64 { return bitsOf(hash) &^ b.cells[hash>>(b.shift&63)] }

// mark is [Filter.Mark], given for each of its blocks and the next where four bytes in a row
// are letters.
func (b *bloom) mark(marks, lettered []uint64, text []byte) (used uint64) {
	grams, fitting := text[min(len(text), b.shortest-longGram):], len(text)-b.run+1
	for i := range marks {
		set, next := lettered[i], lettered[i+1]
		for run := places; run < b.run; run += min(run, b.run-run) {
			more := uint(min(run, b.run-run))
			set, next = set&(set>>(more&63)|next<<(-more&63)), next&(next>>(more&63))
		}
		// One probe serves a stride of starts. It lies where the first of them has its last
		// gram. No branch waits for its cell, so the cache misses overlap.
		passed := uint64(0)
		for set &= 1<<max(0, fitting-i*Block) - 1; set != 0; {
			first := bits.TrailingZeros64(set)
			served := set & ((1<<(b.stride&63) - 1) << first)
			_, none := bits.Sub64(b.lacks(b.gram(grams[i*Block+first:])), 1, 0)
			passed, set = passed|served&-none, set&^served
		}
		marks[i] = passed
	}
	for i, passed := range marks {
		for ; passed != 0; passed &= passed - 1 {
			if !b.startsWord(text[i*Block+bits.TrailingZeros64(passed):]) {
				marks[i] &^= passed & -passed
			}
		}
		used |= min(marks[i], 1) << (i & 63)
	}
	return used
}

func (b *bloom) startsWord(text []byte) bool {
	for sizes := b.sizes; sizes != 0; sizes &= sizes - 1 {
		if size := bits.TrailingZeros64(sizes); size <= len(text) && b.lacks(b.hash(text[:size])) == 0 {
			return true
		}
	}
	return false
}

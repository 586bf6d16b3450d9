package segment

import (
	"math/bits"
	"slices"
)

// Token is a piece of a text. Its ID is -1 unless it was chosen as a word.
type Token = struct {
	Start, End int64
	ID         int
}

// tokenizer turns a choice of words into tokens.
type tokenizer struct {
	// By block, where the chosen words start and end.
	words  [maxWindow/blockSize + 1]struct{ starts, ends uint64 }
	starts [maxWindow]uint16 // by token
}

// markWords follows the best choice of words back from its end, and adds the forced ones.
func (t *tokenizer) markWords(l *lattice) {
	clear(t.words[:len(l.text)/blockSize+1])
	mark := func(start, end uint) {
		t.words[start/blockSize].starts |= 1 << (start % blockSize)
		t.words[end/blockSize].ends |= 1 << (end % blockSize)
	}
	for end := uint(l.best[l.reached].end()); end > 0; {
		p := l.picks[end]
		mark(uint(p.start()), end)
		end = uint(p.previous())
	}
	for _, word := range l.forced {
		mark(uint(word.Start), uint(word.End))
		l.picks[word.End] = pick(word.ID) << (2 * placeBits)
	}
}

// carry is what one block's masks leave for the next.
type carry struct {
	inWord, joining, inToken uint64 // whether the last place was
	inChar                   uint64 // the places that its last character reaches
}

// bounds returns where the tokens of a block start and end.
func (t *tokenizer) bounds(l *lattice, index int, c *carry) (starts, ends uint64) {
	text, words, b := l.text[index*blockSize:], t.words[index], &l.blocks[index]
	// Taking each word's start from its end leaves the bits between them.
	var inWord uint64
	inWord, c.inWord = bits.Sub64(words.ends, words.starts, c.inWord)

	// Outside the words, characters beyond ASCII are decoded one by one.
	joining, inChar := b.joining, c.inChar
	c.inChar = 0
	for left := b.wide &^ inWord &^ inChar; left != 0 && !l.binary; left &^= inChar {
		at := bits.TrailingZeros64(left)
		traits, size := traitsAt(text, at)
		all := uint64(1)<<(size&7) - 1
		joining |= uint64(traits&letter) << at
		left, inChar, c.inChar = left&(left-1), inChar|(all-1)<<at, all>>1>>(blockSize-1-at)
	}
	// What goes on with a letter joins as that does. Adding a bit at the start of such a run clears it.
	goesOn := inChar | b.tied
	joining &^= goesOn | inWord
	joining |= goesOn &^ (goesOn + (joining<<1|c.joining)&goesOn)

	inToken := ^b.space | inWord
	joined := joining & (joining<<1 | c.joining)
	starts = words.starts | inToken&^inWord&^goesOn&^joined
	ends = (inToken<<1 | c.inToken) & (starts | ^inToken)
	c.joining, c.inToken = joining>>(blockSize-1), inToken>>(blockSize-1)
	return starts, ends
}

// appendTokens appends the tokens of a window that starts at origin.
func appendTokens[T ~Token](dst []T, t *tokenizer, l *lattice, origin int64) []T {
	t.markWords(l)
	var c carry
	started, ended := 0, 0
	for block := 0; block*blockSize <= len(l.text); block++ {
		starts, ends := t.bounds(l, block, &c)
		for at := block * blockSize; starts != 0; starts &= starts - 1 {
			t.starts[started] = uint16(at + bits.TrailingZeros64(starts))
			started++
		}
		n := bits.OnesCount64(ends)
		dst = slices.Grow(dst, n)[:len(dst)+n]
		picks := (*[blockSize]pick)(l.picks[block*blockSize:])
		fill(dst[len(dst)-n:], t.starts[ended:], ends, t.words[block].ends, picks, origin, origin+int64(block*blockSize))
		ended += n
	}
	return dst
}

// fill writes the tokens that end in the block at offset base. It is a function of its
// own so that its loop has the registers to itself.
//
//go:noinline
func fill[T ~Token](tokens []T, starts []uint16, ends, wordEnds uint64, picks *[blockSize]pick, origin, base int64) {
	for i, start := range starts[:len(tokens)] {
		at := bits.TrailingZeros64(ends) % blockSize
		id := picks[at].id()
		if ends&-ends&^wordEnds != 0 {
			id = -1
		}
		tokens[i], ends = T{origin + int64(start), base + int64(at), id}, ends&(ends-1)
	}
}

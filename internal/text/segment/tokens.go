package segment

import (
	"math/bits"
	"slices"
	"unicode/utf8"
)

// Token is a piece of a text. Its ID is -1 unless it was chosen as a word.
type Token = struct {
	Start, End int64
	ID         int
}

// A block is 64 places of a window, and a mask has a bit for each. Tokens are short
// and of every kind, so a loop that told them apart one by one would mispredict at most.
const blockSize = 64

// tokenizer turns a choice of words into tokens.
type tokenizer struct {
	// By block, where the chosen words start and end.
	words  [maxWindow/blockSize + 1]struct{ starts, ends uint64 }
	starts [maxWindow]uint16 // by token
}

// A byte's classes each have a lane of 16 bits, so that one sum makes all three masks
// of 16 bytes.
const (
	joiningLane = 1 << (16 * iota) // an ASCII letter or digit
	spaceLane                      // ASCII white space
	wideLane                       // beyond ASCII
)

var classes = func() (classes [256]uint64) {
	for _, c := range "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz" {
		classes[c] = joiningLane
	}
	for _, c := range asciiSpace {
		classes[c] = spaceLane
	}
	for b := utf8.RuneSelf; b < len(classes); b++ {
		classes[b] = wideLane
	}
	return classes
}()

// classify returns the masks of the block that text starts with. Places past the end
// of text count as white space.
func classify(text []byte) (joining, space, wide uint64) {
	var padded [blockSize]byte
	block := &padded
	if len(text) >= blockSize {
		block = (*[blockSize]byte)(text)
	} else {
		space = ^uint64(0) << copy(padded[:], text)
	}
	four := func(b []byte) uint64 { return classes[b[0]] + 2*(classes[b[1]]+2*(classes[b[2]]+2*classes[b[3]])) }
	for at := 0; at <= blockSize-16; at += 16 {
		b := (*[16]byte)(block[at:])
		lanes := four(b[:]) | four(b[4:])<<4 | four(b[8:])<<8 | four(b[12:])<<12
		joining |= uint64(uint16(lanes)) << at
		space |= uint64(uint16(lanes/spaceLane)) << at
		wide |= lanes / wideLane << at
	}
	return joining, space, wide
}

// markWords follows the best choice of words back from its end.
func (t *tokenizer) markWords(l *lattice) {
	clear(t.words[:len(l.text)/blockSize+1])
	for end := uint(l.best[l.reached].end()); end > 0; {
		p := l.picks[end]
		start := uint(p.start())
		t.words[start/blockSize].starts |= 1 << (start % blockSize)
		t.words[end/blockSize].ends |= 1 << (end % blockSize)
		end = uint(p.previous())
	}
}

// carry is what one block's masks leave for the next.
type carry struct {
	inWord, joining, inToken uint64 // whether the last place was
	inChar, space            uint64 // the places that its last character reaches
}

// bounds returns where the tokens of a block start and end.
func (t *tokenizer) bounds(l *lattice, block int, c *carry) (starts, ends uint64) {
	text, words := l.text[block*blockSize:], t.words[block]
	joining, space, wide := classify(text)
	// Taking each word's start from its end leaves the bits between them.
	var inWord uint64
	inWord, c.inWord = bits.Sub64(words.ends, words.starts, c.inWord)
	// A word of one letter or digit joins its neighbours as if it were none.
	nextEnds := words.ends >> 1
	if len(text) >= blockSize {
		nextEnds |= t.words[block+1].ends << (blockSize - 1)
	}
	joining &= ^inWord | words.starts&nextEnds

	// Outside the words, characters beyond ASCII are decoded one by one.
	inChar := c.inChar
	space |= c.space
	c.inChar, c.space = 0, 0
	for left := wide &^ inWord &^ inChar; left != 0 && !l.binary; left &^= inChar {
		at := bits.TrailingZeros64(left)
		char, size := utf8.DecodeRune(text[at:])
		all := uint64(1)<<(size&7) - 1
		beyond := all >> 1 >> (blockSize - 1 - at)
		left, inChar, c.inChar = left&(left-1), inChar|(all-1)<<at, beyond
		if isSpace(char) {
			space, c.space = space|all<<at, beyond
		}
	}

	inToken := ^space | inWord
	joined := joining & (joining<<1 | c.joining)
	starts = (words.starts | inToken&^inWord&^inChar) &^ joined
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
		// The token is a word if one ends with it, and nothing has joined that.
		id := picks[at].id()
		if uint64(uint16(picks[at])^start)|ends&-ends&^wordEnds != 0 {
			id = -1
		}
		tokens[i], ends = T{origin + int64(start), base + int64(at), id}, ends&(ends-1)
	}
}

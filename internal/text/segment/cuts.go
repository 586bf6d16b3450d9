package segment

import (
	"math/bits"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// A block is 64 places of a window, and a mask has a bit for each. Tokens are short
// and of every kind, so a loop that told them apart one by one would mispredict at most.
const blockSize = 64

// block has what is known of some places before any word is chosen.
type block struct {
	joining uint64 // an ASCII letter or digit
	space   uint64 // white space that is a cluster by itself
	wide    uint64 // beyond ASCII
	odd     uint64 // a byte of oddLane
	tied    uint64 // a character that no token may start with, nor end before
}

// cuts knows where a window may be cut.
type cuts struct {
	blocks     [maxWindow/blockSize + 1]block
	ties       bool     // some place is tied
	wideSpaces []uint16 // where the white space beyond ASCII starts
	// No grapheme cluster that starts before this place goes past it.
	clustered int
}

func (c *cuts) isTied(at int) bool {
	return c.blocks[uint(at)/blockSize].tied>>(uint(at)%blockSize)&1 != 0
}

func (c *cuts) tie(at int) {
	c.blocks[at/blockSize].tied |= 1 << (at % blockSize)
	c.ties = true
}

// A byte's classes each have a lane of 16 bits, so that one sum makes all four masks
// of 16 bytes.
const (
	joiningLane = 1 << (16 * iota) // an ASCII letter or digit
	spaceLane                      // ASCII white space
	wideLane                       // beyond ASCII
	oddLane                        // it may start a character that is white space, or matters to clusters
)

// plainLeads start only characters that are neither: Latin, Greek, Cyrillic, Han and Hangul ones.
const plainLeads = "\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xCA\xCB\xCE\xCF\xD0\xD1\xD3\xD4\xD5\xE4\xE5\xE6\xE7\xE8\xE9\xEB\xEC"

var classes = func() (classes [256]uint64) {
	for _, c := range "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz" {
		classes[c] = joiningLane
	}
	for _, c := range asciiSpace {
		classes[c] = spaceLane
	}
	for b := utf8.RuneSelf; b < len(classes); b++ {
		if classes[b] = wideLane; utf8.RuneStart(byte(b)) {
			classes[b] |= oddLane
		}
	}
	for _, b := range []byte(plainLeads) {
		classes[b] = wideLane
	}
	return classes
}()

// classify fills in the block that text starts with. Places past the end of text count
// as white space.
func (b *block) classify(text []byte) {
	var padded [blockSize]byte
	var joining, space, wide, odd uint64
	all := &padded
	if len(text) >= blockSize {
		all = (*[blockSize]byte)(text)
	} else {
		space = ^uint64(0) << copy(padded[:], text)
	}
	four := func(b []byte) uint64 { return classes[b[0]] + 2*(classes[b[1]]+2*(classes[b[2]]+2*classes[b[3]])) }
	for at := 0; at < min(len(text), blockSize); at += 16 {
		b := (*[16]byte)(all[at&48:])
		lanes := four(b[:]) | four(b[4:])<<4 | four(b[8:])<<8 | four(b[12:])<<12
		joining |= uint64(uint16(lanes)) << (at & 48)
		space |= uint64(uint16(lanes/spaceLane)) << (at & 48)
		wide |= uint64(uint16(lanes/wideLane)) << (at & 48)
		odd |= lanes / oddLane << (at & 48)
	}
	*b = block{joining: joining, space: space, wide: wide, odd: odd}
}

// find looks at a window. In a binary one, a character is a byte and there are no clusters.
func (c *cuts) find(text []byte, binary bool) {
	c.ties, c.clustered, c.wideSpaces = false, 0, c.wideSpaces[:0]
	blocks := c.blocks[:len(text)/blockSize+1]
	for i := range blocks {
		blocks[i].classify(text[i*blockSize:])
	}
	for i := 0; i < len(blocks) && !binary; i++ {
		for left := blocks[i].odd; left != 0; left &= left - 1 {
			at := i*blockSize + bits.TrailingZeros64(left)
			if t, size := traitsAt(text, at); t&^letter != 0 {
				c.takeOdd(text, at, size, t)
			}
		}
	}
}

// takeOdd notes a character that is white space, or matters to clusters. The commonest need only the
// character before them, and the rest are left to the library.
func (c *cuts) takeOdd(text []byte, at, size int, t traits) {
	if t&space != 0 {
		c.wideSpaces = append(c.wideSpaces, uint16(at))
	}
	if at < c.clustered {
		return
	}
	if t&space != 0 {
		c.setSpace(at, at+size, true)
	}
	if t&attaches != 0 && at > c.clustered && text[at-1] >= ' ' && text[at-1] != 0x7F {
		c.tie(at)
		_, before := utf8.DecodeLastRune(text[:at])
		c.setSpace(at-before, at, false)
	}
	if t&contextual == 0 {
		return
	}
	start := at
	for start > c.clustered && (start == at || c.isTied(start)) {
		_, before := utf8.DecodeLastRune(text[c.clustered:start])
		start -= before
	}
	for ; start <= at; start = c.clustered {
		cluster, _, _, _ := uniseg.FirstGraphemeCluster(text[start:], -1)
		c.clustered = start + len(cluster)
		for i := range string(cluster) {
			if i > 0 {
				c.tie(start + i)
			}
		}
		if _, first := utf8.DecodeRune(cluster); first < len(cluster) {
			c.setSpace(start, c.clustered, false)
		}
	}
}

func (c *cuts) setSpace(start, end int, on bool) {
	for at := start; at < end; at++ {
		if c.blocks[at/blockSize].space &^= 1 << (at % blockSize); on {
			c.blocks[at/blockSize].space |= 1 << (at % blockSize)
		}
	}
}

// tieWords ties the places inside a word of a script with spaces, and inside a number. The window
// is text[from:].
func (c *cuts) tieWords(text []byte, from int, binary bool) {
	boundary.Prepare()
	digit := func(char rune, _ int) bool { return unicode.IsDigit(char) && (char < utf8.RuneSelf || !binary) }
	for at, size := from, 0; at < len(text); at += size {
		var char rune
		if char, size = utf8.DecodeRune(text[at:]); at == from || 0x4E00 <= char && char <= 0x9FFF { // which are Han
			continue
		}
		if (!binary || text[at]|text[at-1] < utf8.RuneSelf) && !boundary.Starts(text, at) && !boundary.Ends(text, at) {
			c.tie(at - from)
		} else if (char == '.' || char == ',') && digit(utf8.DecodeLastRune(text[:at])) && digit(utf8.DecodeRune(text[at+1:])) {
			c.tie(at - from)
			c.tie(at - from + 1)
		}
	}
}

// traits are what a character beyond ASCII means to the cut.
type traits uint8

const (
	letter     traits = 1 << iota // or digit, of a script with spaces
	space                         // white space
	attaches                      // it goes on with the cluster of any character but a control
	contextual                    // it matters to clusters in some other way
)

// pages holds the traits of each 256 characters, once a text has had one of them.
var pages [(unicode.MaxRune + 1) / 256]atomic.Pointer[[256]traits]

// traitsAt returns those of the character that starts at a place, and its size.
func traitsAt(text []byte, at int) (_ traits, size int) {
	if char, ok := symbols.Triple(symbols.String(text), at); ok && char>>11 != 0x1B { // which is no surrogate
		if page := pages[uint8(char>>8)].Load(); page != nil {
			return page[uint8(char)], 3
		}
	}
	char, size := utf8.DecodeRune(text[at:])
	return traitsOf(char), size
}

func traitsOf(char rune) traits {
	page := pages[char>>8].Load()
	if page == nil {
		page = newPage(char >> 8)
	}
	return page[uint8(char)]
}

// newPage learns how characters form clusters by asking the library about pairs.
func newPage(index rune) *[256]traits {
	page := new([256]traits)
	for i := range page {
		char := index<<8 + rune(i)
		text, t := string(char), &page[i]
		if boundary.Joins(char) {
			*t = letter
		} else if unicode.IsSpace(char) {
			*t = space
		}
		switch {
		case classes[text[0]]&oddLane == 0:
		case char != chars.Joiner && isCluster("a"+text):
			*t |= attaches
		case char == chars.Joiner || isCluster(text+text) || !isCluster(text+"\u0301"): // a flag's half, a jamo, a prefix or a control
			*t |= contextual
		}
	}
	pages[index].Store(page)
	return page
}

func isCluster(text string) bool {
	_, rest, _, _ := uniseg.FirstGraphemeClusterInString(text, -1)
	return rest == ""
}

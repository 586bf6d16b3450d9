package scan

import (
	"encoding/binary"

	"github.com/datdict/datdict/internal/text/boundary"
)

// block holds four planes, with a bit for each of 64 bytes of a text.
type block = boundary.Block

// classifier says which bytes are in each plane. A plane is a set of classes, and a class is some
// low nibbles under some high ones, so that a vector kernel finds all with two shuffles. The
// assembly reads the first three fields.
type classifier struct {
	nibbles [32]uint8 // the classes that each low nibble allows, and then each high one
	sets    uint32    // the classes of each plane, a byte each
	flip    uint8     // 0x80 if the classes are of the bytes beyond ASCII, since a shuffle takes only the others
	ofByte  [256]uint8
}

// newClassifier takes the members of up to eight classes, which are all ASCII or all not.
func newClassifier(sets uint32, classes ...string) *classifier {
	c := &classifier{sets: sets}
	for class, members := range classes {
		for _, b := range []byte(members) {
			c.flip = b & 0x80
			c.nibbles[b&15] |= 1 << class
			c.nibbles[16+b&^0x80>>4] |= 1 << class
		}
	}
	for b := range c.ofByte {
		c.ofByte[uint8(b)^c.flip] = c.nibbles[b&15] & c.nibbles[16+b>>4]
	}
	return c
}

const (
	digits       = "0123456789"
	earlyLetters = "ABCDEFGHIJKLMNOabcdefghijklmno"
	lateLetters  = "PQRSTUVWXYZpqrstuvwxyz"
	// allASCII has each low nibble, and each high one of ASCII.
	allASCII = "\x00\x11\x22\x33\x44\x55\x66\x77\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F"
)

// wordBytes gives the planes that package boundary starts from.
var wordBytes = newClassifier(0b1111<<(8*boundary.Joining)|0b10000<<(8*boundary.ASCII), digits, earlyLetters, lateLetters, "_", allASCII)

// wideBytes gives those for the bytes beyond ASCII.
var wideBytes = newClassifier(1<<(8*boundary.Trailing)|0b110<<(8*boundary.LetterLead)|0b1000<<(8*boundary.HanLead)|0b110000<<(8*boundary.HanAfterE4),
	"\x80\x91\xA2\xB3\x84\x85\x86\x87\x88\x89\x8A\x8B\x8C\x8D\x8E\x8F", "\xC4\xC5\xC6\xC7\xC8\xC9\xCA", "\xD0\xD1\xD3",
	"\xE5\xE6\xE7\xE8\xE9", "\xE4", "\xB8\xB9\xBA\xBB\xBC\xBD\xBE\xBF")

const ones = 0x0101010101010101

// gather packs the top bits of eight bytes into one.
func gather(x uint64) uint64 { return x & highBits * 0x0002040810204081 >> 56 }

// classifyGo fills a block for each 64 bytes that text has begun. Bytes past its end count as zeros.
func classifyGo(out []block, text []byte, c *classifier) {
	for i := range blocksOf(len(text)) {
		part := text[64*i:]
		if len(part) < 64 {
			var padded [64]byte
			copy(padded[:], part)
			part = padded[:]
		}
		if c == wordBytes {
			out[i] = classifyWords((*[64]byte)(part), len(text)-64*i)
			continue
		}
		var four block
		for j := 0; j < 64; j += 8 {
			classes := uint64(0)
			for k, b := range part[j : j+8] {
				classes |= uint64(c.ofByte[b]) << (8 * k & 63)
			}
			for plane := range four {
				in := classes & (uint64(uint8(c.sets>>(8*plane))) * ones)
				four[plane] |= gather(in&(0x7F*ones)+0x7F*ones|in) << j
			}
		}
		out[i] = four
	}
}

// classifyWords serves wordBytes by arithmetic on eight bytes at a time. Only the first size bytes
// are not zero.
func classifyWords(text *[64]byte, size int) (b block) {
	var joining, wide uint64
	for j := 0; j < min(size, 64); j += 8 {
		x := binary.LittleEndian.Uint64(text[j&56:])
		low := x &^ highBits
		// Adding 0x80-n sets the top bit of each byte that is at least n.
		small := low | 0x20*ones
		letter := (small + (0x80-'a')*ones) &^ (small + (0x80-'z'-1)*ones)
		digit := (low + (0x80-'0')*ones) &^ (low + (0x80-'9'-1)*ones)
		underscore := ^(low ^ '_'*ones + 0x7F*ones)
		joining |= gather((letter|digit|underscore)&^x) << (j & 63)
		wide |= gather(x) << (j & 63)
	}
	return block{boundary.Joining: joining, boundary.ASCII: ^wide}
}

// blocksOf returns how many blocks cover some bytes.
func blocksOf(size int) int { return int(uint(size+63) / 64) }

// wordBlocks returns the blocks of a text and of the place after it, with the planes that package
// boundary starts from.
func (k *Kernel) wordBlocks(room []block, text []byte) []block {
	blocks := room[:len(text)/64+1]
	blocks[len(blocks)-1] = block{boundary.ASCII: ^uint64(0)}
	k.classify(blocks, text, wordBytes)
	return blocks
}

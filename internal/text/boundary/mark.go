package boundary

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// Block has some planes, each with a bit for each of 64 bytes of a text.
type Block = [4]uint64

// The planes of a Block. A kernel fills the first two, with zeros for the bytes past the text, and
// [Mark] the others.
const (
	Joining  = iota // the byte is one of [JoiningASCII]
	ASCII           // it is ASCII
	MayStart        // a whole word may start with it
	MayEnd          // a whole word may end before it
)

// JoiningASCII is the ASCII that words are made of.
const JoiningASCII = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"

// The planes of a Block for the bytes beyond ASCII. They tell the commonest characters by their first bytes.
const (
	Trailing   = iota // 80 to BF, which go on with a character
	LetterLead        // C4 to CA, D0, D1 and D3, which start only Latin and Cyrillic letters
	HanLead           // E5 to E9, which start only Han characters
	HanAfterE4        // E4, and the bytes from B8 to BF, with which it starts one
)

// Marked says how far [Mark] has understood a text.
type Marked uint8

// Each of these holds less than the one before.
const (
	Exactly Marked = iota
	Roughly        // beside a mark, an invisible character or anything as rare, both bits are set
	Broken         // it has met bytes that are not UTF-8, and given up
)

// Mark does for all of text[from:to] at once what [Starts] and [Ends] do for one place. The blocks
// cover those bytes and one more. For each it puts in inside the bytes that go on with a character.
// wide is nil, or has the planes beyond ASCII for each block, which spare decoding most characters.
func Mark(blocks, wide []Block, inside []uint64, text []byte, from, to int) Marked {
	var before planes // of the last block
	d := decoder{text: text[from:to]}
	for i := range blocks {
		b := &blocks[i]
		p := planes{joins: b[Joining]}
		if left := ^b[ASCII]; left != 0 {
			if wide != nil {
				left &^= p.addCommon(&wide[i])
			}
			if d.decode(&p, 64*i, left); d.marked == Broken {
				return Broken
			}
		}
		open := p.inside | p.rare | p.rare<<1 | before.rare>>63
		b[MayStart] = ^(p.joins<<1 | before.joins>>63) | p.unspaced | open
		b[MayEnd] = ^p.joins | p.unspaced<<1 | before.unspaced>>63 | open
		before, inside[i] = p, p.inside
	}
	set := func(plane, at int, on bool) {
		if blocks[at/64][plane] &^= 1 << (at % 64); on {
			blocks[at/64][plane] |= 1 << (at % 64)
		}
	}
	set(MayStart, 0, Starts(text, from)) // these two depend on the text around
	set(MayEnd, to-from, Ends(text, to))
	return d.marked
}

// planes has, for a block, the bytes of the characters of each class, and those that start none.
type planes struct{ joins, unspaced, rare, inside uint64 }

// addCommon adds the characters that lie within a block and that its planes tell. It returns their bytes.
func (p *planes) addCommon(b *Block) uint64 {
	second, third := b[Trailing]>>1, b[Trailing]>>2
	letters := b[LetterLead] & second
	han := (b[HanLead] | b[HanAfterE4]&^b[Trailing]&(b[HanAfterE4]>>1)) & second & third
	p.joins, p.unspaced, p.inside = p.joins|letters*0b11, han*0b111, letters<<1|han*0b110
	return letters*0b11 | p.unspaced
}

// decoder finds the classes of the characters beyond ASCII, a run of one class at a time.
type decoder struct {
	text   []byte
	marked Marked
	// The last run, whose last character may reach into the next block.
	end   int
	class class
}

// insides has, by the size of a character, the bytes of a run that start none.
var insides = [utf8.UTFMax + 1]uint64{2: 0xAAAAAAAAAAAAAAAA, 3: 0x6DB6DB6DB6DB6DB6, 4: 0xEEEEEEEEEEEEEEEE}

// decode adds to p the bytes beyond ASCII of the block at an offset.
func (d *decoder) decode(p *planes, offset int, wide uint64) {
	var byClass [mark + 1]uint64
	if cut := d.end - offset; cut > 0 { // the last block ended inside a character
		byClass[d.class] = 1<<(cut&63) - 1
		p.inside, wide = p.inside|byClass[d.class], wide&^byClass[d.class]
	}
	for wide != 0 {
		at := bits.TrailingZeros64(wide)
		size := d.run(offset+at, offset+at+bits.TrailingZeros64(^(wide>>(at&63))))
		run := uint64(1)<<(d.end-offset) - 1<<(at&63)
		byClass[d.class&mark] |= run
		p.inside, wide = p.inside|insides[size]<<(at&63)&run, wide&^run
	}
	if p.joins, p.unspaced, p.rare = p.joins|byClass[joins], p.unspaced|byClass[unspaced], byClass[mark]; p.rare != 0 {
		d.marked = max(d.marked, Roughly)
	}
}

// run takes the characters of one size and class that start from an offset on, and before limit.
// It returns that size. All the classes from mark on count as mark.
func (d *decoder) run(at, limit int) (size int) {
	text, start := d.text, at
	c, limit := mark, min(limit, len(text)-utf8.UTFMax+1)
	if text[at] >= 0xE0 {
		for size = 3; at < limit; at += 3 {
			x := binary.LittleEndian.Uint32(text[at : at+4])
			char := uint16(x<<12 | x>>2&0xFC0 | x>>16&0x3F)
			if x&0xC0C0F0 != 0x8080E0 || char < 0x800 || char>>11 == 0x1B || at > start && basic[char] != c {
				break
			}
			c = basic[char]
		}
	} else {
		for size = 2; at < limit; at += 2 {
			x := binary.LittleEndian.Uint16(text[at : at+2])
			char := x&0x1F<<6 | x>>8&0x3F
			if x&0xC0E0 != 0x80C0 || char < 0x80 || at > start && basic[char] != c {
				break
			}
			c = basic[char]
		}
	}
	if at == start { // it has four bytes, is among the last few, or is no character
		var char rune
		if char, size = utf8.DecodeRune(text[at:]); size == 1 {
			d.marked = Broken
		} else if size < utf8.UTFMax {
			c = basic[uint16(char)]
		}
		at += size
	}
	d.end, d.class = at, min(c, mark)
	return size
}

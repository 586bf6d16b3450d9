package bytefilter

import (
	"math/bits"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/symbols"
)

// Folding beyond case gives a word more spellings than a filter can hold. The filter then holds
// only the plain ones, and reads a sketch of the text: the same bytes, but with each letter in its
// plain spelling, and without spaces and dropped characters. Every match shows in the sketch as
// a plain spelling. So may other text, which the walk from that start then refuses.

const (
	// skip stands for a byte that the sketch leaves out. UTF-8 has no use for it.
	skip = 0xFF
	// Slack is the room that [Filter.Sketch] needs beyond the text's length.
	Slack = Block
	// bytesPerLook is how far apart the characters that need a look must be, for a sketch to
	// cost less than decoding.
	bytesPerLook = 8
)

// sketcher holds no pointer before its tables, which aligns them.
type sketcher struct {
	// becomes is what each byte is in the sketch. Only ASCII changes.
	becomes [256]uint8
	// leads is 0xFF for a byte that starts some character that is neither plain nor in no word.
	leads [256]uint8
	// leadNibbles is the same for the kernels that look up four bits: by the low nibble, a bit
	// for each high one from C to F.
	leadNibbles [16]uint8

	rewrites bool      // some ASCII changes
	plain    [][2]rune // by symbol: its plain letter, and that letter's other case
	table    *symbols.Table
}

// newSketcher chooses each symbol's plain letters among all of its letters, and returns those.
// It fails where ASCII needs the folding tables.
func newSketcher(s *speller, foldCase bool) (_ *sketcher, plain []letter) {
	k := &sketcher{table: &s.trie.Symbols}
	for _, l := range s.letters {
		for int(l.symbol) >= len(k.plain) {
			k.plain = append(k.plain, [2]rune{-1, -1})
		}
		// The plain letter must fit in the place of every other.
		best := &k.plain[l.symbol][0]
		if size := utf8.RuneLen(l.char); *best < 0 || size == utf8.RuneLen(*best) && l.char == s.trie.File.Alphabet.Char(l.symbol) {
			*best = l.char
		}
	}
	for c := range k.becomes {
		k.becomes[c] = uint8(c)
	}
	for _, l := range s.letters {
		pair, leftOut := &k.plain[l.symbol], k.leavesOut(l.symbol)
		switch {
		case leftOut || k.needsTables(l.symbol):
		case l.char == pair[0], pair[1] < 0 && pair[0] >= utf8.RuneSelf && unicode.SimpleFold(l.char) == pair[0]:
			if plain = append(plain, l); l.char != pair[0] {
				pair[1] = l.char
			}
			continue
		}
		if l.char >= utf8.RuneSelf {
			lead := utf8.AppendRune(nil, l.char)[0]
			k.leads[lead], k.leadNibbles[lead%16] = 0xFF, k.leadNibbles[lead%16]|1<<(lead/16-0xC)
		}
	}
	for c, symbol := range k.table.Direct[:utf8.RuneSelf] {
		switch {
		case k.needsTables(symbol):
			return nil, nil
		case k.leavesOut(symbol):
			k.becomes[c] = skip
		case symbol == 0 || uint(symbol) >= uint(len(k.plain)) || k.plain[symbol][0] < 0:
		case !foldCase || c < 'A' || c > 'Z' || k.plain[symbol][0] != rune(c|0x20): // the filter is blind to that
			k.becomes[c] = uint8(k.plain[symbol][0])
		}
		k.rewrites = k.rewrites || k.becomes[c] != uint8(c)
	}
	return k, plain
}

func (k *sketcher) leavesOut(symbol uint32) bool {
	return k.table.Folding != nil && (symbol == symbols.Dropped || symbol == symbols.Transparent || symbol == k.table.Folding.Space)
}

func (k *sketcher) needsTables(symbol uint32) bool {
	return k.table.Folding != nil && (symbol == symbols.Expands || symbol == symbols.Attaches)
}

// Sketches reports whether [Filter.Mark] must be given a sketch in place of the text.
func (f *Filter) Sketches() bool { return f.sketcher != nil }

// Look starts a sketch. It fills a word of blocks for each [Block] of text, and returns what
// [Filter.Sketch] needs. If the text is its own sketch, it may say so.
func (f *Filter) Look(k Kernel, blocks []uint64, text []byte) (used uint64, same bool) {
	used = k.leads(f.sketcher, blocks, text)
	return used, used == 0 && !f.sketcher.rewrites
}

// Sketch returns the sketch of the first size bytes of text. It stops early at a character that
// only the folding tables can judge, or where too many need a look. If the sketch is a copy, it
// lies in room, and blocks then tell [Restore] where its bytes came from.
func (f *Filter) Sketch(k Kernel, room []byte, blocks []uint64, used uint64, text []byte) (sketch []byte, size int, copied bool) {
	s, looks := f.sketcher, 0
	sketch, size = text, len(text)
blocks:
	for ; used != 0; used &= used - 1 {
		block := bits.TrailingZeros64(used)
		if looks += bits.OnesCount64(blocks[block]); (looks-Block)*bytesPerLook > block*Block {
			size = block * Block
			break
		}
		for set := blocks[block]; set != 0; set &= set - 1 {
			at := block*Block + bits.TrailingZeros64(set)
			symbol, n := s.table.Next(symbols.String(text[at:]))
			if symbol == 0 {
				continue
			}
			plain, ok := s.plainOf(symbol, text[at:at+n])
			if !ok {
				size = at
				break blocks
			}
			if plain == unchanged {
				continue
			}
			if !copied {
				sketch, copied = room[:copy(room, text)], true
			}
			i := at
			if plain != skipped {
				i += utf8.EncodeRune(sketch[at:], plain)
			}
			for ; i < at+n; i++ {
				sketch[i] = skip
			}
		}
	}
	if !copied && !s.rewrites || size == 0 {
		return text[:size], size, false
	}
	return room[:k.squeeze(s, room[:size+Slack], blocks, sketch[:size])], size, true
}

// What a character may be in a sketch, besides a plain letter.
const (
	unchanged rune = -1 - iota
	skipped
)

// plainOf returns what a character with a symbol is in the sketch, or fails if the folding
// tables must tell.
func (k *sketcher) plainOf(symbol uint32, char []byte) (_ rune, ok bool) {
	switch {
	case k.leavesOut(symbol):
		return skipped, true
	case k.needsTables(symbol):
		return unchanged, symbol == symbols.Expands && k.isInNoWord(char)
	case uint(symbol) >= uint(len(k.plain)):
		return unchanged, false
	}
	decoded, _ := utf8.DecodeRune(char)
	if pair := k.plain[symbol]; decoded != pair[0] && decoded != pair[1] {
		return pair[0], pair[0] >= 0 && utf8.RuneLen(pair[0]) <= len(char) // unless the file has changed
	}
	return unchanged, true
}

// isInNoWord reports whether a character expands only to what no word holds, as … mostly does.
func (k *sketcher) isInNoWord(char []byte) bool {
	var room [8]symbols.Piece
	pieces, _ := k.table.Fold(room[:0], symbols.String(char))
	for _, p := range pieces {
		if p.Symbol != 0 {
			return false
		}
	}
	return len(pieces) > 0
}

// Restore turns rising places in a copied sketch into places in its text.
func Restore(places []uint16, kept []uint64) {
	// Each turn either restores a place or moves to the next block, with no branch on which.
	for i, block, before := 0, 0, 0; i < len(places); {
		set, place := kept[block], int(places[i])
		count := bits.OnesCount64(set)
		inside := (place - before - count) >> 31 // all ones if so
		restored := block*Block + nthBit(set, uint64(place-before)&(Block-1))
		places[i] = uint16(restored&inside | place&^inside)
		i, block, before = i-inside, block+1+inside, before+count&^inside
	}
}

// nthBit returns where the bit of set is that has n others below it.
func nthBit(set, n uint64) int {
	counts := set - set>>1&(0x55*ones)
	counts = counts&(0x33*ones) + counts>>2&(0x33*ones)
	sums := (counts + counts>>4) & (0x0F * ones) * ones // by byte: the bits up to its end
	skipped := uint(bits.OnesCount64(((n*ones|0x80*ones)-sums)&(0x80*ones))) * 8 & (Block - 1)
	return int(skipped) + int(packing[uint8(set>>skipped)][(n-sums<<8>>skipped)&7])
}

// packing lists, for each set of eight bits, which they are. The vector kernels pack bytes by it.
var packing = func() (table [256][8]uint8) {
	for set := range table {
		for i, rest := 0, uint8(set); rest != 0; i, rest = i+1, rest&(rest-1) {
			table[set][i] = uint8(bits.TrailingZeros8(rest))
		}
	}
	return table
}()

// leadsGo sets a bit in blocks for each byte of text that is among the leads, and returns a bit
// for each block that is not 0.
func leadsGo(s *sketcher, blocks []uint64, text []byte) (used uint64) {
	for i := range blocks {
		block, set := text[i*Block:min(len(text), (i+1)*Block)], uint64(0)
		for at := 0; at < len(block) && !isASCII(block[at:]); at += 8 {
			for x, high := eight(block, at), eight(block, at)&(0x80*ones); high != 0; high &= high - 1 {
				shift := bits.TrailingZeros64(high) &^ 7
				set |= uint64(s.leads[uint8(x>>(shift&63))]&1) << ((at + shift/8) & 63)
			}
		}
		blocks[i], used = set, used|min(set, 1)<<(i&63)
	}
	return used
}

// isASCII reports whether text is a whole block of ASCII.
func isASCII(text []byte) bool {
	if len(text) != Block {
		return false
	}
	b := (*[Block]byte)(text)
	return (le.Uint64(b[0:])|le.Uint64(b[8:])|le.Uint64(b[16:])|le.Uint64(b[24:])|le.Uint64(b[32:])|le.Uint64(b[40:])|le.Uint64(b[48:])|le.Uint64(b[56:]))&(0x80*ones) == 0
}

// squeezeGo writes to out what the bytes of text become, sets a bit in kept for each that is
// not skipped, and returns how many those are. out has Slack more room than text, and may start
// where it does.
func squeezeGo(s *sketcher, out []byte, kept []uint64, text []byte) (n int) {
	for i := 0; i < len(text); i += Block {
		room, set, written := (*[Block]byte)(out[n:]), uint64(0), uint64(0)
		block := text[i:min(len(text), i+Block)]
		for _, c := range block {
			plain := s.becomes[c]
			keep := 1 - (uint64(plain)+1)>>8
			room[written%Block], written, set = plain, written+keep, set>>1|keep<<63
		}
		kept[i/Block], n = set>>(Block-len(block)), n+int(written)
	}
	return n
}

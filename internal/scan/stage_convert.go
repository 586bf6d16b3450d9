package scan

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"
)

// Unit is what the offsets of a match count.
type Unit uint8

// The units. A byte that is not UTF-8 is one character.
const (
	Bytes Unit = iota
	Chars
	UTF16
)

// convertStage turns offsets in bytes into another unit, each in constant time. An offset
// inside a character is rounded up.
type convertStage struct {
	from    Stage
	unit    Unit
	text    Text
	inBytes Batch // from's last
	hits    []Hit

	blocks  []countedBlock // of 64 bytes each, from about where the text is settled
	base    int64          // the offset of the first block
	counted int64          // the offset of the first character that they lack
}

// countedBlock has a bit for each byte that starts a character, and for each that starts one
// of two units.
type countedBlock struct {
	before        int64 // units
	starts, pairs uint64
}

func (c *countedBlock) upTo(size uint) int64 {
	mask := uint64(1)<<size - 1
	return c.before + int64(bits.OnesCount64(c.starts&mask)+bits.OnesCount64(c.pairs&mask))
}

func (s *convertStage) after(from Stage, unit Unit, offset int64) Stage {
	s.from, s.unit, s.inBytes.Settled = from, unit, offset
	s.blocks, s.base, s.counted = append(s.blocks[:0], countedBlock{}), offset, offset
	return s
}

// InBytes returns the i-th match of the last batch as it was before its offsets were converted.
func (s *Scanner) InBytes(i int) Match { return s.convert.inBytes.Match(s.convert.inBytes.Hits[i]) }

func (s *convertStage) Next(t *Text, b *Batch) error {
	// A match of raw bytes may end inside a character, whose size only its last byte tells.
	s.text = Text{t.Whole(), t.Base, t.Final}
	floor := s.inBytes.Settled
	if err := s.from.Next(&s.text, &s.inBytes); err != nil {
		return err
	}
	if *b = s.inBytes; len(b.Hits) > 0 {
		s.dropBefore(max(floor, min(b.StartOrigin, b.Settled)))
		b.StartOrigin, b.EndOrigin, s.hits = s.units(max(floor, b.StartOrigin)), s.units(max(floor, b.EndOrigin)), s.hits[:0]
		for _, h := range b.Hits {
			m := s.inBytes.Match(h)
			s.hits = append(s.hits, newSpan(int(s.units(m.Start)-b.StartOrigin), int(s.units(m.End)-b.EndOrigin)).hit(h.ID()))
		}
		b.Hits = s.hits
	}
	if !t.Final {
		s.dropBefore(b.Settled)
	}
	return nil
}

// units converts an offset, and counts the text up to it first.
func (s *convertStage) units(offset int64) int64 {
	at := uint64(max(0, offset-s.base))
	if offset >= s.counted || at/64 >= uint64(len(s.blocks)) {
		s.count(offset)
	}
	return s.blocks[at/64].upTo(uint(at % 64))
}

// count takes in the characters that start in the blocks up to the one that holds an offset.
func (s *convertStage) count(offset int64) {
	for {
		last, start := &s.blocks[len(s.blocks)-1], s.base+64*int64(len(s.blocks)-1)
		for end := min(start+64, s.text.End()); s.counted < end; {
			rest, place := s.text.Bytes[s.counted-s.text.Base:], s.counted-start
			if s.counted+8 <= end && binary.LittleEndian.Uint64(rest)&highBits == 0 {
				last.starts, s.counted = last.starts|0xFF<<place, s.counted+8
				continue
			}
			_, size := utf8.DecodeRune(rest)
			last.starts, last.pairs = last.starts|1<<place, last.pairs|uint64(bit(size == 4 && s.unit == UTF16))<<place
			s.counted += int64(size)
		}
		if offset < start+64 {
			return
		}
		s.blocks = append(s.blocks, countedBlock{before: last.upTo(64)})
	}
}

// dropBefore counts the text up to an offset that no later match starts before, in steps that
// keep the blocks few.
func (s *convertStage) dropBefore(offset int64) {
	for {
		next := min(offset, s.counted+64*maxHits)
		s.count(next)
		if n := int((next - s.base) / 64); n > len(s.blocks)/2 {
			s.blocks, s.base = s.blocks[:copy(s.blocks, s.blocks[n:])], s.base+64*int64(n)
		}
		if next == offset {
			return
		}
	}
}

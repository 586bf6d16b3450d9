package bytefilter

import (
	"cmp"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/trie/keys"
)

const (
	// A group is eight buckets, which one shuffle looks up at once.
	maxGroups = 8
	// wordsPerGroup trades shuffles against false marks.
	wordsPerGroup = 25
	places        = 4
)

// shuffle marks a start if, for some bucket of words, the byte at each of four places is
// one that some word of the bucket has there. It holds no pointer, which aligns it.
type shuffle struct {
	// A bit for each bucket that allows a byte, in the form that each kernel looks up.
	lowSix  [maxGroups][places][64]uint8
	nibbles [maxGroups][places][2][16]uint8 // the low, then the high
	exact   [places][256]uint64
	shifts  [places - 1][Block]uint8 // for each later place: the byte of a block that each start has there

	offsets [places]int
	groups  int
}

// likelihood guesses how much of a text a byte makes up, whatever its language.
func likelihood(c byte) float32 {
	switch {
	case c == ' ', c >= 0xC0:
		return 0.12
	case c|0x20 < 'a' || c|0x20 > 'z':
		return 0.012
	case c < 'a':
		return 0.003
	case c == 'a', c == 'e', c == 'i', c == 'n', c == 'o', c == 'r', c == 's', c == 't':
		return 0.055
	}
	return 0.015
}

// shares is how much of a text a bucket allows at each place.
type shares [places]float32

func (s *shares) all() float32 { return s[0] * s[1] * s[2] * s[3] }

func newShuffle(all []spelling, words int, foldCase bool) *shuffle {
	s := &shuffle{groups: min(max(1, (words+wordsPerGroup-1)/wordsPerGroup), maxGroups)}
	slices.SortStableFunc(all, func(a, b spelling) int { return cmp.Compare(a.size, b.size) })
	// Bytes far apart tell more than neighbours do.
	span := min(max(all[0].size, places), 8)
	s.offsets = [places]int{0, span / 3, 2 * span / 3, span - 1}

	s.setShifts()

	// Each word, the shortest first, goes where it adds the fewest false marks.
	var buckets [8 * maxGroups]shares
	for _, one := range all {
		best, least := 0, float32(2)
		for i := range 8 * s.groups {
			if with := s.with(one, i, buckets[i]); with.all()-buckets[i].all() < least {
				best, least = i, with.all()-buckets[i].all()
			}
		}
		buckets[best] = s.with(one, best, buckets[best])
		for place, offset := range s.offsets {
			if offset < one.size {
				s.allowFolded(best, place, one.bytes[offset], foldCase)
				continue
			}
			for c := range 256 {
				s.allow(best, place, byte(c))
			}
		}
	}
	return s
}

// newLetterShuffle marks where four bytes in a row belong to letters.
func newLetterShuffle(letters []letter, kind keys.Kind, foldCase bool) *shuffle {
	s, bytes := &shuffle{groups: 1, offsets: [places]int{0, 1, 2, 3}}, make([]byte, 0, utf8.UTFMax)
	s.setShifts()
	for _, l := range letters {
		for _, c := range kind.Append(bytes, l.char) {
			for place := range places {
				s.allowFolded(0, place, c, foldCase)
			}
		}
	}
	return s
}

func (s *shuffle) setShifts() {
	for place := range s.shifts {
		for start := range Block {
			s.shifts[place][start] = uint8(start + s.offsets[place+1])
		}
	}
}

// with returns what a bucket's shares would be with one more spelling.
func (s *shuffle) with(one spelling, bucket int, now shares) shares {
	for place, offset := range s.offsets {
		if c := one.bytes[offset]; offset >= one.size {
			now[place] = 1
		} else if s.exact[place][c]>>bucket&1 == 0 {
			now[place] = min(1, now[place]+likelihood(c))
		}
	}
	return now
}

func (s *shuffle) allowFolded(bucket, place int, c byte, foldCase bool) {
	if s.allow(bucket, place, c); foldCase && c-'a' < 26 {
		s.allow(bucket, place, c&^0x20)
	}
}

func (s *shuffle) allow(bucket, place int, c byte) {
	group, bit := bucket/8, uint8(1)<<(bucket%8)
	s.exact[place][c] |= 1 << bucket
	s.lowSix[group][place][c%64] |= bit
	s.nibbles[group][place][0][c%16] |= bit
	s.nibbles[group][place][1][c/16] |= bit
}

// shuffleGo fills marks.
func shuffleGo(s *shuffle, marks []uint64, text []byte) (used uint64) {
	for i := range marks {
		block, set := text[i*Block:], uint64(0)
		a, b, c, d := (*[Block]byte)(block), (*[Block]byte)(block[s.offsets[1]:]), (*[Block]byte)(block[s.offsets[2]:]), (*[Block]byte)(block[s.offsets[3]:])
		add := func(j int) {
			_, some := bits.Sub64(0, s.exact[0][a[j]]&s.exact[1][b[j]]&s.exact[2][c[j]]&s.exact[3][d[j]], 0)
			set, _ = bits.Add64(set, set, some)
		}
		for j := Block - 1; j >= 3; j -= 4 {
			add(j)
			add(j - 1)
			add(j - 2)
			add(j - 3)
		}
		marks[i], used = set, used|min(set, 1)<<(i&63)
	}
	return used
}

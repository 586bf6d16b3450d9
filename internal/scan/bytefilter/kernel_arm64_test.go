//go:build !purego

package bytefilter

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomCase returns some spellings of at least a size, and a text of any bytes that holds some of
// them. It gives no more of the text than a kernel may read for so many blocks.
func randomCase(random *rand.Rand, count, shortest int) (all []spelling, text []byte, blocks int) {
	fill := func(bytes []byte) {
		for i := range bytes {
			bytes[i] = byte(random.Uint32())
		}
	}
	blocks = 1 + random.IntN(63)
	all, text = make([]spelling, count), make([]byte, blocks*Block+overread)
	fill(text)
	for i := range all {
		one := &all[i]
		one.size = shortest + random.IntN(len(one.bytes)-shortest+1)
		fill(one.bytes[:one.size])
		if i < blocks {
			copy(text[random.IntN(len(text)):], one.bytes[:one.size])
		}
	}
	return all, text, blocks
}

// The kernel must mark just what plain Go does when that too is blind to the top three bits.
func TestShuffleNEON(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for count := 1; count <= maxGroups*wordsPerGroup; count += 3 {
		all, text, blocks := randomCase(random, count, 3+random.IntN(6))
		s := newShuffle(all, count, count%2 == 0)
		blind := *s
		for place := range places {
			for c, buckets := range s.exact[place] {
				for alike := c % 32; alike < 256; alike += 32 {
					blind.exact[place][alike] |= buckets
				}
			}
		}
		got, want := slices.Repeat([]uint64{1}, blocks), make([]uint64, blocks)
		if gotUsed, wantUsed := shuffleNEON(s, got, text), shuffleGo(&blind, want, text); gotUsed != wantUsed || !slices.Equal(got, want) {
			t.Fatalf("%d words: got %x, used %x; want %x, used %x", count, got, gotUsed, want, wantUsed)
		}
	}
}

func TestGramsNEON(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 90 {
		stride := 1 << (round % 3)
		all, text, blocks := randomCase(random, 1<<random.IntN(13), gramSize+stride-1)
		g, got := newGrams(all, stride, uint64(round%2)*0x20*ones), make([]uint64, blocks)
		for i := range got {
			got[i] = 1 << random.IntN(128) // as the shuffles left them
		}
		want := slices.Clone(got)
		if gotUsed, wantUsed := gramsNEON(g, got, text), gramsGo(g, want, text); gotUsed != wantUsed || !slices.Equal(got, want) {
			t.Fatalf("stride %d: got %x, used %x; want %x, used %x", stride, got, gotUsed, want, wantUsed)
		}
	}
}

// The sketch is squeezed in place, where a store past the kept bytes could spoil the text to come.
func TestSketchNEON(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for size := 1; size < 300; size++ {
		s, text := new(sketcher), make([]byte, size)
		for c := range s.becomes {
			if s.becomes[c] = uint8(c); c < 0x80 {
				s.becomes[c] = uint8(random.IntN(0x80))
			}
			if c >= 0xC0 && random.IntN(2) == 0 {
				s.leads[c] = 0xFF
			}
		}
		for range size % 4 * 60 {
			s.becomes[random.IntN(0x80)] = skip
		}
		for i := range text {
			text[i] = byte(random.IntN(0x80 << random.IntN(1+(size+i/Block)%2)))
		}
		got, want := make([]uint64, Blocks(size)), make([]uint64, Blocks(size))
		if leadsNEON(s, got, text) != leadsGo(s, want, text) || !slices.Equal(got, want) {
			t.Fatalf("the leads of %q are %x, want %x", text, got, want)
		}
		sketch, room := make([]byte, size+Slack), append(slices.Clone(text), make([]byte, Slack)...)
		sketch, room = sketch[:squeezeGo(s, sketch, want, text)], room[:squeezeNEON(s, room, got, room[:size])]
		if !slices.Equal(room, sketch) || !slices.Equal(got, want) {
			t.Fatalf("%q keeps %x, %q; want %x, %q", text, got, room, want, sketch)
		}
	}
}

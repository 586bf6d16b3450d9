package bytefilter

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Each kernel's leads and squeeze must equal a loop over the bytes, and Restore must undo squeeze.
func TestSketchKernels(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for round := range 600 {
		s := new(sketcher)
		for c := range s.becomes {
			switch s.becomes[c] = uint8(c); {
			case c < 0x80:
				s.becomes[c] = []uint8{uint8(c), uint8(c), skip, uint8(random.IntN(0x80))}[random.IntN(4)]
			case c >= 0xC0 && random.IntN(2) == 0:
				s.leads[c], s.leadNibbles[c%16] = 0xFF, s.leadNibbles[c%16]|1<<(c/16-0xC)
			}
		}
		text := make([]byte, 1+round%300)
		leads, kept := make([]uint64, Blocks(len(text))), make([]uint64, Blocks(len(text)))
		var sketch []byte
		var used uint64
		var places, origins []uint16
		for i := range text {
			text[i] = byte(random.IntN([]int{0x80, 0x100}[(round+i/Block)%2]))
			if s.leads[text[i]] != 0 {
				leads[i/Block], used = leads[i/Block]|1<<(i%Block), used|1<<(i/Block)
			}
			if c := s.becomes[text[i]]; c != skip {
				places, origins = append(places, uint16(len(sketch))), append(origins, uint16(i))
				sketch, kept[i/Block] = append(sketch, c), kept[i/Block]|1<<(i%Block)
			}
		}
		for _, k := range testedKernels() {
			blocks := make([]uint64, len(leads))
			if got := k.leads(s, blocks, text); got != used || !slices.Equal(blocks, leads) {
				t.Fatalf("kernel %d marks %x, used %x; want %x in %q", k, blocks, got, leads, text)
			}
			room := append(slices.Clone(text), make([]byte, Slack)...)
			if got := room[:k.squeeze(s, room, blocks, room[:len(text)])]; !slices.Equal(got, sketch) || !slices.Equal(blocks, kept) {
				t.Fatalf("kernel %d keeps %x, %q; want %x, %q", k, blocks, got, kept, sketch)
			}
		}
		if Restore(places, kept); !slices.Equal(places, origins) {
			t.Fatalf("Restore gives %v, want %v", places, origins)
		}
	}
}

package scan

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/boundary"
)

// checkMarks compares the planes of a part of a text with the rule, at each byte.
func checkMarks(t *testing.T, k *Kernel, text []byte, from, to int) {
	var room, wide planes
	var inside [len(room)]uint64
	blocks := k.wordBlocks(room[:], text[from:to])
	k.classify(wide[:], text[from:to], wideBytes)
	for _, wide := range [][]block{nil, wide[:]} {
		marked := boundary.Mark(blocks, wide, inside[:], text, from, to)
		if (marked == boundary.Broken) == utf8.Valid(text[from:to]) {
			t.Fatalf("%s marks %+q as %d", k.Name, text[from:to], marked)
		}
		for at := 0; at <= to-from && marked != boundary.Broken; at++ {
			has := func(plane uint64) bool { return plane>>(at%64)&1 != 0 }
			agrees := func(may, does bool) bool { return may == does || may && marked != boundary.Exactly }
			if at < to-from && !agrees(has(blocks[at/64][boundary.MayStart]), boundary.Starts(text, from+at)) && utf8.RuneStart(text[from+at]) ||
				at > 0 && !agrees(has(blocks[at/64][boundary.MayEnd]), boundary.Ends(text, from+at)) ||
				at < to-from && has(inside[at/64]) == utf8.RuneStart(text[from+at]) {
				t.Fatalf("%s is wrong at byte %d of %+q", k.Name, at, text[from:to])
			}
		}
	}
}

func TestMarksOfEveryCharacter(t *testing.T) {
	boundary.Prepare()
	for _, k := range Kernels {
		for char := rune(0); char < 0x10400; char += 1 + 12*rune(bit(testing.Short())) {
			text := []byte("a" + string(char) + "b " + string(char) + string(char) + "地   ")
			checkMarks(t, k, text, 0, len(text))
		}
	}
}

func TestMarksAcrossBlocks(t *testing.T) {
	boundary.Prepare()
	random := rand.New(rand.NewPCG(2, 2))
	chars := strings.Split("a| |é|ж|地|一|の|한|，|×|_|\u0301|\u00AD|👍|𐐀|🇺|\xE5|\x80|\xED\xA0\x80|\xE0\x81\xA1|\xC1\xA1", "|")
	for range 2000 {
		var text []byte
		for some := chars[:1+random.IntN(len(chars))]; len(text) < 200; {
			text = append(text, strings.Repeat(some[random.IntN(len(some))], 1+random.IntN(2)*random.IntN(30))...)
		}
		for _, k := range Kernels {
			checkMarks(t, k, text, random.IntN(2)*random.IntN(50), len(text)-random.IntN(2)*random.IntN(50))
		}
	}
}

func TestExtract(t *testing.T) {
	eachCase(t, func(t *testing.T, c *twins) {
		x, mask := c.Uint64(), c.Uint64()
		same(t, "bits", []uint64{c.kernel.extract(x, mask)}, []uint64{extractGo(x, mask)})
	})
}

package fold

import (
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/normal"
	"github.com/datdict/datdict/internal/trie/pack"
)

// tables holds [normal.Tables] for all of Unicode. They never change.
type tables struct {
	normal normal.Tables // the next two, packed
	err    error

	decompositions, compositions map[uint64][]uint32
	firsts, seconds              map[rune]bool // the characters that compose with one after them, and before
}

// unicodeTables derives the tables once for each choice of case and accents.
var unicodeTables = func() map[[2]bool]func() *tables {
	all := map[[2]bool]func() *tables{}
	for _, choice := range [][2]bool{{false, false}, {false, true}, {true, false}, {true, true}} {
		all[choice] = sync.OnceValue(func() *tables { return derive(choice[0], choice[1]) })
	}
	return all
}()

// eachChar visits the planes that hold anything but ideographs and private use, and
// the ideographs that decompose.
func eachChar(visit func(char rune)) {
	for _, span := range [][2]rune{{0, 0xD800}, {0xF900, 0x20000}, {0x2F800, 0x2FA20}, {0xE0000, 0xE1000}} {
		for char := span[0]; char < span[1]; char++ {
			visit(char)
		}
	}
}

// Case folding turns one mark, the iota subscript, into a letter. The letter keeps the mark's
// class, so that accents which are written after it still reach the vowel before it.
const (
	subscript      = '\u0345'
	smallIota      = 'ι'
	subscriptPiece = smallIota | 240<<normal.CharBits
)

func derive(foldCase, accents bool) *tables {
	t := &tables{decompositions: map[uint64][]uint32{}, compositions: map[uint64][]uint32{}, firsts: map[rune]bool{}, seconds: map[rune]bool{}}
	caser := cases.Fold()
	eachChar(func(char rune) {
		text := string(char)
		p := norm.NFKD.PropertiesString(text)
		hasCase := foldCase && (unicode.SimpleFold(char) != char || unicode.IsLower(char))
		if p.Decomposition() == nil && p.CCC() == 0 && !hasCase && !chars.IsIgnorable(char) && (!accents || bare(char) == char) {
			return
		}
		t.addComposition(char)
		for before := ""; text != before; {
			before, text = text, norm.NFKD.String(text)
			if accents { // first, or case would make a letter of the iota subscript
				text = strings.Map(bare, text)
			}
			if foldCase { // x/text swaps Cherokee's cases, where it should choose one
				text = strings.Map(simple, caser.String(text))
			}
		}
		pieces := []uint32{}
		for _, piece := range text {
			if !chars.IsIgnorable(piece) {
				pieces = append(pieces, uint32(piece)|uint32(norm.NFD.PropertiesString(string(piece)).CCC())<<normal.CharBits)
			}
		}
		if last := len(pieces) - 1; last >= 0 && pieces[last] == smallIota && strings.HasSuffix(norm.NFKD.String(string(char)), string(subscript)) {
			pieces[last] = subscriptPiece
		}
		if !slices.Equal(pieces, []uint32{uint32(char)}) {
			t.decompositions[uint64(char)] = pieces
		}
	})

	pool := scratch.NewPool("", math.MaxInt64)
	w := pack.NewWriter(pool)
	w.Lists(t.decompositions)
	w.Lists(t.compositions)
	section, err := w.Bytes()
	parts := pack.ReadParts(slices.Clone(section))
	t.normal, t.err = normal.Tables{Decompositions: parts.Lists(), Compositions: parts.Lists()}, errors.Join(err, pool.Close())
	return t
}

// addComposition finds the two characters, if any, that compose into char. x/text
// tells only the whole decomposition, of which the second is one.
func (t *tables) addComposition(char rune) {
	parts := []rune(norm.NFD.String(string(char)))
	for i := len(parts) - 1; i > 0; i-- {
		first := []rune(norm.NFC.String(string(slices.Delete(slices.Clone(parts), i, i+1))))
		if len(first) == 1 && norm.NFC.String(string(first)+string(parts[i])) == string(char) {
			t.compositions[uint64(first[0])<<normal.CharBits|uint64(parts[i])] = []uint32{uint32(char)}
			t.firsts[first[0]], t.seconds[parts[i]] = true, true
			return
		}
	}
}

// accentBlocks hold the accents of Latin, Greek and Cyrillic, and the vowel points
// of Hebrew and Arabic. Hamza and madda make other letters, and stay.
var accentBlocks = [][2]rune{
	{0x0300, 0x036F}, {0x0483, 0x0489}, {0x0591, 0x05C7}, {0x0610, 0x061A}, {0x064B, 0x0652}, {0x0656, 0x065F},
	{0x0670, 0x0670}, {0x06D6, 0x06ED}, {0x08D3, 0x08FF}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0xFB1E, 0xFB1E}, {0xFE20, 0xFE2F},
}

// stroked holds the letters whose accent does not decompose.
var stroked = map[rune]rune{'ø': 'o', 'Ø': 'O', 'ł': 'l', 'Ł': 'L', 'đ': 'd', 'Đ': 'D', 'ı': 'i'}

// bare returns a decomposed character without its accent: -1 if it is one.
func bare(char rune) rune {
	for _, block := range accentBlocks {
		if block[0] <= char && char <= block[1] && unicode.IsMark(char) {
			return -1
		}
	}
	if plain, ok := stroked[char]; ok {
		return plain
	}
	return char
}

// decomposed returns the characters of a decomposition, if char has one.
func (t *tables) decomposed(char rune) (pieces []rune) {
	for _, piece := range t.decompositions[uint64(char)] {
		pieces = append(pieces, rune(piece%(1<<normal.CharBits)))
	}
	return pieces
}

// attaches reports whether normalizing may tie a character that leaves something to
// the one before it.
func (t *tables) attaches(char rune) bool {
	first := uint32(char)
	if pieces := t.decompositions[uint64(char)]; len(pieces) > 0 {
		first = pieces[0]
	}
	return first>>normal.CharBits != 0 || t.seconds[rune(first)] || len(t.seconds) > 0 && normal.IsJamoTail(rune(first))
}

package normal

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie/pack"
)

// alphabet holds all that its own characters compose into, but for Hangul.
const alphabet = "eéêếẹệq\u0301\u0302\u0323\u0316カガ\u3099\u1112\u1161\u11AB하"

func smallTables(t *testing.T) *Tables {
	decompositions, compositions := map[uint64][]uint32{}, map[uint64][]uint32{}
	for _, char := range alphabet {
		for _, piece := range norm.NFD.String(string(char)) {
			decompositions[uint64(char)] = append(decompositions[uint64(char)], uint32(piece)|uint32(norm.NFD.PropertiesString(string(piece)).CCC())<<CharBits)
		}
	}
	for _, row := range []string{"e\u0301é", "e\u0302ê", "ê\u0301ế", "e\u0323ẹ", "ẹ\u0302ệ", "カ\u3099ガ"} {
		chars := []rune(row)
		compositions[uint64(chars[0])<<CharBits|uint64(chars[1])] = []uint32{uint32(chars[2])}
	}
	pool := scratch.NewPool("", math.MaxInt64)
	w := pack.NewWriter(pool)
	w.Lists(decompositions)
	w.Lists(compositions)
	section, err := w.Bytes()
	parts := pack.ReadParts(slices.Clone(section))
	tables := &Tables{parts.Lists(), parts.Lists()}
	if err != nil || pool.Close() != nil || !tables.Sound() {
		t.Fatal("the tables are not sound: ", err)
	}
	return tables
}

func TestNormalizeIsNFC(t *testing.T) {
	tables, r, chars := smallTables(t), rand.New(rand.NewPCG(1, 1)), []rune(alphabet)
	for range 10_000 {
		text := make([]rune, r.IntN(7))
		for i := range text {
			text[i] = chars[r.IntN(len(chars))]
		}
		var got []rune
		for _, u := range tables.Normalize(nil, text) {
			got = append(got, u.Char)
		}
		if want := norm.NFC.String(string(text)); string(got) != want {
			t.Fatalf("%+q becomes %+q, want %+q", string(text), string(got), want)
		}
	}
}

func TestUnitsKnowTheirSources(t *testing.T) {
	got := smallTables(t).Normalize(nil, []rune("qe\u0316\u0301"))
	if want := []Unit{{'q', 0, 0, 0}, {'é', 1, 3, 0}, {'\u0316', 2, 2, 220}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestComposites(t *testing.T) {
	tables := smallTables(t)
	if got := string(slices.Sorted(tables.Composites(tables.Base('ệ')))); got != "éêẹếệ" {
		t.Errorf("e can become %q", got)
	}
	for start, count := range map[rune]int{'\u1112': vowels * trails, '하': trails - 1, '한': 0, 'q': 0} {
		all, head := slices.Collect(tables.Composites(start)), []rune(norm.NFD.String(string(start)))
		if len(all) != count || slices.ContainsFunc(all, func(char rune) bool { return !slices.Equal(Jamo(char)[:len(head)], head) }) {
			t.Errorf("%q can become %q", start, all)
		}
	}
}

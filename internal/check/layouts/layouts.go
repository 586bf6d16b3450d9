// Package layouts serves the tests of the layouts. It writes a trie without the builder, and
// compares all that the trie answers with a sorted list of its words.
package layouts

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// Lists returns sorted lists of many shapes: empty, dense, sparse, and with large alphabets.
func Lists() (lists [][]string) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, shape := range []struct {
		words, longest int
		first, letters rune
	}{{0, 1, 'a', 1}, {1, 40, 'a', 2}, {12, 12, 'a', 1}, {200, 8, 'a', 2}, {300, 5, 'a', 26}, {400, 3, 'x', 150}, {1300, 2, 0xF000, 9000}} {
		words := map[string]bool{}
		for range shape.words {
			word := make([]rune, 1+r.IntN(shape.longest))
			for i := range word {
				word[i] = shape.first + r.Int32N(1+r.Int32N(shape.letters))
			}
			words[string(word)] = true
		}
		lists = append(lists, slices.Sorted(maps.Keys(words)))
	}
	return lists
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// draft is a list of nodes that is labelled with symbols, and what its writer needs.
type draft struct {
	list    *trie.List
	pool    *scratch.Pool
	plan    *format.Plan
	chars   []rune // by symbol, less one
	symbols trie.CharTable
}

func newDraft(t testing.TB, sorted []string) *draft {
	d := &draft{pool: scratch.NewPool("", math.MaxInt64)}
	t.Cleanup(func() { check(t, d.pool.Close()) })
	var err error
	d.list, err = trie.NewList(d.pool)
	check(t, err)
	var counts trie.CharTable
	for _, word := range sorted {
		check(t, d.list.Add([]byte(word), keys.Text, &counts))
	}
	d.list.Finish()
	for char := range counts.All() {
		d.chars = append(d.chars, char)
	}
	// Symbols must not be taken to rise with their characters. The format wants ASCII first.
	ascii, _ := slices.BinarySearch(d.chars, 0x80)
	slices.Reverse(d.chars[:ascii])
	slices.Reverse(d.chars[ascii:])
	for i, char := range d.chars {
		*d.symbols.Cell(char) = uint32(i + 1)
	}
	d.list.Relabel(&d.symbols)
	d.plan = &format.Plan{Header: format.Header{Symbols: uint32(len(d.chars))}, Extra: map[string][]byte{}}
	return d
}

func quiet(string, int64, int64) error { return nil }

func (d *draft) open(t testing.TB, fill func(*format.File) error) *layout.Trie {
	f, err := d.plan.Create(make([]byte, d.plan.Size()))
	check(t, err)
	check(t, fill(f))
	opened := new(layout.Trie)
	check(t, opened.Init(f))
	return opened
}

// Array returns the double array of some sorted words, with its fail links.
func Array(t testing.TB, sorted []string, tuning darray.Tuning) *layout.Trie {
	d := newDraft(t, sorted)
	d.plan.Scan, d.plan.Pages = true, []uint16{0}
	for char := range d.symbols.All() {
		d.plan.Pages = slices.Compact(append(d.plan.Pages, uint16(char>>8)))
	}
	w := darray.Writer{List: d.list, Pool: d.pool, Tuning: tuning, Report: quiet}
	check(t, w.Plan(d.plan))
	return d.open(t, func(f *format.File) error {
		for char, symbol := range d.symbols.All() {
			f.Alphabet.SetSymbol(char, symbol)
			f.Alphabet.SetChar(symbol, char)
		}
		return w.Fill(f)
	})
}

// Compact returns the compact layout of some sorted words.
func Compact(t testing.TB, sorted []string, tuning compact.Tuning) *layout.Trie {
	d := newDraft(t, sorted)
	w := compact.Writer{List: d.list, Chars: d.chars, Pool: d.pool, Report: quiet, Tuning: tuning}
	check(t, w.AddTo(d.plan))
	var err error
	d.plan.Extra[symbols.LettersSection], err = symbols.PackLetters(d.pool, d.chars, &d.symbols)
	check(t, err)
	return d.open(t, func(*format.File) error { return nil })
}

// Check compares a trie with its sorted words, at every prefix of each.
func Check(t testing.TB, tr *layout.Trie, sorted []string) {
	t.Helper()
	check(t, tr.Verify())
	for id, word := range sorted {
		spelled, err := tr.Spell([]byte("="), uint32(id))
		if check(t, err); string(spelled) != "="+word {
			t.Fatalf("ID %d is spelled %q, want %q", id, spelled, word)
		}
	}
	checkBelow(t, tr, new(layout.Lister), "", sorted, 0)
}

// checkBelow checks the state of a prefix and all below it, given their words and the first ID.
func checkBelow(t testing.TB, tr *layout.Trie, lister *layout.Lister, prefix string, words []string, first int) {
	state, id, rest := tr.Walk(prefix), -1, words
	if len(words) > 0 && words[0] == prefix {
		id, rest = first, words[1:]
	}
	low, high, err := tr.Range(state)
	if check(t, err); int(low) != first || int(high) != first+len(words) || tr.WordID(state) != id || tr.Find(prefix) != id || tr.Find(prefix+"?") != -1 {
		t.Fatalf("%q has the IDs %d to %d, is word %d and is found as %d; want %d from %d, and %d", prefix, low, high, tr.WordID(state), tr.Find(prefix), len(words), first, id)
	}

	var want []rune
	for len(rest) > 0 {
		char, n := []rune(rest[0][len(prefix):])[0], 0
		for n < len(rest) && strings.HasPrefix(rest[n], prefix+string(char)) {
			n++
		}
		checkBelow(t, tr, lister, prefix+string(char), rest[:n], first+len(words)-len(rest))
		want, rest = append(want, char), rest[n:]
	}
	charsOf := func(edges []trie.Edge, err error) (chars []rune) {
		check(t, err)
		for _, e := range slices.Backward(edges) {
			walks := tr.Advance([]trie.Walk{{State: state}, {State: state, At: 1}}, []uint32{symbols.Outside, e.Symbol})
			if len(walks) != 1 || walks[0].Node != e.Node || walks[0].At != 2 {
				t.Fatalf("from %q, walks along %+v come to %+v", prefix, e, walks)
			}
			chars = append(chars, tr.File.Alphabet.Char(e.Symbol))
		}
		return chars
	}
	ordered, unordered := charsOf(lister.Children(tr, state)), charsOf(lister.Edges(tr, state, first%2 == 1))
	if slices.Sort(unordered); !slices.Equal(ordered, want) || !slices.Equal(unordered, want) {
		t.Fatalf("%q has the children %q, and in any order %q; want %q", prefix, ordered, unordered, want)
	}
}

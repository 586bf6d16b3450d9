package bytefilter

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout"
)

func compileTrie(t *testing.T, opts builder.Options, words []string) *layout.Trie {
	fatal := func(err error) {
		if t.Helper(); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "words.dat")
	b, err := builder.New(context.Background(), path, opts)
	fatal(err)
	for _, word := range words {
		fatal(b.Add(builder.Entry{Word: word}))
	}
	_, err = b.Finish()
	fatal(err)
	data, err := os.ReadFile(path)
	fatal(err)
	f, err := format.Parse(data)
	fatal(err)
	trie := new(layout.Trie)
	fatal(trie.Init(f))
	return trie
}

// Each shape of list gets another mix of the filter's parts. Every kernel must mark what
// plain Go does, which must keep every start and few others.
func TestByteFilter(t *testing.T) {
	latin, mixed := strings.Split("abcdefghijklmnopqrstuvwxyz", ""), strings.Split("abcdefghijkséжяр地铁🍵", "")
	for i, c := range []struct {
		letters          []string
		count, shortest  int
		spread           int
		fold, mayBeDense bool
	}{
		{letters: latin, count: 1, shortest: 9, spread: 1},
		{letters: latin, count: 5, shortest: 2, spread: 12, fold: true},
		{letters: mixed, count: 100, shortest: 4, spread: 8, fold: true},
		{letters: latin, count: 120, shortest: 1, spread: 9, mayBeDense: true},
		{letters: latin, count: 400, shortest: 7, spread: 9},
		{letters: latin, count: 400, shortest: 4, spread: 9, fold: true},
		{letters: latin, count: 900, shortest: 3, spread: 6},
		{letters: mixed, count: 300, shortest: 3, spread: 9, fold: true},
		{letters: latin[:16], count: 300, shortest: 8, spread: 3},
		{letters: latin[:16], count: 300, shortest: 10, spread: 30, fold: true},
		{letters: latin, count: 300, shortest: 40, spread: 1},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(i), 5))
			word := func(size int) (word string) {
				for range size {
					word += c.letters[random.IntN(len(c.letters))]
				}
				return word
			}
			words := make([]string, c.count)
			for i := range words {
				words[i] = word(c.shortest + random.IntN(c.spread))
			}
			trie := compileTrie(t, builder.Options{FoldCase: c.fold}, words)
			f := New(trie)
			if f == nil {
				t.Fatal("no filter")
			}
			listed, bytes := 0, 0
			for round := range 150 {
				var text []byte
				var planted []uint16
				for size := []int{20, 70, 140, 3000}[round%4]; len(text) < size; {
					text = append(text, word(random.IntN(size/4))...)
					planted = append(planted, uint16(len(text)))
					for _, char := range words[random.IntN(len(words))] {
						spellings := []string{string(char), strings.ToUpper(string(char)), strings.NewReplacer("k", "\u212A", "s", "ſ").Replace(string(char))}
						if !c.fold {
							spellings = spellings[:1]
						}
						text = append(text, spellings[random.IntN(len(spellings))]...)
					}
				}
				text = slices.Clip(text)
				n := min(len(text), 63*Block)
				var twin []uint64
				for _, k := range testedKernels() {
					marks, starts := make([]uint64, (n+63)/64), make([]uint16, 65*Block)
					used := f.Mark(k, marks, text)
					if twin == nil {
						twin = marks
					}
					for block, set := range marks {
						if twin[block]&^set != 0 && block < n/64 || used>>block&1 != min(set, 1) {
							t.Fatalf("kernel %d marks %x in block %d, used %x; plain Go marks %x", k, set, block, used, twin[block])
						}
					}
					count, _, _ := f.List(starts, marks, used, text, n)
					for _, start := range planted {
						if int(start) < n && !slices.Contains(starts[:count], start) {
							t.Fatalf("kernel %d misses the word at %d of %q", k, start, text)
						}
					}
					listed, bytes = listed+count-len(planted), bytes+n
				}
			}
			if listed > bytes/50 && !c.mayBeDense {
				t.Errorf("%d false starts in %d bytes", listed, bytes)
			}
		})
	}
}

package loader_test

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

func TestCompleteFuzzy(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		var rows []naive.Row
		for name, people := range map[string]int64{"Amsterdam": 740, "Amstelveen": 80, "Amritsar": 1090, "Amstetten": 14, "Armstrong": 8, "Oslo": 580} {
			rows = append(rows, naive.Row{Word: name, Weight: people, HasWeight: true})
		}
		opts.FoldCase = true
		d := newPair(t, opts, rows).dict
		for prefix, want := range map[string]string{
			"amstr": "1Amsterdam 1Amstelveen 1Amstetten 1Armstrong",
			"amste": "0Amsterdam 0Amstelveen 0Amstetten",
			"solo":  "1Oslo",
			"o":     "0Oslo 1Amritsar 1Amsterdam 1Amstelveen 1Amstetten 1Armstrong",
			"paris": "",
		} {
			var got []string
			for _, n := range collect(d.CompleteFuzzy(prefix, 1)) {
				got = append(got, string(rune('0'+n.Distance))+n.Word)
			}
			equal(t, "CompleteFuzzy", got, strings.Fields(want), prefix)
		}
	})
}

// Enough words and characters to fill a search's batches, and to list children in both ways.
func TestNearInLargeLists(t *testing.T) {
	t.Parallel()
	for seed, letters := range []int{3, 26, 150, 400} {
		w := &world{Rand: rand.New(rand.NewPCG(uint64(seed), 3))}
		for i := range letters {
			w.chars = append(w.chars, string(rune('а'+i)), string(rune('а'+i%3)))
		}
		for range 700 {
			w.rows = append(w.rows, naive.Row{Word: w.word(1 + w.IntN(6)), Weight: w.Int64N(30) * int64(seed%2), HasWeight: seed%2 == 1})
		}
		eachLayout(t, func(t *testing.T, opts builder.Options) {
			p := newPair(t, opts, w.rows)
			for range 1 + rounds(4) {
				p.checkNear(t, w.query())
			}
		})
	}
}

// Every place in such a word allows the same edit. A search that tried them all would run
// out of its budget.
func TestNearInRepetitiveWords(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		for _, period := range []string{"a", "ab", "abc"} {
			word := strings.Repeat(period, 300/len(period))
			p := newPair(t, opts, bare(word, word[3:], word+period))
			p.checkNear(t, word)
		}
	})
}

func TestCompleteFuzzyAfterClose(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		for _, taken := range []int{1, 10} { // within a distance, and between two
			d, seen := must(loader.Open(compile(t, opts, numbered(100)))), 0
			for _, err := range d.CompleteFuzzy("w0001", 2) {
				if seen++; errors.Is(err, loader.ErrClosed) != (seen > taken) {
					t.Fatalf("result %d of %d: %v", seen, taken, err)
				} else if seen == taken {
					check(d.Close())
				}
			}
			if seen != taken+1 {
				t.Errorf("%d results and errors, want %d", seen, taken+1)
			}
		}
	})
}

func TestCompleteFuzzyOnDamage(t *testing.T) {
	t.Parallel()
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		r, data := rand.New(rand.NewPCG(1, 4)), compileBytes(t, opts, append(numbered(40), bare("地铁", "地", "w")...))
		for range rounds(1500) {
			d, err := loader.OpenBytes(damage(r, data))
			if err != nil {
				continue
			}
			for n, err := range d.CompleteFuzzy([]string{"w0", "w0013", "地下"}[r.IntN(3)], 2) {
				if err != nil && !errors.Is(err, loader.ErrCorrupt) || n.ID < 0 || n.ID >= d.Len() {
					t.Fatalf("got %+v, %v", n, err)
				}
			}
		}
	})
}

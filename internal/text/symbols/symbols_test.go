package symbols_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/symbols"
)

// compile returns the table of a dictionary, and the symbol of each character of its folded words.
func compile(t *testing.T, opts builder.Options, words []string) (*symbols.Table, map[string]uint32) {
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "words.dat")
	b, err := builder.New(context.Background(), path, opts)
	check(err)
	for _, word := range words {
		check(b.Add(builder.Entry{Word: word}))
	}
	_, err = b.Finish()
	check(errors.Join(err, b.Close()))
	data, err := os.ReadFile(path)
	check(err)
	f, err := format.Parse(data)
	check(err)
	tr, byChar := new(layout.Trie), map[string]uint32{}
	check(tr.Init(f))
	for symbol := range f.Symbols + 1 {
		byChar[string(f.Alphabet.Char(symbol))] = symbol
	}
	return &tr.Symbols, byChar
}

func TestTextsBecomeTheSymbolsOfTheirFoldedForms(t *testing.T) {
	known := strings.Split("a|E|é|ệ|ﬁ|ß|ж|中|ｶ|ガ|한|🍵|𠀀|'|\u07FF|\u0800|\uFFFF", "|")
	others := strings.Split("z|\u0301|\u0323|ﾞ|\u1112|\u1161|\u11AB|\u200B| | |\n|\u3000|’|*|\x80|\xC0\xA1|\xE4\xB8 |\xED\xA0\x80|\xE0\x81\xA1", "|")
	pieces, r := slices.Concat(known, others), rand.New(rand.NewPCG(1, 1))
	for i, ref := range []naive.Folding{
		{}, {FoldCase: true, FoldWidth: true}, {FoldUnicode: true, FoldCase: true}, {FoldAccents: true, FoldSpace: true},
		{FoldSpace: true, FoldPunct: true, FoldMap: map[rune]string{'z': "aa", '*': " "}}, {FoldSpace: true, IgnorePunct: true},
	} {
		words := append(slices.Clip(known), "a a"[:1+2*(i%2)]) // only every other list has a space
		table, byChar := compile(t, builder.Options{
			Compact: i%3 == 1, FoldCase: ref.FoldCase, FoldWidth: ref.FoldWidth, FoldUnicode: ref.FoldUnicode, FoldAccents: ref.FoldAccents,
			FoldSpace: ref.FoldSpace, FoldPunct: ref.FoldPunct, FoldMap: ref.FoldMap, IgnorePunct: ref.IgnorePunct,
		}, words)
		cache := new(symbols.Cache)
		for range 600 {
			text := ""
			for range r.IntN(7) {
				text += pieces[r.IntN(len(pieces))]
			}
			var want []uint32
			for _, char := range ref.Folded(text) {
				want = append(want, byChar[char])
			}
			if got := table.AppendSymbols(nil, text, 100); !slices.Equal(got, want) {
				t.Fatalf("%+q becomes %v, want %v under %+v", text, got, want, ref)
			}
			if table.Folding == nil || text == "" {
				continue
			}
			size, _ := table.Measure(text, true)
			segment := text[:size]
			folded, silent := table.Fold(nil, segment)
			if cached, cachedSilent := cache.Fold(table, segment); !slices.Equal(cached, folded) || cachedSilent != silent {
				t.Fatalf("the cache folds %+q to %v, want %v", segment, cached, folded)
			}
		}
	}
}

func TestAReaderTellsWhereEachSymbolEnds(t *testing.T) {
	type place struct {
		end  int
		tied bool
	}
	table, _ := compile(t, builder.Options{FoldUnicode: true, FoldSpace: true}, []string{"fi é"})
	var got []place
	for r := table.Read("ﬁ \t e\u200B\u0301\u200B"); r.Next(); {
		got = append(got, place{r.End, r.Tied})
	}
	if want := []place{{3, true}, {3, false}, {6, false}, {12, false}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if size, _ := table.Measure("e\u0301", false); size != 0 {
		t.Errorf("a segment of %d bytes is complete, though more marks may come", size)
	}
}

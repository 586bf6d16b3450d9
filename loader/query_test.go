package loader_test

import (
	"iter"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func (p pair) entries(ids ...int) (entries []loader.Entry) {
	for _, id := range ids {
		entries = append(entries, loader.Entry{ID: id, Word: p.ref.Entries[id].Word, Weight: p.ref.Entries[id].Weight})
	}
	return entries
}

func values(d *loader.Dict, id int) (all []string) {
	for value, err := range d.Values(id) {
		all = append(all, must(string(value), err))
	}
	return all
}

func (p pair) checkEntries(t *testing.T) {
	t.Helper()
	if p.dict.Len() != len(p.ref.Entries) {
		t.Fatalf("Len() = %d in %v", p.dict.Len(), p)
	}
	for id, want := range p.ref.Entries {
		equal(t, "Entry", []loader.Entry{must(p.dict.Entry(id))}, p.entries(id), p)
		equal(t, "AppendWord", must(p.dict.AppendWord([]byte("=>"), id)), []byte("=>"+want.Word), p)
		equal(t, "Values", values(p.dict, id), want.Values, p)
	}
}

func (p pair) checkQueries(t *testing.T, queries []string) {
	t.Helper()
	ids := []int{42}
	for _, q := range queries {
		want := p.ref.Lookup(q)
		ids = append(ids, want)
		eachEngine(p.dict, func(engine string) {
			if id, ok, err := p.dict.LookupBytes([]byte(q)); id != want || ok != (want >= 0) || err != nil {
				t.Fatalf("%s: Lookup(%q) = %d, %t, %v, want %d in %v", engine, q, id, ok, err, want, p)
			}
		})
		equal(t, "Complete", collect(p.dict.Complete(q)), p.entries(p.ref.Complete(q)...), q, p)
		equal(t, "Top", collect(p.dict.Top(q)), p.entries(p.ref.Top(q)...), q, p)

		var prefixes []loader.Match
		for _, m := range p.ref.Prefixes(q) {
			prefixes = append(prefixes, loader.Match(m))
		}
		equal(t, "Prefixes", collect(p.dict.Prefixes(q)), prefixes, q, p)

		p.checkNear(t, q)
		p.checkCursor(t, q)
	}
	eachEngine(p.dict, func(engine string) {
		equal(t, "LookupBatch", must(p.dict.LookupBatch([]int{42}, queries)), ids, engine, queries, p)
	})
}

// checkNear checks each query that allows edits, at each distance.
func (p pair) checkNear(t *testing.T, q string) {
	t.Helper()
	p.checkDistances(t, "Fuzzy", q, 3, p.dict.Fuzzy, p.ref.Fuzzy(q, 3, false))
	p.checkDistances(t, "FuzzySwaps", q, 3, p.dict.FuzzySwaps, p.ref.Fuzzy(q, 3, true))
	p.checkDistances(t, "CompleteFuzzy", q, 2, p.dict.CompleteFuzzy, p.ref.CompleteFuzzy(q, 2))
}

func (p pair) checkDistances(t *testing.T, name, q string, most int, search func(string, int) iter.Seq2[loader.Neighbor, error], near [][2]int) {
	t.Helper()
	for distance := range most + 1 {
		var want []loader.Neighbor
		for _, n := range near {
			if n[0] <= distance {
				want = append(want, loader.Neighbor{Entry: p.entries(n[1])[0], Distance: n[0]})
			}
		}
		equal(t, name, collect(search(q, distance)), want, q, distance, p)
	}
}

func (p pair) checkCursor(t *testing.T, text string) {
	t.Helper()
	c, at := p.dict.Cursor(), ""
	for text != "" {
		char, size := utf8.DecodeRuneInString(text)
		if p.ref.Binary {
			char, size = rune(text[0]), 1
		} else if size == 1 && char == utf8.RuneError {
			char = -1
		}
		// Under Unicode folding, a cursor may also take what more marks could complete.
		want, moved := len(p.ref.Complete(at+text[:size])) > 0 || len(p.ref.Folded(at+text[:size])) == 0, c.Step(char)
		if moved != want && (want || !p.ref.FoldUnicode && !p.ref.FoldAccents) || c.Err() != nil {
			t.Fatalf("Step(%q) after %q is not %t (%v) in %v", char, at, want, c.Err(), p)
		}
		if moved { // otherwise the cursor stays
			at += text[:size]
		}
		if id, ok := c.ID(); id != p.ref.Lookup(at) || ok != (id >= 0) {
			t.Fatalf("the cursor at %q has ID %d, %t in %v", at, id, ok, p)
		}
		text = text[size:]
	}
}

func TestQueriesRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(200) {
		w := newWorld(seed)
		w.opts.NoScan, w.opts.Compress = seed%5 == 0, seed%7 == 0
		p, queries := newPair(t, w.opts, w.rows), []string{""}
		for range pick(w, 10, 10, 10, 70) {
			queries = append(queries, w.query())
		}
		p.checkEntries(t)
		p.checkQueries(t, queries)
	}
}

func TestQueriesExhaustive(t *testing.T) {
	t.Parallel()
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		chars := []string{"a", "é"}
		words, queries := allStrings(chars, 2), append(allStrings(chars, 5), "", "x", "axé")
		for set := range 1 << len(words) {
			var chosen []string
			for i, word := range words {
				if set>>i&1 == 1 {
					chosen = append(chosen, word)
				}
			}
			p := newPair(t, opts, bare(chosen...))
			p.checkEntries(t)
			p.checkQueries(t, queries)
		}
	})
}

// More characters than 16 bits can number.
func TestHugeAlphabet(t *testing.T) {
	t.Parallel()
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		var words []string
		for char := rune(0x20); len(words) < 70_000; char++ {
			if utf8.ValidRune(char) {
				words = append(words, string(char))
			}
		}
		text := strings.Join(words, "")
		d := newPair(t, opts, bare(words...)).dict
		var want []loader.Match
		for at, char := range text {
			want = append(want, loader.Match{Start: int64(at), End: int64(at + utf8.RuneLen(char)), ID: len(want)})
		}
		eachEngine(d, func(engine string) { equal(t, "Scan", collect(d.ScanString(text, loader.ScanOptions{})), want, engine) })
	})
}

func TestBadArguments(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("a")).dict
	for _, id := range []int{-1, 1} {
		_, entryErr := d.Entry(id)
		_, wordErr := d.AppendWord(nil, id)
		if entryErr == nil || wordErr == nil || firstError(d.Values(id)) == nil {
			t.Errorf("ID %d was accepted", id)
		}
	}
	if firstError(d.Fuzzy("a", -1)) == nil || firstError(d.Fuzzy("a", 4)) == nil || firstError(d.CompleteFuzzy("a", 3)) == nil ||
		firstError(d.Scan(nil, loader.ScanOptions{Mode: 2})) == nil {
		t.Error("a bad distance or mode was accepted")
	}
}

// With one word, the automaton is Knuth, Morris and Pratt's.
func TestFailLinksOfOneWordAreKMP(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		for _, word := range append(allStrings([]string{"a", "b"}, 6), "abacabadabacaba", "aabaabaaabaab") {
			states := map[int]loader.State{}
			byDepth := make([]loader.State, len(word)+1)
			for _, s := range collect(newPair(t, opts, bare(word)).dict.States()) {
				if states[s.Slot] = s; s.ID == 0 {
					byDepth[len(word)] = s
				}
			}
			for depth := len(word); depth > 0; depth-- {
				byDepth[depth-1] = states[byDepth[depth].Check]
			}
			for depth := 1; depth <= len(word); depth++ {
				border := depth - 1 // the longest proper prefix of word[:depth] that is also its suffix
				for !strings.HasSuffix(word[:depth], word[:border]) {
					border--
				}
				if s := byDepth[depth]; s.Fail != byDepth[border].Slot || s.Char != rune(word[depth-1]) {
					t.Fatalf("%s: the state at depth %d is %+v, want a fail link to depth %d", word, depth, s, border)
				}
			}
		}
	})
}

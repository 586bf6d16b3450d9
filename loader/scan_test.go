package loader_test

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func (p pair) matches(text string, o loader.ScanOptions) (matches []loader.Match) {
	for _, m := range p.ref.Scan(text, o.Mode == loader.Longest, o.Words) {
		matches = append(matches, loader.Match(m))
	}
	return matches
}

func streamMatches(d *loader.Dict, r io.Reader, o loader.ScanOptions) (matches []loader.Match) {
	for m, err := range d.ScanReader(r, o) {
		matches = append(matches, must(m.Match, err))
	}
	return matches
}

func tallies(matches []loader.Match) (list []loader.Tally) {
	counts := map[int]int64{}
	for _, m := range matches {
		counts[m.ID]++
	}
	for id, count := range counts {
		list = append(list, loader.Tally{ID: id, Count: count})
	}
	slices.SortFunc(list, func(a, b loader.Tally) int { return cmp.Or(cmp.Compare(b.Count, a.Count), a.ID-b.ID) })
	return list
}

func equal[T comparable](t *testing.T, what string, got, want []T, context ...any) {
	t.Helper()
	if slices.Equal(got, want) {
		return
	}
	i := 0
	for i < min(len(got), len(want)) && got[i] == want[i] {
		i++
	}
	t.Fatalf("%s: from result %d of %d, got %v, want %v\n%.2000q", what, i, len(want), got[i:min(len(got), i+4)], want[i:min(len(want), i+4)], fmt.Sprintln(context...))
}

// checkScans compares every way of scanning text with the reference.
func (p pair) checkScans(t *testing.T, text string, reader func() io.Reader) {
	t.Helper()
	for _, o := range scanOptions {
		want := p.matches(text, o)
		counts := tallies(want)
		eachEngine(p.dict, func(engine string) {
			t.Helper()
			equal(t, "Scan", collect(p.dict.ScanString(text, o)), want, engine, o, text, p)
			equal(t, "AppendMatches", must(p.dict.AppendMatchesString([]loader.Match{{}}, text, o))[1:], want, engine, o, text, p)
			equal(t, "HasMatch", []bool{must(p.dict.HasMatchString(text, o))}, []bool{len(want) > 0}, engine, o, text, p)
			equal(t, "ScanReader", streamMatches(p.dict, reader(), o), want, engine, o, text, p)
			equal(t, "Count", must(p.dict.Count(reader(), o)), counts, engine, o, text, p)
		})
	}
}

func oneByte(text string) func() io.Reader {
	return func() io.Reader { return iotest.OneByteReader(strings.NewReader(text)) }
}

func TestScanCases(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		type match struct {
			start, end int64
			word       string
		}
		longest, words := loader.ScanOptions{Mode: loader.Longest}, loader.ScanOptions{Words: true}
		for _, c := range []struct {
			name  string
			words []string
			text  string
			opts  loader.ScanOptions
			fold  bool
			want  []match
		}{
			{"a word inside a longer one", []string{"to", "tomtoms"}, "a tomtoms!", longest, false, []match{{2, 9, "tomtoms"}}},
			{"reached only by a fail link, at the end of the text", []string{"sunflowers", "flowerpot", "low"}, "sunflow", longest, false, []match{{4, 7, "low"}}},
			{"a shared chain of suffixes", []string{"t", "at", "eat", "heat", "seat"}, "heat seat", loader.ScanOptions{}, false,
				[]match{{0, 4, "heat"}, {1, 4, "eat"}, {2, 4, "at"}, {3, 4, "t"}, {5, 9, "seat"}, {6, 9, "eat"}, {7, 9, "at"}, {8, 9, "t"}}},
			{"folding changes lengths before the match", []string{"fig"}, "\u212AȺ İ FIG", loader.ScanOptions{}, true, []match{{9, 12, "fig"}}},
			{"folding changes the match's own length", []string{"kilo"}, "\u212AILO", loader.ScanOptions{}, true, []match{{0, 6, "kilo"}}},
			{"words equal after folding", []string{"March", "march"}, "MARCH", loader.ScanOptions{}, true, []match{{0, 5, "March"}}},
			{"after a four-byte character", []string{"tea"}, "🍵 tea", loader.ScanOptions{}, false, []match{{5, 8, "tea"}}},
			{"a rejected match hides no other", []string{"red car", "carpet"}, "red carpet", loader.ScanOptions{Mode: loader.Longest, Words: true}, false, []match{{4, 10, "carpet"}}},
			{"accented letters are letters", []string{"ber"}, "über ber", words, false, []match{{6, 9, "ber"}}},
			{"unspaced scripts need no boundary", []string{"地铁", "wifi"}, "坐地铁2号线有wifi吗", words, false, []match{{3, 9, "地铁"}, {19, 23, "wifi"}}},
			{"a mark counts as what it sits on", []string{"spam"}, "❤\uFE0Fspam e\u0301spam", words, false, []match{{6, 10, "spam"}}},
			{"a soft hyphen is looked through", []string{"ion", "nat"}, "nat\u00ADion nat\u200Bion", words, false, []match{{9, 12, "nat"}, {15, 18, "ion"}}},
			{"no end before a voicing sign", []string{"ｶｰﾄ", "ｶｰﾄﾞ"}, "ｶｰﾄﾞ", words, false, []match{{0, 12, "ｶｰﾄﾞ"}}},
			{"no end before a mark, in any script", []string{"ก", "か"}, "ก\u0E48 か\u3099", words, false, nil},
			{"a variation selector rejects nothing", []string{"❤", "葛"}, "❤\uFE0F 葛\U000E0100", words, false, []match{{0, 3, "❤"}, {7, 10, "葛"}}},
			{"no part of an emoji sequence", []string{"👩", "💻", "1", "🏴"}, "👩\u200D💻 👩🏽 1\uFE0F\u20E3 🏴\U000E0067 👩", words, false, []match{{38, 42, "👩"}}},
			{"no part of two flags", []string{"🇺🇸"}, "🇦🇺🇸🇪🇺🇸", words, false, []match{{16, 24, "🇺🇸"}}},
			{"too many invisible characters separate", []string{"a"}, "b" + strings.Repeat("\u00AD", 64) + "a a" + strings.Repeat("\u00AD", 65) + "a", words, false, []match{{131, 132, "a"}, {262, 263, "a"}}},
			{"a whole word that ends the text", []string{"end"}, "the end", words, false, []match{{4, 7, "end"}}},
			{"NUL is a byte like any other", []string{"p", "p\x00q"}, "p\x00q p\x00", loader.ScanOptions{}, false, []match{{0, 1, "p"}, {0, 3, "p\x00q"}, {4, 5, "p"}}},
			{"U+FFFD does not match bad bytes", []string{"\uFFFD"}, "\xFF\uFFFD\xEF\xBF", loader.ScanOptions{}, false, []match{{1, 4, "\uFFFD"}}},
			{"an empty dictionary", nil, "anything", loader.ScanOptions{}, false, nil},
			{"an empty text", []string{"a"}, "", longest, false, nil},
		} {
			t.Run(c.name, func(t *testing.T) {
				p := newPair(t, builder.Options{Compact: opts.Compact, FoldCase: c.fold}, bare(c.words...))
				var got []match
				for _, m := range collect(p.dict.ScanString(c.text, c.opts)) {
					got = append(got, match{m.Start, m.End, must(p.dict.Entry(m.ID)).Word})
				}
				equal(t, "Scan", got, c.want)
				p.checkScans(t, c.text, oneByte(c.text))
			})
		}
	})
}

// After too many dropped characters the scan sees one more symbol, at the very end of the text.
func TestLongRunEndsTheText(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		opts.IgnorePunct = true
		p := newPair(t, opts, bare("spam", "egg", "ham")) // so many that it scans in place
		for run := 63; run <= 66; run++ {
			text := "spam" + strings.Repeat("!", run)
			equal(t, "Scan", collect(p.dict.ScanString(text, loader.ScanOptions{Words: true})), []loader.Match{{End: 4, ID: 2}}, run)
			p.checkScans(t, text, oneByte(text))
		}
	})
}

// allStrings returns every string of 1 to most characters.
func allStrings(chars []string, most int) []string {
	all := slices.Clone(chars)
	for from, size := 0, 1; size < most; size++ {
		to := len(all)
		for _, s := range all[from:to] {
			for _, c := range chars {
				all = append(all, s+c)
			}
		}
		from = to
	}
	return all
}

// Every set of up to three words of up to three letters, over every text of up to six. Without
// -long, only the first few words.
func TestScanExhaustive(t *testing.T) {
	t.Parallel()
	words, texts := allStrings([]string{"a", "b"}, 3), allStrings([]string{"a", "b"}, 6)
	if !*long {
		words = words[:6+rounds(9)]
	}
	for i := range words {
		for j := i; j < len(words); j++ {
			for k := j; k < len(words); k++ {
				if i == j && j != k {
					continue // the same set as i, k, k
				}
				p := newPair(t, builder.Options{}, bare(words[i], words[j], words[k]))
				for _, o := range scanOptions[:2] {
					var want [][]loader.Match
					for _, text := range texts {
						want = append(want, p.matches(text, o))
					}
					eachEngine(p.dict, func(engine string) {
						for n, text := range texts {
							equal(t, "Scan", collect(p.dict.ScanString(text, o)), want[n], engine, o, text, p)
							equal(t, "ScanReader", streamMatches(p.dict, oneByte(text)(), o), want[n], engine, o, text, p)
						}
					})
				}
			}
		}
	}
}

func TestScanRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(300) {
		w := newWorld(seed)
		p := newPair(t, w.opts, w.rows)
		for _, size := range []int{w.IntN(70), pick(w, 300, 300, 5000)} {
			text, piece := w.text(size), pick(w, 1, 7, 300, 1<<20)
			p.checkScans(t, text, func() io.Reader { return w.reader(text, piece) })
		}
	}
}

// Repetitive text takes the scan to the fail links and back, and across the
// stream's buffer.
func TestScanRepetitive(t *testing.T) {
	t.Parallel()
	run := func(n int) string { return strings.Repeat("a", n) }
	var ladder []string
	for n := 1; n <= 30; n++ {
		ladder = append(ladder, run(n))
	}
	w := newWorld(0)
	for _, c := range []struct {
		words []string
		size  int
	}{
		{[]string{"a", run(300) + "b"}, rounds(80_000)},
		{[]string{"a", "aa", run(3000) + "b", "ba"}, 5000},
		{ladder, 2500},
		{append([]string{run(70) + "b", strings.Repeat("ab b", 40) + "c", "ab b", " bab", "b bab b", "b bab bab b", "b bab bab bab b", "b bab bab bab bab b"}, ladder...), 2500},
		{append([]string{run(400) + "b", "b" + run(7)}, ladder...), 2500},
	} {
		text := run(c.size) + "b" + strings.Repeat("ab b", c.size/4) + run(500) + " a"
		newPair(t, builder.Options{}, bare(c.words...)).checkScans(t, text, func() io.Reader { return w.reader(text, 3000) })
	}
}

// Long text with few matches keeps the filter and the table at work.
func TestScanSparse(t *testing.T) {
	t.Parallel()
	for seed := range rounds(40) {
		w := newWorld(seed)
		w.chars = strings.Split("abcdefgh", "")
		w.rows = bare(w.word(2+seed%9), w.word(9), w.word(30), w.word(250))
		var text string
		for len(text) < 20_000 {
			text += w.word(w.IntN(400)) + pick(w, w.rows...).Word
		}
		newPair(t, w.opts, w.rows).checkScans(t, text, func() io.Reader { return w.reader(text, 4000) })
	}
}

func TestLongestWord(t *testing.T) {
	word := strings.Repeat("k", 65534) + "!"
	d := newPair(t, builder.Options{FoldCase: true}, bare(word, "!")).dict
	kelvins := strings.Repeat("\u212A", 65534) + "!" // three bytes each
	text := "kk" + kelvins + " " + word
	first := loader.Match{Start: 2, End: int64(2 + len(kelvins)), ID: 1}
	want := []loader.Match{first, {Start: first.End + 1, End: int64(len(text)), ID: 1}}
	o := loader.ScanOptions{Mode: loader.Longest}
	equal(t, "Scan", collect(d.ScanString(text, o)), want)
	for m, err := range d.ScanReader(oneByte(text)(), o) {
		if check(err); m.Match != want[0] || string(m.Text()) != text[m.Start:m.End] {
			t.Fatalf("got %v, want %v with its text", m.Match, want[0])
		}
		want = want[1:]
	}
	if len(want) > 0 || must(d.Entry(1)).Word != word {
		t.Error("the longest word was lost")
	}
}

func TestEveryWordFindsItself(t *testing.T) {
	for seed := range rounds(100) {
		w := newWorld(seed)
		p := newPair(t, w.opts, w.rows)
		for _, row := range w.rows {
			for _, o := range scanOptions {
				self := loader.Match{End: int64(len(row.Word)), ID: p.ref.Lookup(row.Word)}
				if !slices.Contains(collect(p.dict.ScanString(row.Word, o)), self) {
					t.Fatalf("%q does not find itself under %+v in %v", row.Word, o, p)
				}
			}
		}
	}
}

func TestStreamTextAndLine(t *testing.T) {
	for seed := range rounds(30) {
		w := newWorld(seed)
		p, text := newPair(t, w.opts, w.rows), w.text(200_000)
		lines := []int64{1}
		for i := range len(text) {
			lines = append(lines, lines[i]+int64(strings.Count(text[i:i+1], "\n")))
		}
		o, i := pick(w, scanOptions...), 0
		want := collect(p.dict.ScanString(text, o))
		for m, err := range p.dict.ScanReader(w.reader(text, pick(w, 50, 1<<20)), o) {
			if check(err); m.Match != want[i] || string(m.Text()) != text[m.Start:m.End] || m.Line() != lines[m.Start] {
				t.Fatalf("seed %d: %v %q on line %d, want %v on line %d", seed, m.Match, m.Text(), m.Line(), want[i], lines[want[i].Start])
			}
			i++
		}
		if i != len(want) {
			t.Fatalf("seed %d: %d matches, want %d", seed, i, len(want))
		}
	}
}

package loader_test

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/loader"
)

// The tests make much garbage and keep little, so the usual pace would collect all the time.
func init() { debug.SetGCPercent(400) }

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func collect[T any](seq iter.Seq2[T, error]) (all []T) {
	for value, err := range seq {
		all = append(all, must(value, err))
	}
	return all
}

func bare(words ...string) (rows []naive.Row) {
	for _, word := range words {
		rows = append(rows, naive.Row{Word: word})
	}
	return rows
}

func compileTo(path string, opts builder.Options, rows []naive.Row) string {
	finish(must(builder.New(context.Background(), path, opts)), rows)
	return path
}

func finish(b *builder.Builder, rows []naive.Row) {
	defer func() { check(b.Close()) }()
	for _, row := range rows {
		check(b.Add(builder.Entry{Word: row.Word, Values: row.Values, Weight: row.Weight, HasWeight: row.HasWeight}))
	}
	must(b.Finish())
}

func compile(t testing.TB, opts builder.Options, rows []naive.Row) string {
	return compileTo(filepath.Join(t.TempDir(), "words.dat"), opts, rows)
}

func compileBytes(t testing.TB, opts builder.Options, rows []naive.Row) []byte {
	var data bytes.Buffer
	finish(must(builder.NewTo(t.Context(), &data, opts)), rows)
	return data.Bytes()
}

// pair is a dictionary and its reference.
type pair struct {
	dict *loader.Dict
	ref  *naive.Dict
}

func (p pair) String() string {
	return fmt.Sprintf("%+v %.2000q", p.ref.Folding, fmt.Sprint(p.ref.Entries))
}

func newPair(t testing.TB, opts builder.Options, rows []naive.Row) pair {
	data := compileBytes(t, opts, rows)
	ref := &naive.Dict{Folding: naive.Folding{
		FoldCase: opts.FoldCase, FoldWidth: opts.FoldWidth, Binary: opts.Binary,
		FoldUnicode: opts.FoldUnicode, FoldAccents: opts.FoldAccents, FoldSpace: opts.FoldSpace, FoldPunct: opts.FoldPunct, FoldMap: opts.FoldMap,
		IgnoreSpace: opts.IgnoreSpace, IgnorePunct: opts.IgnorePunct, IgnoreSymbol: opts.IgnoreSymbol, IgnoreDigit: opts.IgnoreDigit, IgnoreChars: opts.IgnoreChars,
	}}
	ref.LoadListed(rows, opts.Wildcards, opts.ExactCapitals)
	// Compact files take turns at each way of scanning.
	return pair{must(loader.Options{Verify: true, Expand: loader.Expansion(len(rows) % 3)}.OpenBytes(data)), ref}
}

// eachLayout runs test on options for each layout.
func eachLayout(t *testing.T, test func(*testing.T, builder.Options)) {
	t.Run("array", func(t *testing.T) { test(t, builder.Options{}) })
	t.Run("compact", func(t *testing.T) { test(t, builder.Options{Compact: true}) })
}

// tunings returns ways to scan d: with every kernel that the machine has, every engine that
// the file has, and thresholds that make short texts reach the rare paths.
func tunings(d *loader.Dict) (all []scan.Tuning) {
	chosen := d.Engine().Tuning
	for i, kernel := range scan.Kernels {
		for _, c := range []struct {
			window, budget, fewWalks                  int
			bytes, firstWords, symbolFilter, threaded bool
		}{
			{chosen.Window, chosen.StepBudget, chosen.FewWalks, true, true, true, true},
			{chosen.Window, chosen.StepBudget, chosen.FewWalks, false, false, true, true},
			{chosen.Window, chosen.StepBudget, chosen.FewWalks, true, false, false, true},
			{chosen.Window, chosen.StepBudget, 0, false, false, false, false},
			{1500, chosen.StepBudget, 0, false, true, false, true},
			{16, chosen.StepBudget, 0, false, i == 1, i != 1, i != 2},
			{16 + 50*i, i * chosen.StepBudget, 0, true, i != 1, false, false},
			{100, 1, 0, false, true, false, false},
			{16, 0, 0, false, false, false, false},
		} {
			all = append(all, scan.Tuning{
				Kernel: kernel, Window: c.window, StepBudget: c.budget, FewWalks: c.fewWalks, LongLine: chosen.LongLine, Thrifty: c.symbolFilter,
				ExpandAfter: 500, // which comes in mid-scan
				FirstWords:  c.firstWords && d.Engine().TakesWhole(nil),
				Bytes:       c.bytes && chosen.Bytes, SymbolFilter: c.symbolFilter && chosen.SymbolFilter, Threaded: c.threaded && chosen.Threaded,
			})
		}
	}
	return all
}

// tune changes how d scans, and returns what changes it back.
func tune(d *loader.Dict, tuning scan.Tuning) (restore func()) {
	chosen := d.Engine().Tuning
	d.Engine().Tuning = tuning
	d.UseKernel(tuning.Kernel)
	return func() { tune(d, chosen) }
}

// eachEngine runs test under each of the tunings, or under -short a quarter of them.
func eachEngine(d *loader.Dict, test func(name string)) {
	defer tune(d, d.Engine().Tuning)()
	for i, tuning := range tunings(d) {
		if testing.Short() && (i+d.Len())%4 != 0 {
			continue
		}
		tune(d, tuning)
		test(tuning.Kernel.Name + " kernel, " + fmt.Sprint(tuning))
	}
}

var scanOptions = []loader.ScanOptions{{}, {Mode: loader.Longest}, {Words: true}, {Mode: loader.Longest, Words: true}}

// alphabets are few characters each, so that random words overlap.
var alphabets = [][]string{
	{"a", "b"},
	{"a", "b", "c", " ", "\n"},
	{"a", "A", "k", "K", "\u212A", "Ⱥ", "ⱥ", "İ", "i", " "},
	{"σ", "ς", "Σ", "ж", "Ж", "é", "\u0301", "-", "_", "7"},
	{"地", "铁", "ー", "の", "ก", "w", "Ｗ", "ｗ", "\u3000", " ", "\n"},
	{"🍵", "𠀀", "\x00", "\uFFFD", "\uFFFF", "\u0800", "\u07FF", "\u0080", "\x7F", "x"},
	{"a", "ｶ", "ﾞ", "ก", "\u0E48", "\u0301", "\u00AD", "\u200B", "\uFE0F", " "},
	{"a", "❤", "👩", "🏽", "\u200D", "\uFE0F", "🇦", "🇺", "\U000E0067", "\u20E3"},
}

// notUTF8 has stray, cut, overlong, surrogate and out-of-range sequences.
var notUTF8 = []string{"\x80", "\xFF", "\xC3", "\xE5\x9C", "\xF0\x9F\x8D", "\xC1\xA1", "\xC0\x80", "\xE0\x81\xA1", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80"}

// world makes random dictionaries and texts over one alphabet.
type world struct {
	*rand.Rand
	chars []string
	opts  builder.Options
	rows  []naive.Row
}

func newWorld(seed int) *world {
	w := &world{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), chars: alphabets[seed%len(alphabets)]}
	w.opts.FoldCase, w.opts.Binary = w.IntN(3) == 0, w.IntN(5) == 0
	w.opts.FoldWidth = !w.opts.Binary && w.IntN(3) == 0
	if w.opts.Binary {
		w.chars = append(w.chars[:len(w.chars):len(w.chars)], "\xE5", "\x9C", "\xFF")
	}
	w.fill(pick(w, 1, 1, 2, 3, 5, 9, 16), pick(w, 2, 4, 8, 30))
	return w
}

// fill makes the rows, and chooses the layout.
func (w *world) fill(shortest, spread int) {
	payload := w.IntN(3) > 0
	for range pick(w, 1, 3, 10, 60) {
		row := naive.Row{Word: w.word(shortest + w.IntN(spread))}
		if len(w.rows) > 0 && w.IntN(3) == 0 {
			row.Word = pick(w, w.rows...).Word + w.word(w.IntN(3))
		}
		if payload && w.IntN(4) > 0 {
			row.Weight, row.HasWeight = pick(w, -1<<63, -2, 0, 1, 1, 5, 23135851162, 1<<63-1, w.Int64N(100)), true
		}
		for payload && w.IntN(2) == 0 {
			row.Values = append(row.Values, w.word(w.IntN(3)))
		}
		w.rows = append(w.rows, row)
	}
	w.opts.Compact = w.IntN(3) == 0
}

func pick[T any](w *world, choices ...T) T { return choices[w.IntN(len(choices))] }

func (w *world) word(chars int) (word string) {
	for range chars {
		word += pick(w, w.chars...)
	}
	return word
}

// text mixes words, pieces of words, other characters and bad bytes.
func (w *world) text(size int) string {
	var text strings.Builder
	junk, filler := w.IntN(2) == 0, pick(w, 1, 1, 90)
	for text.Len() < size {
		switch word := pick(w, w.rows...).Word; w.IntN(8) {
		case 0, 1:
			text.WriteString(word)
		case 2:
			if junk {
				text.WriteString(word[:w.IntN(len(word))] + pick(w, notUTF8...))
			}
		case 3:
			text.WriteString(strings.Repeat(pick(w, " ", ".", "z", "中", "\n"), 1+w.IntN(filler)))
		default:
			text.WriteString(w.word(1 + w.IntN(4)))
		}
	}
	return text.String()
}

// query is a word, a piece of one, or something near one.
func (w *world) query() string {
	word := pick(w, w.rows...).Word
	from := w.IntN(len(word) + 1)
	to := min(len(word), from+w.IntN(3))
	return pick(w, word, word, word[:from], word[:from]+w.word(w.IntN(3))+word[to:], w.word(w.IntN(4)), word+"?",
		word[:from]+pick(w, notUTF8...)+word[to:])
}

// reader returns text in pieces of at most size bytes.
func (w *world) reader(text string, size int) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		n := copy(p[:min(len(p), 1+w.IntN(size))], text)
		if text = text[n:]; text == "" && (n == 0 || w.IntN(2) == 0) {
			return n, io.EOF
		}
		return n, nil
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

var long = flag.Bool("long", false, "run every round of the property tests, as CI does")

// rounds is how many of a loop's n rounds to run: all under -long, and very few under -short,
// for emulators and the race detector.
func rounds(n int) int {
	switch {
	case *long:
		return n
	case testing.Short():
		return max(n/40, min(n/10, 2))
	}
	return n / 4
}

// firstError runs an iterator to its end. Nothing may follow an error.
func firstError[T any](seq iter.Seq2[T, error]) (first error) {
	for _, err := range seq {
		if first != nil {
			panic("an iterator went on after an error")
		}
		first = err
	}
	return first
}

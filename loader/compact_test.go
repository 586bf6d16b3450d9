package loader_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

// Enough words for directories and shared suffixes, and values for many zstd blocks.
func TestLargerCompactDictionaries(t *testing.T) {
	t.Parallel()
	for seed := range len(alphabets) {
		w, stems := newWorld(seed), rounds(400)
		w.opts.Compact, w.rows = true, nil
		endings := []string{"", w.word(1), w.word(6), w.word(9)}
		for range stems {
			stem := string(rune(0x4E00+w.IntN(300))) + w.word(w.IntN(6))
			for _, ending := range endings[w.IntN(3):] {
				row := naive.Row{Word: stem + ending, Weight: w.Int64N(50), HasWeight: true}
				for range w.IntN(2 + seed%2) {
					row.Values = append(row.Values, pick(w, "noun", fmt.Sprint("the meaning of ", stem), strings.Repeat(stem, w.IntN(900))))
				}
				w.rows = append(w.rows, row)
			}
		}
		p := newPair(t, w.opts, w.rows)
		p.checkEntries(t)
		p.checkQueries(t, []string{"", w.query(), w.query(), w.query()})
		for _, row := range w.rows {
			if id, _, err := p.dict.Lookup(row.Word); id != p.ref.Lookup(row.Word) || err != nil {
				t.Fatalf("seed %d: %q is at %d, %v", seed, row.Word, id, err)
			}
		}
	}
}

func TestRepeatedValuesAreStoredOnce(t *testing.T) {
	w, rows := newWorld(0), numbered(500)
	long := w.word(3000)
	for i := range rows {
		rows[i].Values = []string{long, fmt.Sprint(i % 7)}
	}
	if size := newPair(t, builder.Options{Compact: true}, rows).dict.Info().Size; size > 3*int64(len(long)) {
		t.Errorf("the file has %d bytes", size)
	}
}

// The scan expands in the middle of walks that are longer than a window.
func TestExpandingInMidScan(t *testing.T) {
	t.Parallel()
	run := strings.Repeat("a", 300)
	rows, text := bare("a", "aa", run+"b", "ba"), run+run+"b "+run
	p, data := newPair(t, builder.Options{}, rows), compileBytes(t, builder.Options{Compact: true}, rows)
	for _, o := range scanOptions {
		want := p.matches(text, o)
		for _, after := range []int64{0, 100, 5000, 100_000} {
			open := func() *loader.Dict {
				d := must(loader.Options{Expand: loader.ExpandWhenDue}.OpenBytes(data))
				d.Engine().Window, d.Engine().ExpandAfter = 16, after
				return d
			}
			equal(t, "Scan", collect(open().ScanString(text, o)), want, o, after)
			equal(t, "ScanReader", streamMatches(open(), oneByte(text)(), o), want, o, after)
			equal(t, "Count", must(open().Count(oneByte(text)(), o)), tallies(want), o, after)
		}
	}
}

// An expansion that MaxSize forbids shows when one is tried.
func TestOnlyLongScansExpand(t *testing.T) {
	data := compileBytes(t, builder.Options{Compact: true}, numbered(1000))
	open := func(expand loader.Expansion) (*loader.Dict, error) {
		return loader.Options{Expand: expand, MaxSize: 100}.OpenBytes(data)
	}
	if _, err := open(loader.ExpandAtOpen); !errors.Is(err, loader.ErrTooLarge) {
		t.Errorf("expanding at open gave %v", err)
	}
	long, never, due := strings.Repeat("w00042 ", 50_000), must(open(loader.ExpandNever)), must(open(loader.ExpandWhenDue))
	check(errors.Join(firstError(never.ScanString(long, loader.ScanOptions{})), firstError(due.ScanString("w00042", loader.ScanOptions{}))))
	if err := firstError(due.ScanString(long, loader.ScanOptions{})); !errors.Is(err, loader.ErrTooLarge) {
		t.Errorf("a long scan gave %v", err)
	}
	short := slices.Repeat([]string{"w00042"}, 50_000)
	for _, text := range short {
		equal(t, "a short scan after that", collect(due.ScanString(text, loader.ScanOptions{})), []loader.Match{{End: 6, ID: 42}})
	}
	if matches, _, err := due.ScanBatchString(nil, nil, short, loader.ScanOptions{}); err != nil || len(matches) != len(short) {
		t.Errorf("a batch of short texts gave %d matches, %v", len(matches), err)
	}
}

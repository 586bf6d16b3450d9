package loader_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// The test of combinations has dictionaries that fold in different ways.
func TestAlsoEqualsMerging(t *testing.T) {
	t.Parallel()
	for seed := range rounds(200) {
		w := eitherWorld(seed)
		cut := w.IntN(len(w.rows) + 1)
		first, second := newPair(t, w.opts, w.rows[:cut]).dict, newPair(t, w.opts, w.rows[w.IntN(cut+1):]).dict
		merged := newPair(t, w.opts, w.rows).dict
		for _, o := range scanOptions {
			text, both := w.text(pick(w, 20, 100, 5000)), o
			both.Also = second
			got := must(first.AppendMatchesString(nil, text, both))
			for i, m := range got {
				owner, id := first, m.ID
				if id >= first.Len() {
					owner, id = second, id-first.Len()
				}
				word := must(owner.Entry(id)).Word
				if _, shared, _ := second.Lookup(word); shared && owner == first {
					t.Fatalf("seed %d: %q is not reported as the second dictionary's", seed, word)
				}
				got[i].ID, _, _ = merged.Lookup(word)
			}
			equal(t, "AppendMatches", got, must(merged.AppendMatchesString(nil, text, o)), seed, o, text)
		}
	}
}

// A match may be longer than a batch can tell beside a short one.
func TestAlsoWithLongWords(t *testing.T) {
	long := strings.Repeat("ab", 3000)
	first, second := newPair(t, builder.Options{}, bare(long, "b")), newPair(t, builder.Options{}, bare(long, long[:1000], "ab"))
	merged, text := newPair(t, builder.Options{}, bare(long, "b", long[:1000], "ab")).dict, long+long[:2500]
	spans := func(matches []loader.Match) (all []string) {
		for _, m := range matches {
			all = append(all, fmt.Sprint(m.Start, m.End))
		}
		return all
	}
	for _, o := range scanOptions[:2] {
		want := spans(collect(merged.ScanString(text, o)))
		o.Also = second.dict
		equal(t, "ScanReader", spans(streamMatches(first.dict, newWorld(0).reader(text, 700), o)), want)
	}
}

func TestAlsoLeavesNothingBetweenTheLists(t *testing.T) {
	shared, own := newPair(t, builder.Options{FoldCase: true}, bare("acme")).dict, newPair(t, builder.Options{FoldCase: true}, bare("Acme Corp")).dict
	got := must(shared.ReplaceString("ACME, acme corp", loader.ReplaceOptions{Also: own, Template: "<{id} {word}>"}))
	equal(t, "ReplaceString", []string{got}, []string{"<0 acme>, <1 Acme Corp>"})
}

func TestAlsoErrors(t *testing.T) {
	words, rules := newPair(t, builder.Options{}, bare("a")).dict, openRules(t, builder.Options{}, builder.Domains, "a.test")
	noScan, closed := newPair(t, builder.Options{NoScan: true}, bare("a")).dict, newPair(t, builder.Options{}, bare("a")).dict
	check(closed.Close())
	for _, c := range []struct {
		first, second *loader.Dict
		want          error
	}{
		{words, rules, errors.ErrUnsupported}, {rules, words, errors.ErrUnsupported}, {rules, rules, errors.ErrUnsupported},
		{words, noScan, loader.ErrNoScan}, {words, closed, loader.ErrClosed},
	} {
		_, scanErr := c.first.HasMatchString("x", loader.ScanOptions{Also: c.second})
		_, replaceErr := c.first.Replace(io.Discard, strings.NewReader("x"), loader.ReplaceOptions{Also: c.second})
		_, segmentErr := c.first.Segmenter(loader.SegmentOptions{Also: c.second}).AppendTokensString(nil, "x")
		errs := []error{scanErr, replaceErr, segmentErr, firstError(c.first.Grep(strings.NewReader("x"), loader.GrepOptions{Also: c.second, WholeLine: c.second != noScan}))}
		if slices.ContainsFunc(errs, func(err error) bool { return !errors.Is(err, c.want) }) {
			t.Errorf("got %v, want %v", errs, c.want)
		}
	}
}

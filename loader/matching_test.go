package loader_test

import (
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func (w *world) expression(depth int) string {
	char := func() string { return regexp.QuoteMeta(w.word(1)) }
	if depth == 0 {
		return pick(w, char(), char(), ".", ".*", `(?s:.*)`, "["+strings.ReplaceAll(char()+char(), "-", `\-`)+"]", "[^"+char()+"]", `\pL`, `\w`, `\b`, `\B`, "^", "(?m:$)", "(?i:"+char()+")")
	}
	a, b := w.expression(depth-1), w.expression(w.IntN(depth))
	return pick(w, a+b, a+b, a+".*", "(?:"+a+"|"+b+")", "("+a+")*", "(?:"+a+"){1,3}", "(?:"+a+")?"+b)
}

func TestMatchingRandom(t *testing.T) {
	t.Parallel()
	found := 0
	for seed := range rounds(200) {
		w := newWorld(seed)
		if w.opts.Binary {
			continue
		}
		p := newPair(t, w.opts, w.rows)
		for range 30 {
			expression := w.expression(w.IntN(4))
			want := p.entries(p.ref.Matching(expression)...)
			equal(t, "Matching", collect(p.dict.Matching(expression)), want, expression, p)
			found += len(want)
		}
	}
	if found < rounds(1000) {
		t.Errorf("the expressions matched only %d words", found)
	}
}

func TestMatchingBytes(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		opts.Binary, opts.FoldCase = true, true
		p := newPair(t, opts, bare("A", "b", "é", "\xE3\xA9", "\xFF"))
		for expression, ids := range map[string][]int{
			"a": {0}, "[B-Z]": {1}, "[^A]": {1, 4}, "é": {2}, `\xff`: {4}, "..": {2, 3}, "": nil,
		} {
			equal(t, "Matching", collect(p.dict.Matching(expression)), p.entries(ids...), expression)
		}
	})
}

func TestOnlyASCIIBytesHaveACase(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		opts.Binary = true
		p := newPair(t, opts, bare("K", "k", "\xC3", "é", "\xE3", "\xE3\xA9"))
		for expression, ids := range map[string][]int{
			"(?i)é": {3}, `(?i)\xC3`: {2}, `(?i)\x{e3}\251`: {5}, `(?i:\303)`: {2}, `(?i)\Qé\E`: {3}, `(?i)\Qé`: {3}, "(?i)k|é": {0, 1, 3},
			`(?i)[k\xC0-\xDF]`: {0, 1, 2}, `(?i)[^k\xC3]`: {4}, `(?i)[^\xC3]`: {0, 1, 4}, `(?i)[][:upper:]\xE3]+`: {0, 1, 4}, `(?i)\p{Lu}`: {0, 1, 2},
			`(?s)[k\xC3]`: {1, 2}, `(?i)\xC3\xA9?`: {2, 3}, `(?i)\\xC3`: nil,
		} {
			equal(t, "Matching", collect(p.dict.Matching(expression)), p.entries(ids...), expression)
		}
	})
}

func TestMatchingRefuses(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("a")).dict
	for expression, want := range map[string]string{"a(": "missing closing", strings.Repeat("(ab|c){900}", 30): "too large"} {
		if err := firstError(d.Matching(expression)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %q", expression, err, want)
		}
	}
}

// The automaton of this expression has a state for nearly every prefix.
func TestExplosivePatternTakesBoundedMemory(t *testing.T) {
	w, words := newWorld(0), make([]string, rounds(3000))
	w.chars = alphabets[0]
	for i := range words {
		words[i] = w.word(80)
	}
	p, expression := newPair(t, builder.Options{NoScan: true}, bare(words...)), "[ab]*a[ab]{40}"
	want, stats := p.entries(p.ref.Matching(expression)...), make([]runtime.MemStats, 2)
	var got []loader.Entry
	for e, err := range p.dict.Matching(expression) {
		if got = append(got, must(e, err)); len(got) == 1 || len(got) == len(want) {
			runtime.GC()
			runtime.ReadMemStats(&stats[min(len(got)-1, 1)])
		}
	}
	equal(t, "Matching", got, want)
	if grown := int64(stats[1].HeapAlloc - stats[0].HeapAlloc); grown > 24<<20 {
		t.Errorf("the search holds %d bytes", grown)
	}
}

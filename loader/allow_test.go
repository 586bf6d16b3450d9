package loader_test

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

func mask(d *loader.Dict, w *world, text string, o loader.ReplaceOptions) string {
	var out strings.Builder
	must(d.Replace(&out, w.reader(text, pick(w, 1, 40, 1<<20)), o))
	return out.String()
}

func masked(text string, matches []naive.Match) string { return maskedAs(text, matches, false) }

func maskedAs(text string, matches []naive.Match, binary bool) string {
	covered := make([]bool, len(text))
	for _, m := range matches {
		for at := m.Start; at < m.End; at++ {
			covered[at] = true
		}
	}
	var out []byte
	for at, size := 0, 1; at < len(text); at += size {
		if !binary {
			_, size = utf8.DecodeRuneInString(text[at:])
		}
		if covered[at] {
			out = append(out, '*')
		} else {
			out = append(out, text[at:at+size]...)
		}
	}
	return string(out)
}

func TestAllowAndMask(t *testing.T) {
	open := func(words ...string) *loader.Dict { return newPair(t, builder.Options{}, bare(words...)).dict }
	equal(t, "Scan", collect(open("rat").ScanString("pirate rat", loader.ScanOptions{Allow: open("pirate")})), []loader.Match{{Start: 7, End: 10}})
	// Were the longest chosen first, it would hide the one that counts.
	equal(t, "Scan", collect(open("ab", "bc").ScanString("abc", loader.ScanOptions{Mode: loader.Longest, Allow: open("ab")})), []loader.Match{{Start: 1, End: 3, ID: 1}})

	d, w := open("网上赌", "赌博网站"), newWorld(0)
	equal(t, "Replace", []string{mask(d, w, "网上赌博网站", loader.ReplaceOptions{Mask: "*", All: true}), mask(d, w, "网上赌博网站", loader.ReplaceOptions{Mask: "*"})},
		[]string{"******", "***博网站"})

	closed := open("a")
	if check(closed.Close()); !errors.Is(firstError(d.ScanString("a", loader.ScanOptions{Allow: closed})), loader.ErrClosed) {
		t.Error("a closed list of allowed words went unnoticed")
	}
}

func TestAllowRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(150) {
		w := eitherWorld(seed)
		p, words := newPair(t, w.opts, w.rows), []string(nil)
		for range 6 {
			words = append(words, w.word(w.IntN(3))+pick(w, w.rows...).Word+w.word(w.IntN(3)))
		}
		w.rows, w.opts.FoldCase, w.opts.Compact = append(w.rows, bare(words...)...), w.IntN(2) == 0, w.IntN(3) == 0
		allow, text := newPair(t, w.opts, bare(words[:4]...)), w.text(pick(w, 50, 600, 3000))
		allowed := allow.ref.Scan(text, false, false)
		for _, o := range scanOptions {
			var want []loader.Match
			matches := p.ref.ScanWith(text, o.Mode == loader.Longest, o.Words, nil, allowed)
			for _, m := range matches {
				want = append(want, loader.Match(m))
			}
			o.Allow = allow.dict
			p.dict.Engine().Window, allow.dict.Engine().Window = pick(w, 16, 2048), pick(w, 16, 2048)
			equal(t, "Scan", collect(p.dict.ScanString(text, o)), want, seed, o)
			equal(t, "ScanReader", streamMatches(p.dict, w.reader(text, pick(w, 1, 50)), o), want, seed, o)
			equal(t, "Count", must(p.dict.Count(w.reader(text, 200), o)), tallies(want), seed, o)
			if !w.opts.Binary {
				got := mask(p.dict, w, text, loader.ReplaceOptions{Words: o.Words, Allow: o.Allow, Mask: "*", All: o.Mode == loader.All})
				equal(t, "Replace", []byte(got), []byte(masked(text, matches)), seed, o)
			}
		}

		var got, want []string
		for line := range strings.Lines(text) {
			if line = strings.TrimSuffix(line, "\n"); len(p.ref.ScanWith(line, false, false, nil, allow.ref.Scan(line, false, false))) > 0 {
				want = append(want, line)
			}
		}
		overflow := new(memoryFile)
		p.dict.SetLongLine(pick(w, 5, 1000))
		for line, err := range p.dict.Grep(w.reader(text, 100), loader.GrepOptions{Allow: allow.dict, Overflow: overflow}) {
			got = append(got, must(string((*overflow)[:line.Overflowed])+string(line.Text), err))
		}
		equal(t, "Grep", got, want, seed)
	}
}

func TestMaskAllRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(60) {
		w := eitherWorld(seed)
		if w.opts.Binary {
			continue
		}
		p, text := newPair(t, w.opts, w.rows), w.text(1000)
		want := masked(text, p.ref.Scan(text, false, false))
		eachEngine(p.dict, func(engine string) {
			equal(t, "Replace", []byte(mask(p.dict, w, text, loader.ReplaceOptions{Mask: "*", All: true})), []byte(want), seed, engine)
		})
	}
}

func TestOffsetsInOtherUnits(t *testing.T) {
	t.Parallel()
	for seed := range rounds(30) {
		w := eitherWorld(seed)
		if w.opts.Binary {
			continue
		}
		d, text, o := newPair(t, w.opts, w.rows).dict, w.text(pick(w, 100, 150_000)), pick(w, scanOptions...)
		inBytes, unit := collect(d.ScanString(text, o)), pick(w, loader.Chars, loader.UTF16)
		offsets, count := make([]int64, len(text)+1), int64(0)
		for at, char := range text + " " {
			if offsets[at], count = count, count+1; unit == loader.UTF16 {
				count += int64(utf16.RuneLen(char) - 1)
			}
		}
		var want []loader.Match
		for _, m := range inBytes {
			want = append(want, loader.Match{Start: offsets[m.Start], End: offsets[m.End], ID: m.ID})
		}
		o.Offsets = unit
		equal(t, "Scan", collect(d.ScanString(text, o)), want, seed)
		var got []loader.Match
		for m, err := range d.ScanReader(w.reader(text, 5000), o) {
			if plain := inBytes[len(got)]; string(m.Text()) != text[plain.Start:plain.End] {
				t.Fatalf("seed %d: %v has the text %q", seed, m.Match, m.Text())
			}
			got = append(got, must(m.Match, err))
		}
		equal(t, "ScanReader", got, want, seed)
	}
}

func TestWholeLinesAreAllowedByWhatTheyMatch(t *testing.T) {
	for _, noScan := range []bool{false, true} {
		d := newPair(t, builder.Options{IgnorePunct: true, NoScan: noScan}, bare("rat", "bat")).dict
		o := loader.GrepOptions{WholeLine: true, Allow: newPair(t, builder.Options{NoScan: noScan}, bare("rat", "at")).dict}
		var got []string
		for line, err := range d.Grep(strings.NewReader("rat!\nr.at\nrat\nbat!\n"), o) {
			got = append(got, must(string(line.Text), err))
		}
		equal(t, "Grep", got, []string{"r.at", "bat!"})
	}
}

// The first offset lies inside a character, whose size a later read tells.
func TestOffsetsOfRawBytesInOtherUnits(t *testing.T) {
	d, text := newPair(t, builder.Options{Binary: true}, bare("\xF0\x9F", "x")).dict, "\xF0\x9F\x8D\xB5x\xF0\x9Fx"
	for unit, want := range map[loader.Unit][]loader.Match{
		loader.Chars: {{End: 1, ID: 1}, {Start: 1, End: 2}, {Start: 2, End: 4, ID: 1}, {Start: 4, End: 5}},
		loader.UTF16: {{End: 2, ID: 1}, {Start: 2, End: 3}, {Start: 3, End: 5, ID: 1}, {Start: 5, End: 6}},
	} {
		equal(t, "ScanReader", streamMatches(d, oneByte(text)(), loader.ScanOptions{Offsets: unit}), want, unit)
	}
}

// Starts that jump back and forth would make counting from one match to the next quadratic.
func TestOffsetsOfLongMatchesInOtherUnits(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("é", strings.Repeat("é", 10_000))).dict
	text, n := strings.Repeat("é", 100_000), 0
	for m, err := range d.ScanReader(strings.NewReader(text), loader.ScanOptions{Offsets: loader.Chars}) {
		if check(err); m.End-m.Start != []int64{1, 10_000}[m.ID] || len(m.Text()) != 2*int(m.End-m.Start) || m.End > 100_000 {
			t.Fatalf("%v has %d bytes", m.Match, len(m.Text()))
		}
		n++
	}
	equal(t, "the number of matches", []int{n}, []int{190_001})
}

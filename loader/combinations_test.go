package loader_test

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/loader"
)

var (
	firstSeed = flag.Int("seed", 0, "where TestCombinations starts, in millions of cases")
	duration  = flag.Duration("for", 0, "how long TestCombinations goes on, rather than for a fixed number of cases")
	onlyCase  = flag.Int("case", -1, "the one case that TestCombinations runs")
)

// TestCombinations compares every text call with the naive reference. Each case draws a
// layout and an expansion, a folding, the scan's options, a kernel with its thresholds,
// and a reader. A new option is drawn in newCombination, and a new call joins check.
func TestCombinations(t *testing.T) {
	t.Parallel()
	first, deadline := *firstSeed*1_000_000, time.Now().Add(*duration)
	if *onlyCase >= 0 {
		newCombination(t, *onlyCase).check()
		return
	}
	n := 0
	for ; *duration == 0 && n < rounds(640) || time.Now().Before(deadline); n++ {
		newCombination(t, first+n).check()
	}
	t.Logf("%d cases", n)
}

// combination is three dictionaries, which several texts and options are tried on.
type combination struct {
	*world
	t                 *testing.T
	seed              int
	words, pass, more pair // pass holds the allowed words, and more those for Also

	text          string
	opts          loader.ScanOptions
	allowed, also *naive.Dict // nil unless opts has Allow, or Also
}

func newCombination(t *testing.T, seed int) *combination {
	c := &combination{world: newWorld(seed / 2), t: t, seed: seed}
	if seed%2 == 1 {
		c.world = foldingWorld(seed / 2)
	}
	c.words = c.compile(c.world.opts, c.rows)

	// The allowed words hold the others, and fold in their own way.
	var longer []naive.Row
	for range 1 + c.IntN(5) {
		longer = append(longer, naive.Row{Word: c.word(c.IntN(3)) + pick(c.world, c.rows...).Word + c.word(c.IntN(3))})
	}
	opts := pick(c.world, c.world.opts, foldingWorld(seed).opts)
	if opts.Compact = c.IntN(3) == 0; c.world.opts.Binary {
		opts = c.world.opts
	}
	c.pass, c.rows = c.compile(opts, longer), append(c.rows, longer...)

	// So do the second dictionary's, of which some are the first's too.
	more := bare(c.word(1+c.IntN(3)), pick(c.world, c.rows...).Word, pick(c.world, c.rows...).Word+c.word(c.IntN(3)))
	opts = pick(c.world, c.world.opts, opts)
	c.more, c.rows = c.compile(opts, more), append(c.rows, more...)
	return c
}

// compile at times puts conditions on the words.
func (c *combination) compile(opts builder.Options, rows []naive.Row) pair {
	opts.ExactCapitals = opts.FoldCase && c.IntN(3) == 0
	opts.Wildcards = !slices.Contains(c.chars, "*") && c.IntN(4) == 0
	rows = slices.Clone(rows)
	for i := range rows {
		if opts.ExactCapitals && utf8.ValidString(rows[i].Word) && c.IntN(2) == 0 {
			rows[i].Word = strings.ToUpper(rows[i].Word)
		}
		if opts.Wildcards {
			rows[i].Word = pick(c.world, "", "*") + rows[i].Word + pick(c.world, "", "*")
		}
	}
	return newPair(c.t, opts, rows)
}

func (c *combination) check() {
	c.words.checkQueries(c.t, []string{pick(c.world, c.query(), c.split(pick(c.world, c.rows...).Word, c.longRun()))})
	for round := range 4 {
		c.opts, c.allowed, c.also = pick(c.world, scanOptions...), nil, nil
		if c.IntN(3) == 0 {
			c.opts.Also, c.also = c.more.dict, c.more.ref
		}
		if c.opts.Offsets = pick(c.world, loader.Bytes, loader.Bytes, loader.Chars, loader.UTF16); c.IntN(2) == 0 {
			c.opts.Allow, c.allowed = c.pass.dict, c.pass.ref
		}
		restore, restoreAllowed, restoreMore := c.tuneAtRandom(c.words.dict), c.tuneAtRandom(c.pass.dict), c.tuneAtRandom(c.more.dict)
		c.text = c.edgyText(c.words.dict.Engine().Window)
		inBytes := c.matches(c.text, c.opts.Mode == loader.Longest)
		c.checkWhole(inBytes)
		c.checkStream(inBytes)
		c.checkReplace(inBytes)
		c.checkGrep()
		c.checkSegment()
		c.checkMoved()
		if round == 0 {
			pick(c.world, c.checkRecords, c.checkFields)()
		}
		restore()
		restoreAllowed()
		restoreMore()
	}
}

func (c *combination) tuneAtRandom(d *loader.Dict) (restore func()) {
	tuning := pick(c.world, tunings(d)...)
	tuning.LongLine = pick(c.world, 5, 100, 1000)
	return tune(d, tuning)
}

// edgyText puts words, line ends and long runs at the end of a window and of the text.
func (c *combination) edgyText(window int) string {
	edge := func() (text string) {
		for range 1 + c.IntN(4) {
			word, run := pick(c.world, c.rows...).Word, c.longRun()
			text += pick(c.world, word, strings.ToUpper(word), word+run, c.split(word, run), word+"\n", word+"\n\u00AD", "\n"+word, word[:c.IntN(len(word)+1)], c.word(1))
		}
		return text
	}
	text := c.world.text(pick(c.world, 0, 0, 20, 200, 200, 700))
	if c.IntN(8) == 0 { // filler keeps the filters at work, and the reference quick
		size := pick(c.world, window, 2*window, scan.MaxWindow*2-64) - c.IntN(12)
		text += strings.Repeat(pick(c.world, "zq ", "z.q\n"), size)[:max(0, size-len(text))] + edge() + strings.Repeat("z", c.IntN(200))
	}
	return text + edge() + pick(c.world, "", "", c.longRun())
}

// split puts a run between any two bytes of a word.
func (c *combination) split(word, run string) string {
	cut := c.IntN(len(word) + 1)
	return word[:cut] + run + word[cut:]
}

// longRun has about as many characters as a scan looks through, of one kind or of two. Mostly
// they are ones that folding drops or merges, if there are any.
func (c *combination) longRun() string {
	candidates, word := append([]string{"*", " ", "!", "\u00AD", "\u0301"}, c.chars...), c.rows[0].Word
	repeat := func(n int) string {
		char := pick(c.world, candidates...)
		for try := 0; try < 10 && c.words.ref.Lookup(word+char) != c.words.ref.Lookup(word); try++ {
			char = pick(c.world, candidates...)
		}
		return strings.Repeat(char, n)
	}
	size := 62 + c.IntN(5)
	first := pick(c.world, size, size, c.IntN(size))
	return repeat(first) + repeat(size-first)
}

func (c *combination) String() string {
	return fmt.Sprintf("-case %d: %+v, %+v, %+q in %v allowing %v, also %v", c.seed, c.opts, c.words.dict.Info().Engine, c.text, c.words, c.pass, c.more)
}

// matches is the reference's answer, in bytes.
func (c *combination) matches(text string, longest bool) []naive.Match {
	var allowed []naive.Match
	if c.allowed != nil {
		allowed = c.allowed.Scan(text, false, false)
	}
	return c.words.ref.ScanWith(text, longest, c.opts.Words, c.also, allowed)
}

// inUnits counts the characters that start before each offset.
func (c *combination) inUnits(text string, inBytes []naive.Match) (matches []loader.Match) {
	units := make([]int64, len(text)+1)
	for at := 0; at < len(text); {
		char, size := utf8.DecodeRuneInString(text[at:])
		for i := 1; i <= size; i++ {
			units[at+i] = units[at] + int64([]int{loader.Bytes: i, loader.Chars: 1, loader.UTF16: utf16.RuneLen(char)}[c.opts.Offsets])
		}
		at += size
	}
	for _, m := range inBytes {
		matches = append(matches, loader.Match{Start: units[m.Start], End: units[m.End], ID: m.ID})
	}
	return matches
}

// liveReader gives the text in pieces of odd sizes. Before each read it tells caughtUp where
// the last finished line ends, unless results may rightly wait for later lines.
func (c *combination) liveReader(mayWait bool, caughtUp func(lineEnd int64)) io.Reader {
	source, given := c.reader(c.text, pick(c.world, 1, 3, 7, 100, 1<<20)), 0
	return readerFunc(func(p []byte) (int, error) {
		if !mayWait {
			caughtUp(int64(strings.LastIndexByte(c.text[:given], '\n') + 1))
		}
		n, err := source.Read(p)
		given += n
		return n, err
	})
}

func (c *combination) spansLines() bool {
	return c.words.dict.Info().Multiline || c.allowed != nil && c.pass.dict.Info().Multiline || c.also != nil && c.more.dict.Info().Multiline
}

func (c *combination) checkWhole(inBytes []naive.Match) {
	d, want := c.words.dict, c.inUnits(c.text, inBytes)
	equal(c.t, "Scan", collect(d.ScanString(c.text, c.opts)), want, c)
	equal(c.t, "AppendMatches", must(d.AppendMatchesString(nil, c.text, c.opts)), want, c)
	equal(c.t, "HasMatch", []bool{must(d.HasMatchString(c.text, c.opts))}, []bool{len(want) > 0}, c)
	equal(c.t, "Count", must(d.Count(c.reader(c.text, 100), c.opts)), tallies(want), c)
	equal(c.t, "Count in memory", must(d.Count(strings.NewReader(c.text), c.opts)), tallies(want), c)

	texts := c.cut(c.text[max(0, len(c.text)-300):], 100)
	var all []loader.Match
	var wantEnds []int
	for _, text := range texts {
		all = append(all, c.inUnits(text, c.matches(text, c.opts.Mode == loader.Longest))...)
		wantEnds = append(wantEnds, len(all))
	}
	got, ends, err := d.ScanBatchString(nil, nil, texts, c.opts)
	equal(c.t, "ScanBatch", must(got, err), all, texts, c)
	equal(c.t, "its ends", ends, wantEnds, texts, c)
}

func (c *combination) checkStream(inBytes []naive.Match) {
	var got []loader.Match
	source := c.liveReader(c.spansLines(), func(lineEnd int64) {
		if len(got) < len(inBytes) && inBytes[len(got)].End <= lineEnd {
			c.t.Fatalf("ScanReader holds %v back after the line that ends at %d\n%v", inBytes[len(got)], lineEnd, c)
		}
	})
	for m, err := range c.words.dict.ScanReader(source, c.opts) {
		if got = append(got, must(m.Match, err)); len(got) > len(inBytes) {
			break
		}
		want := inBytes[len(got)-1]
		if string(m.Text()) != c.text[want.Start:want.End] || m.Line() != int64(1+strings.Count(c.text[:want.Start], "\n")) {
			c.t.Fatalf("ScanReader gives %v, %+q on line %d, for %v\n%v", m.Match, m.Text(), m.Line(), want, c)
		}
	}
	equal(c.t, "ScanReader", got, c.inUnits(c.text, inBytes), c)
}

// checkMoved moves the end of the text across a place where a window is full, or where a stream
// first drops what it has scanned. The reference sees no filler, so many places cost little.
func (c *combination) checkMoved() {
	d, tail := c.words.dict, c.text[max(0, len(c.text)-400):]
	unmoved := c.inUnits("z"+tail, c.matches("z"+tail, c.opts.Mode == loader.Longest))
	for range 8 {
		filler := pick(c.world, scan.MaxWindow, scan.MaxWindow, 32<<10) - c.IntN(len(tail)+1)
		text, want := strings.Repeat("z", filler)+tail, slices.Clone(unmoved)
		for i := range want {
			want[i].Start, want[i].End = want[i].Start+int64(filler-1), want[i].End+int64(filler-1)
		}
		equal(c.t, "Scan", collect(d.ScanString(text, c.opts)), want, filler, tail, c)
		source := io.MultiReader(strings.NewReader(text[:filler]), c.reader(tail, pick(c.world, 1, 7, 100)))
		equal(c.t, "ScanReader", streamMatches(d, source, c.opts), want, filler, tail, c)
	}
}

// fill fills in a template that has only {id} and {text}.
func (c *combination) fill(template string, id int, match string) string {
	return strings.NewReplacer("{id}", strconv.Itoa(id), "{text}", match).Replace(template)
}

// replacement draws a way to replace, none of which moves a line's end, and gives the reference's
// answer for it.
func (c *combination) replacement() (o loader.ReplaceOptions, changed func(text string, inBytes []naive.Match) (string, int)) {
	o = loader.ReplaceOptions{Words: c.opts.Words, Allow: c.opts.Allow, Also: c.opts.Also, All: c.opts.Mode == loader.All, Widen: c.IntN(3) == 0}
	with := func(id int, match string) string { return c.fill(o.Template, id, match) }
	switch c.IntN(4) {
	case 0:
		o.Mask = "*"
		with = func(_ int, match string) string {
			return maskedAs(match, []naive.Match{{End: int64(len(match))}}, c.world.opts.Binary)
		}
	case 1:
		o.With = func(dst []byte, id int, text []byte) []byte { return fmt.Appendf(dst, "<%d %s>", id, text) }
		with = func(id int, match string) string { return string(o.With(nil, id, []byte(match))) }
	default:
		o.Template = pick(c.world, `"{id},{text}\`, "[{id}]")
	}
	return o, func(text string, inBytes []naive.Match) (string, int) {
		stretches := naive.Stretches(text, inBytes, o.Widen)
		return naive.Replace(text, stretches, with), len(stretches)
	}
}

func (c *combination) checkReplace(inBytes []naive.Match) {
	d := c.words.dict
	o, changed := c.replacement()
	want, count := changed(c.text, inBytes)
	var live, inMemory bytes.Buffer
	counts := []int64{must(d.Replace(&inMemory, strings.NewReader(c.text), o)), must(d.Replace(&live, c.liveReader(c.spansLines(), func(lineEnd int64) {
		if bytes.Count(live.Bytes(), []byte("\n")) != strings.Count(c.text[:lineEnd], "\n") {
			c.t.Fatalf("Replace has written only %+q after the line that ends at %d\n%+v %v", &live, lineEnd, o, c)
		}
	}), o))}
	equal(c.t, "Replace's count", counts, []int64{int64(count), int64(count)}, o, c)
	for call, got := range map[string]string{
		"Replace": live.String(), "Replace in memory": inMemory.String(), "ReplaceString": must(d.ReplaceString(c.text, o)),
		"AppendReplaced": string(must(d.AppendReplaced([]byte("x"), []byte(c.text), o)))[1:],
	} {
		equal(c.t, call, []byte(got), []byte(want), o, c)
	}

	var texts [][]byte
	each, wantEnds := []byte("x"), []int{}
	for _, text := range append(c.cut(c.text[max(0, len(c.text)-300):], 100), c.text) {
		each = must(d.AppendReplaced(each, []byte(text), o))
		texts, wantEnds = append(texts, []byte(text)), append(wantEnds, len(each))
	}
	got, ends, err := d.ReplaceBatch([]byte("x"), nil, texts, o)
	equal(c.t, "ReplaceBatch", must(got, err), each, o, c)
	equal(c.t, "its ends", ends, wantEnds, o, c)
}

func (c *combination) checkGrep() {
	o, overflow := c.contextOptions(), new(memoryFile)
	if o.Words, o.Allow, o.Also = c.opts.Words, c.opts.Allow, c.opts.Also; c.IntN(2) == 0 {
		o.Before, o.After, o.Max = 0, 0, 0
	}
	if !o.WholeLine && c.IntN(2) == 0 {
		o.Overflow = overflow
	}
	all := grep(new(naive.Dict), nil, c.text, loader.GrepOptions{Invert: true})
	selected := make([]bool, len(all))
	matching := o
	matching.Invert = false
	for _, d := range []*naive.Dict{c.words.ref, cmp.Or(c.also, c.words.ref)} {
		for _, l := range grep(d, c.allowed, c.text, matching) {
			selected[l.number-1] = true
		}
	}
	for i := range selected {
		selected[i] = selected[i] != o.Invert
	}
	var got, want []line
	for i, kind := range naive.Around(selected, o.Before, o.After, int(o.Max)) {
		if kind != '-' {
			want = append(want, all[i])
		}
	}
	source := c.liveReader(o.Before > 0, func(lineEnd int64) {
		if len(got) < len(want) && want[len(got)].offset < lineEnd {
			c.t.Fatalf("Grep holds line %d back\n%+v %v", want[len(got)].number, o, c)
		}
	})
	for l, err := range c.words.dict.Grep(source, o) {
		got = append(got, must(line{l.Number, l.Offset, string(slices.Concat((*overflow)[:l.Overflowed], l.Text))}, err))
	}
	equal(c.t, "Grep", got, want, o, c)
}

// checkRecords searches one field of a table of its own, and fills a template into it.
func (c *combination) checkRecords() {
	d, records := c.words.dict, pick(c.world, c.jsonTable, c.csvTable)(3)
	text, template := records.text(), `"{id},{text}\`
	var want, got []loader.Match
	var wantFields, wantReplaced, gotFields []string
	for _, field := range must(records.read(text)) {
		inBytes := c.matches(field, c.opts.Mode == loader.Longest)
		if want = append(want, c.inUnits(field, inBytes)...); len(inBytes) > 0 {
			wantFields = append(wantFields, field)
		}
		wantReplaced = append(wantReplaced, naive.Replace(field, c.matches(field, true), func(id int, match string) string {
			return c.fill(template, id, match)
		}))
	}
	for m, err := range d.ScanRecords(c.reader(text, 50), records.field, c.opts) {
		got = append(got, must(m.Match, err))
	}
	equal(c.t, "ScanRecords", got, want, text, c)
	equal(c.t, "CountRecords", must(d.CountRecords(c.reader(text, 50), records.field, c.opts)), tallies(want), text, c)
	for r, err := range d.GrepRecords(c.reader(text, 50), records.field, loader.GrepOptions{Words: c.opts.Words, Allow: c.opts.Allow, Also: c.opts.Also}) {
		if check(err); !r.Header {
			gotFields = append(gotFields, string(r.Field))
		}
	}
	equal(c.t, "GrepRecords", gotFields, wantFields, text, c)
	if !c.world.opts.Binary { // whose matches may cut a character, which JSON cannot hold
		var out strings.Builder
		must(d.ReplaceRecords(&out, c.reader(text, 50), records.field, loader.ReplaceOptions{Words: c.opts.Words, Allow: c.opts.Allow, Also: c.opts.Also, Template: template}))
		equal(c.t, "ReplaceRecords", must(records.read(out.String())), wantReplaced, text, c)
	}
}

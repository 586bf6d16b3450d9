package loader_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/internal/text/segment"
	"github.com/datdict/datdict/loader"
)

// weighed reads words such as "the:50".
func weighed(list string) (rows []naive.Row) {
	for _, field := range strings.Split(list, ",") {
		word, weight, has := strings.Cut(field, ":")
		row := naive.Row{Word: word, HasWeight: has}
		if has {
			must(fmt.Sscan(weight, &row.Weight))
		}
		rows = append(rows, row)
	}
	return rows
}

// spell shows tokens, with a question mark after each that is no word.
func spell(text string, tokens []loader.Match) string {
	var parts []string
	for _, t := range tokens {
		if parts = append(parts, text[t.Start:t.End]); t.ID < 0 {
			parts[len(parts)-1] += "?"
		}
	}
	return strings.Join(parts, " ")
}

// streamTokens joins the parts of tokens, and checks their text and lines.
func streamTokens(t *testing.T, d loader.Segmenter, text string, r io.Reader) (tokens []loader.Match) {
	t.Helper()
	partial, line, counted := false, int64(1), int64(0)
	for token, err := range d.SegmentReader(r) {
		check(err)
		line, counted = line+int64(strings.Count(text[counted:token.Start], "\n")), token.Start
		if string(token.Text) != text[token.Start:token.End] || token.Line != line {
			t.Fatalf("%q: got %+v on line %d", text, token, line)
		}
		if partial {
			tokens[len(tokens)-1].End = token.End
		} else {
			tokens = append(tokens, token.Match)
		}
		partial = token.Partial
	}
	if partial {
		t.Fatalf("%q ends in a partial token", text)
	}
	return tokens
}

func TestSegment(t *testing.T) {
	for _, c := range []struct {
		opts              builder.Options
		words, text, want string
	}{
		{words: "研究:90,研究生:30,生命:60,命:10,起源:20", text: "研究生命起源", want: "研究 生命 起源"},
		{words: "研究:9,研究生:300,生命:6,命:100,起源:20", text: "研究生命起源", want: "研究生 命 起源"},
		{words: "the:900,he:400,quick:30,brown:20,brow:2,own:60,fox:9,ox:3,a:500,i:300", text: "thequickbrownfox", want: "the quick brown fox"},
		{words: "ไป,หา,หาม,มเหสี,เห,สี", text: "ไปหามเหสี", want: "ไป หา มเหสี"},
		{words: "ab,cd,bcd", text: "abcd", want: "ab cd"},
		{words: "地铁,铁路", text: "地铁路", want: "地铁 路?"},
		{words: "哈:5,哈哈:5", text: "哈哈哈", want: "哈哈 哈"},
		{words: "a:9,用:5,T恤:2", text: "用mp3a，a T恤xT恤", want: "用 mp3? a ，? a T恤 x? T恤"},
		{words: "new york,new,a\u3000b", text: " new york\r\n\ta\u3000b\u00a0\u2003", want: "new york? a? b?"},
		{words: "é", text: "é\xff\xe5\x9cé", want: "é \xff? \xe5? \x9c? é"},
		{words: "大:9223372036854775807,小:9223372036854775807,中:9223372036854775807,大小:-5", text: "大小", want: "大 小"},
		{words: "大:0,小:0,大小:0", text: "大小", want: "大小"},
		{builder.Options{FoldCase: true, FoldAccents: true}, "creme,brulee", "CRE\u0300MEbrûlée", "CRE\u0300ME brûlée"},
		{builder.Options{IgnoreSpace: true, IgnorePunct: true}, "地铁", "地-铁。地 铁", "地-铁 。? 地? 铁?"},
		{builder.Options{Binary: true}, "\xe5\x9c", "地\u00a0 x", "\xe5\x9c \xb0? \xc2? \xa0? x?"},
		{words: "a", text: "", want: ""},
		{words: "在,喝", text: "在Zürich喝cafe\u0301s, Ёж한글", want: "在 Zürich? 喝 cafe\u0301s? ,? Ёж한글?"},
		{words: "ไป,เบส", text: "ไปเบส์ 👍🏽🇯🇵🇯", want: "ไป เ? บ? ส์? 👍🏽? 🇯🇵? 🇯?"},
		{words: "was,i,a,fool", text: "wasiafool", want: "was i a fool"},
		{words: "甲乙,甲乙甲", text: "甲乙甲乙", want: "甲乙 甲乙"},
		{words: "葛", text: "葛\U000E0100葛 \u0301\n\u0301\u0600 a", want: "葛\U000E0100? 葛  \u0301? \u0301? \u0600 ? a?"},
	} {
		for _, c.opts.Compact = range []bool{false, true} {
			d := newPair(t, c.opts, weighed(c.words)).dict
			if got := spell(c.text, must(d.AppendTokensString(nil, c.text))); got != c.want {
				t.Errorf("%s: got %q, want %q", c.words, got, c.want)
			}
		}
	}
}

func TestSegmentOptions(t *testing.T) {
	d := newPair(t, builder.Options{FoldCase: true}, weighed("用:9,AI:9,3:9,云:50,计算:50,york:9")).dict
	own := newPair(t, builder.Options{FoldCase: true}, bare("云计算", "new york", "ma", "算机")).dict
	const text = "用email 3.5%, 1,200.50. AI a_b 云计算机 New York"
	for want, o := range map[string]loader.SegmentOptions{
		"用 em? ai l? 3 .? 5? %? ,? 1? ,? 200? .? 50? .? AI a? _? b? 云 计算 机? New? York": {},
		"用 email? 3.5? %? ,? 1,200.50? .? AI a_b? 云 计算 机? New? York":                   {Words: true},
		"用 email? 3.5? %? ,? 1,200.50? .? AI a_b? 云计算 机? New York":                     {Words: true, Also: own},
	} {
		equal(t, "AppendTokens", []string{spell(text, must(d.Segmenter(o).AppendTokensString(nil, text)))}, []string{want})
	}
}

// checkSegment compares the tokens of the text with the best cut, and a stream's with those.
func (c *combination) checkSegment() {
	o := loader.SegmentOptions{Words: c.opts.Words, Also: c.opts.Also}
	d, before := c.words.dict.Segmenter(o), loader.Match{Start: 0, End: 1, ID: 7}
	tokens := must(d.AppendTokensString([]loader.Match{before}, c.text))
	if tokens[0] != before {
		c.t.Fatalf("%v: dst changed", c)
	}
	tokens = tokens[1:]
	plain := make([]naive.Match, len(tokens))
	for i, m := range tokens {
		plain[i] = naive.Match(m)
	}
	// A window may miss the best cut of a longer run.
	runs := strings.FieldsFunc(c.text, func(char rune) bool { return char == ' ' && o.Also == nil || char == '\n' })
	if !slices.ContainsFunc(runs, func(run string) bool { return len(run) >= segment.Window-2 }) {
		if regret := c.words.ref.Segment(c.text, o.Words, c.also).Regret(plain); regret > 1e-4 {
			c.t.Fatalf("%v, window %d: %q is %g bits worse than the best cut", c, segment.Window, spell(c.text, tokens), regret)
		}
	}
	if got := streamTokens(c.t, d, c.text, c.reader(c.text, pick(c.world, 1, 7, 1000))); !slices.Equal(got, tokens) {
		c.t.Fatalf("%v, window %d: a stream gives %q, not %q", c, segment.Window, spell(c.text, got), spell(c.text, tokens))
	}
}

func TestSegmentCombinations(t *testing.T) {
	defer func(size int) { segment.Window = size }(segment.Window)
	windows := []int{segment.Window, 64, 200}
	for seed := range rounds(150) {
		c := newCombination(t, seed)
		if seed%5 == 0 { // A long word changes how the matches are gathered.
			c.words = c.compile(c.world.opts, append(c.rows, bare(c.word(100))...))
		}
		for id, e := range c.words.ref.Entries {
			if got := must(c.words.dict.Weight(id)); got != e.Weight {
				t.Fatalf("%v: word %d weighs %d, not %d", c, id, got, e.Weight)
			}
		}
		for _, segment.Window = range windows {
			c.text = c.edgyText(min(segment.Window, 256))
			if c.opts.Words, c.opts.Also, c.also = c.IntN(2) == 0, nil, nil; c.IntN(2) == 0 {
				c.opts.Also, c.also = c.more.dict, c.more.ref
			}
			c.checkSegment()
		}
	}
}

func TestSegmentLongLines(t *testing.T) {
	d := newPair(t, builder.Options{FoldUnicode: true}, weighed("研究:90,研究生:30,生命:60,命:10,起源:20,\u1161:5")).dict
	w := newWorld(0)
	for _, c := range []struct{ unit, want string }{
		{"研究生命起源", "研究 生命 起源"},
		{"起源" + strings.Repeat("x7", 20_000), "起源 " + strings.Repeat("x7", 20_000) + "?"},
		{"命" + strings.Repeat("\u3000", 11_000), "命"},
		{"\u1112\u1161.", "\u1112\u1161? .?"}, // The vowel is no word here, even at the start of a window.
		{"起源" + strings.Repeat("жe\u0301", 9000), "起源 " + strings.Repeat("жe\u0301", 9000) + "?"},
		{"起源\"" + strings.Repeat("\u0301", 19000), "起源 \"" + strings.Repeat("\u0301", 19000) + "?"},
	} {
		n := 200_000 / len(c.unit)
		text := strings.Repeat(c.unit, n)
		tokens := must(d.AppendTokensString(nil, text))
		if got := spell(text, tokens) + " "; got != strings.Repeat(c.want+" ", n) {
			t.Errorf("%.30q: got %.200q", c.unit, got)
		}
		if !slices.Equal(streamTokens(t, d.Segmenter(loader.SegmentOptions{}), text, w.reader(text, 50_000)), tokens) {
			t.Errorf("%.30q: a stream gives other tokens", c.unit)
		}
	}
}

// Hundreds of words end at each character here.
func TestSegmentNestedWords(t *testing.T) {
	var rows []naive.Row
	for n := range 200 {
		rows = append(rows, naive.Row{Word: strings.Repeat("哈", n+1)})
	}
	tokens := must(newPair(t, builder.Options{}, rows).dict.AppendTokensString(nil, strings.Repeat("哈", 450)))
	if want := []loader.Match{{Start: 0, End: 600, ID: 199}, {Start: 600, End: 1200, ID: 199}, {Start: 1200, End: 1350, ID: 49}}; !slices.Equal(tokens, want) {
		t.Errorf("got %v", tokens)
	}
}

func TestSegmentReaderDoesNotWait(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("地铁", "aa")).dict
	for _, c := range []struct {
		unit string
		most int // bytes that may be read before the first token
	}{{"地铁\n", 7}, {"地铁", 17 << 10}, {"a", 17 << 10}, {"x", 17 << 10}} {
		read := 0
		endless := readerFunc(func(p []byte) (int, error) {
			if read += len(c.unit); read > c.most {
				return 0, errors.New("it read on")
			}
			return copy(p, c.unit), nil
		})
		for _, err := range d.SegmentReader(endless) {
			if err != nil {
				t.Errorf("%q: %v", c.unit, err)
			}
			break
		}
	}
}

func TestSegmentErrors(t *testing.T) {
	allFail := func(d *loader.Dict, want error) {
		t.Helper()
		for _, text := range []string{"", "w00001"} {
			tokens, err := d.AppendTokensString(make([]loader.Match, 1), text)
			if streamErr := firstError(d.SegmentReader(strings.NewReader(text))); !errors.Is(err, want) || len(tokens) != 1 || !errors.Is(streamErr, want) {
				t.Errorf("%q: got %v, %v and %v; want %v", text, tokens, err, streamErr, want)
			}
		}
	}
	allFail(must(loader.OpenBytes(compileBytes(t, builder.Options{NoScan: true}, bare("a")))), loader.ErrNoScan)
	allFail(must(loader.OpenBytes(compileBytes(t, builder.Options{Keys: builder.Domains}, bare("a.test")))), errors.ErrUnsupported)

	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d := must(loader.Open(compile(t, opts, numbered(10))))
		for _, id := range []int{-1, 10} {
			if _, err := d.Weight(id); err == nil {
				t.Errorf("ID %d has a weight", id)
			}
		}
		cut := fmt.Errorf("cut: %w", io.EOF)
		for r, want := range map[io.Reader]error{
			io.MultiReader(strings.NewReader("a b"), iotest.ErrReader(cut)):         cut,
			io.MultiReader(readerFunc(func([]byte) (int, error) { return 0, nil })): io.ErrNoProgress,
		} {
			if err := firstError(d.SegmentReader(r)); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
		}
		var last error
		for _, last = range d.SegmentReader(strings.NewReader(strings.Repeat("w00001 ", 5000))) {
			check(d.Close())
		}
		if _, err := d.Weight(0); !errors.Is(last, loader.ErrClosed) || !errors.Is(err, loader.ErrClosed) {
			t.Errorf("after Close, got %v and %v", last, err)
		}
		allFail(d, loader.ErrClosed)

		needReplaceableFiles(t)
		for _, used := range []bool{false, true} {
			path := compile(t, opts, numbered(3000))
			if d = must(loader.Open(path)); used {
				must(d.AppendTokensString(nil, "w00001"))
			}
			check(os.Truncate(path, d.Info().Size/2))
			allFail(d, loader.ErrCorrupt)
			check(d.Close())
		}
	})
}

func TestSegmentWhileClosing(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d := must(loader.Open(compile(t, opts, numbered(500))))
		var group sync.WaitGroup
		for worker := range 4 {
			group.Go(func() {
				for i := range 500 {
					if worker == 0 && i == 250 {
						check(d.Close())
					}
					tokens, err := d.AppendTokensString(nil, fmt.Sprintf("w%05d", i))
					if !errors.Is(err, loader.ErrClosed) && !slices.Equal(tokens, []loader.Match{{End: 6, ID: i}}) {
						t.Errorf("word %d: got %v, %v", i, tokens, err)
					}
				}
			})
		}
		group.Wait()
	})
}

func TestSegmentDamaged(t *testing.T) {
	all, r := samples(t), rand.New(rand.NewPCG(8, 8))
	for i := range rounds(5000) {
		s := all[i%len(all)]
		d, err := loader.Options{MaxSize: 1 << 20}.OpenBytes(damage(r, s.data))
		if err != nil {
			continue
		}
		tokens, err := d.AppendTokensString(nil, s.text)
		if err != nil && !errors.Is(err, loader.ErrCorrupt) && !errors.Is(err, loader.ErrNoScan) && !errors.Is(err, errors.ErrUnsupported) {
			t.Fatal(err)
		}
		end := int64(0)
		for _, m := range tokens {
			if m.Start < end || m.End <= m.Start || m.End > int64(len(s.text)) || m.ID < -1 || m.ID >= d.Len() {
				t.Fatalf("round %d: %+v is out of range", i, m)
			}
			end = m.End
		}
	}
}

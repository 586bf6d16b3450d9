package loader_test

import (
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/scan"
	"github.com/datdict/datdict/loader"
)

// spellings are few characters each, which fold onto one another.
var spellings = [][]string{
	{"e", "E", "é", "ê", "ệ", "\u0301", "\u0302", "\u0323", "\u200B", "x", "𝐞"},
	{"f", "i", "ﬁ", "s", "ß", "S", "İ", "ı", "\u00AD", ".", "…", "0"},
	{"カ", "ガ", "ｶ", "ﾞ", "\u3099", "ｰ", "ー", "㌕", "キ", "\uFE0F"},
	{"하", "한", "\u1112", "\u1161", "\u11AB", "ㅎ", "ㅏ", " ", "e"},
	{"a", "b", " ", " ", "\n", "\u00A0", "\u3000", "’", "'", "*", "¨", "\u0301", "\u200B"},
	{"赌", "賭", "博", "🎲", "\uFE0F", "\u200D", "，", " ", "7", "７", "o", "0"},
}

// foldingWorld has folding tables. Its map leads to its own rows, to longer text and to a space.
func foldingWorld(seed int) *world {
	w := &world{Rand: rand.New(rand.NewPCG(uint64(seed), 2)), chars: spellings[seed%len(spellings)]}
	sometimes := func(in int) bool { return w.IntN(in) == 0 }
	w.opts = builder.Options{
		FoldCase: sometimes(2), FoldWidth: sometimes(4), FoldUnicode: sometimes(2), FoldAccents: sometimes(4), FoldSpace: sometimes(2), FoldPunct: sometimes(3),
		IgnoreSpace: sometimes(6), IgnorePunct: sometimes(4), IgnoreSymbol: sometimes(4), IgnoreDigit: sometimes(6), IgnoreChars: pick(w, "", "", "", "xキ"),
	}
	if sometimes(3) || !w.opts.FoldUnicode && !w.opts.FoldSpace {
		w.opts.FoldMap = map[rune]string{'賭': "赌", '0': "o", 'o': "博", 'b': "aa", 'é': "ii", '*': " "}
	}
	w.fill(pick(w, 1, 1, 2, 4, 9), pick(w, 2, 4, 8))
	return w
}

func eitherWorld(seed int) *world {
	if seed%3 == 2 {
		return foldingWorld(seed / 3)
	}
	return newWorld(seed)
}

func TestTextAsPeopleWriteIt(t *testing.T) {
	type span [2]int64
	unicode, accents := builder.Options{FoldUnicode: true}, builder.Options{FoldCase: true, FoldAccents: true}
	space, ignore := builder.Options{FoldSpace: true}, builder.Options{IgnoreSpace: true, IgnorePunct: true, IgnoreSymbol: true}
	unicodeSpace, many := builder.Options{FoldUnicode: true, FoldSpace: true}, strings.Repeat
	for _, c := range []struct {
		opts        builder.Options
		words, text string
		want        []span
	}{
		{unicode, "crêpe", "cre\u0302pe", []span{{0, 7}}},
		{unicode, "カード|カート", "ｶｰﾄﾞ", []span{{0, 12}}},
		{unicode, "カート", "ｶｰﾄﾞ", nil},
		{unicode, "spam", "sp\u200Bam 𝐬𝐩𝐚𝐦", []span{{0, 7}, {8, 24}}},
		{builder.Options{FoldCase: true, FoldUnicode: true}, "straße", "STRASSE", []span{{0, 7}}},
		{accents, "İzmir", "izmir IZMIR", []span{{0, 5}, {6, 11}}},
		{space, "green tea", "green  tea green\ntea green\u00A0tea", []span{{0, 10}, {11, 20}, {21, 31}}},
		{builder.Options{FoldPunct: true}, "can't", "can’t", []span{{0, 7}}},
		{ignore, "赌博", "*赌 🎲 博*", []span{{1, 13}}},
		{builder.Options{FoldMap: map[rune]string{'賭': "赌"}}, "赌博", "賭博", []span{{0, 6}}},

		{unicode, "e|하|f", "e\u0301 한 \u1112\u1161\u11AB 하\u11AB ﬁ", nil},
		{unicode, "바보|spam", "바보ㅠㅠ spam\u0336", []span{{0, 6}, {13, 17}}},
		{unicode, "ệ", "e\u0302\u0323 ê\u0323", []span{{0, 5}, {6, 10}}},
		{unicode, "spam", "\u200Bspam\u200B", []span{{3, 7}}},
		{accents, "cafe|łódź|كتب", "café\u0301! lodz كَتَبَ", []span{{0, 7}, {9, 13}, {14, 26}}},
		{accents, "カ|ก", "ガ", nil},
		{ignore, "ab", "a\nb a❤\uFE0Fb", []span{{4, 12}}},
		{builder.Options{FoldCase: true, FoldMap: map[rune]string{'0': "O", 'o': "x"}}, "0", "0 o x", []span{{0, 1}}},
		{space, "a b", "a" + many(" ", 64) + "b a" + many(" ", 65) + "b", []span{{0, 66}}},
		{ignore, "ab", "a" + many("*", 64) + "b a" + many("*", 65) + "b", []span{{0, 66}}},
		{accents, "ab|a", "a" + many("\u0301", 65) + "b", []span{{0, 129}}},
		{space, "a ", "a   b a" + many(" ", 70), []span{{0, 4}, {6, 71}}},

		// A segment has the same end for a window that starts inside it.
		{accents, "\u3099|\u3099x", "ギ\u3099" + many("\u0301", 64) + "!", []span{{3, 132}}},
		{unicode, "\u0301\u0323", "!\u0301" + many("\u200B", 63) + "\u0323", nil},
		{unicode, "ệ", "ệ" + many("\u0323", 63), []span{{0, 3}}},
		// ¨ is a space and a mark. The space merges, even as the 65th of a run, and the mark ends the run.
		{unicodeSpace, "b |b¨", "b " + many("\u200B", 63) + "¨", []span{{0, 193}}},
		{unicodeSpace, "b¨c", "b " + many("\u200B", 40) + "¨" + many("\u200B", 40) + "c", []span{{0, 245}}},
	} {
		for _, c.opts.Compact = range []bool{false, true} {
			p := newPair(t, c.opts, bare(strings.Split(c.words, "|")...))
			var got []span
			for _, m := range collect(p.dict.ScanString(c.text, loader.ScanOptions{})) {
				got = append(got, span{m.Start, m.End})
			}
			equal(t, "Scan", got, c.want, c.words, c.text)
			p.checkScans(t, c.text, oneByte(c.text))
		}
	}
}

// The run's last space has a mark, for which the window has no room.
func TestARunOfSpacesCrossesAFullWindow(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		opts.FoldUnicode, opts.FoldSpace = true, true
		p := newPair(t, opts, bare("a ", "\u0301"))
		for size := scan.MaxWindow - 4; size <= scan.MaxWindow; size++ {
			for _, last := range []string{" \u0301", "¨"} {
				text := strings.Repeat("z", size-2) + "a " + last + "a "
				equal(t, "Scan", collect(p.dict.ScanString(text, loader.ScanOptions{})), p.matches(text, loader.ScanOptions{}), size, last)
			}
		}
	})
}

func TestFoldingRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(240) {
		w := foldingWorld(seed)
		p := newPair(t, w.opts, w.rows)
		p.checkEntries(t)
		p.checkQueries(t, []string{w.query(), w.query(), w.query(), w.query()})
		for _, size := range []int{w.IntN(70), pick(w, 300, 300, 300, 2500)} {
			text, piece := w.text(size), pick(w, 1, 7, 300, 1<<20)
			p.checkScans(t, text, func() io.Reader { return w.reader(text, piece) })
		}
	}
}

// Each of the options' 1,024 combinations under -long, and otherwise a sample.
func TestEveryWordFindsItselfUnderAllOptions(t *testing.T) {
	t.Parallel()
	w := foldingWorld(0)
	w.chars = slices.Concat(spellings...)
	for set := 0; set < 1<<10; set += 1<<10/rounds(1<<10) | 1 { // an odd step, so that every option varies
		o := builder.Options{Compact: w.IntN(2) == 0}
		for i, on := range []*bool{&o.FoldCase, &o.FoldWidth, &o.FoldUnicode, &o.FoldAccents, &o.FoldSpace, &o.FoldPunct, &o.IgnoreSpace, &o.IgnorePunct, &o.IgnoreSymbol, &o.IgnoreDigit} {
			*on = set>>i&1 == 1
		}
		words := []string{"e" + strings.Repeat("\u0323\u0301", 30) + "s", "ﷺ", w.word(3) + "f", w.word(6) + "f", "f" + w.word(9)}
		d := must(loader.OpenBytes(compileBytes(t, o, bare(words...))))
		for _, word := range words {
			id, ok, err := d.Lookup(word)
			if !ok || err != nil || !slices.ContainsFunc(collect(d.ScanString(word, loader.ScanOptions{})), func(m loader.Match) bool { return m.ID == id }) {
				t.Fatalf("%+q does not find itself under %+v: %v", word, o, err)
			}
		}
	}
}

// Every character that has another spelling, in each of its normal forms.
func TestEveryCharacterAgreesWithXText(t *testing.T) {
	t.Parallel()
	var words []string
	for char := rune(0xA0); char < 0x30000; char += rune(1 + 10*(1-rounds(1))) {
		if word := "|" + string(char); utf8.ValidRune(char) && !norm.NFKD.IsNormalString(word) && (char < 0xAC00 || char > 0xD7A3 || char%50 == 0) {
			words = append(words, word)
		}
	}
	for _, opts := range []builder.Options{{FoldUnicode: true}, {FoldUnicode: true, FoldCase: true}} {
		p := newPair(t, opts, bare(words...))
		for _, word := range words {
			for _, form := range []norm.Form{norm.NFC, norm.NFD, norm.NFKC, norm.NFKD} {
				if id, _, err := p.dict.Lookup(form.String(word)); id != p.ref.Lookup(word) || err != nil {
					t.Fatalf("%+q as %+q has ID %d, %v; want %d", word, form.String(word), id, err, p.ref.Lookup(word))
				}
			}
		}
	}
}

func TestCursorWaitsForMarks(t *testing.T) {
	d := newPair(t, builder.Options{FoldUnicode: true}, bare("ệ", "한", "ガス", "q")).dict
	for text, want := range map[string]int{"e\u0302\u0323": 1, "\u1112\u1161\u11AB": 3, "ｶ\u200Bﾞｽ": 2, "a": -2, "q\u0301": -2, "ee": -2, "ｶｽ": -2, "ê": -1} {
		c, got := d.Cursor(), -2
		if !slices.ContainsFunc([]rune(text), func(char rune) bool { return !c.Step(char) }) {
			got, _ = c.ID()
		}
		if got != want {
			t.Errorf("%+q leads to %d, want %d", text, got, want)
		}
	}
}

// Each list holds spellings of one word, of which the first is listed.
func TestCursorTakesWhatLookupDoes(t *testing.T) {
	marks := strings.Repeat("\u0301", 20)
	for _, forms := range [][]string{
		{"fí", "ﬁ\u0301", "fi\u0301"},
		{"ffị\u0302", "ﬃ\u0302\u0323"},
		{"ペーヂ", "ﾍﾟｰﾁﾞ"},
		{"キログ", "㌔ク\u3099"},
		{"ẹ" + marks, "e" + marks + "\u0323"},
		{"\u0323\u0301", "\u0301\u0323"},
		{"ᾴ", "α\u0345\u0301", "α\u0301\u0345", "ᾳ\u0301", "ά\u0345", "ᾼ\u0301", "ΆΙ"},
		{"α\u0345\u0301", "ᾴ"},
		{"ᾧ", "ω\u0345\u0314\u0342", "ᾡ\u0342"},
	} {
		eachLayout(t, func(t *testing.T, opts builder.Options) {
			opts.FoldUnicode, opts.FoldCase = true, true
			d := must(loader.Options{Verify: true}.OpenBytes(compileBytes(t, opts, bare(forms[0]))))
			for _, text := range forms {
				c := d.Cursor()
				stuck := slices.ContainsFunc([]rune(text), func(char rune) bool { return !c.Step(char) })
				_, atWord := c.ID()
				if _, found, err := d.Lookup(text); !found || err != nil || stuck || !atWord {
					t.Errorf("%+q as %+q: found %t, %v; the cursor is stuck %t, at a word %t", forms[0], text, found, err, stuck, atWord)
				}
				equal(t, "Scan", collect(d.ScanString(text, loader.ScanOptions{})), []loader.Match{{End: int64(len(text))}}, text)
			}
		})
	}
}

func TestAMarkJoinsALetterOnlyWithinItsSegment(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		opts.FoldUnicode = true
		p := newPair(t, opts, bare("é", "a\n\u0323\u0301"))
		for gap := 61; gap <= 66; gap++ {
			invisible := strings.Repeat("\u200B", gap)
			for _, word := range []string{"e" + invisible + "\u0301", "a\n\u0301" + invisible + "\u0323"} {
				if _, found, err := p.dict.Lookup(word); found != (gap < 64) || err != nil {
					t.Errorf("%+q: found %t, %v", word, found, err)
				}
				p.checkQueries(t, []string{word})
			}
		}
	})
}

func TestARunOfSpacesIsOneEdit(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		opts.FoldSpace, opts.FoldMap = true, map[rune]string{'_': " ", '+': " ? "}
		for _, opts.FoldUnicode = range []bool{false, true} {
			for _, words := range [][]string{{"tea"}, {"tea", "green tea"}} {
				p := newPair(t, opts, bare(words...))
				equal(t, "Fuzzy", collect(p.dict.Fuzzy("t  ea", 1)), []loader.Neighbor{{Entry: p.entries(len(words) - 1)[0], Distance: 1}})
				for _, q := range []string{"t \t\u00A0\nea", "t_ _ea", "t + ea", "t??ea", "t ¨ea", "t \u200B ea", "t \xFF ea", "  t  ea  "} {
					p.checkNear(t, q)
				}
			}
		}
	})
}

// The stream's buffer shows what a scan holds on to.
func TestEndlessRunsTakeConstantMemory(t *testing.T) {
	t.Parallel()
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		opts.FoldUnicode, opts.FoldSpace, opts.IgnorePunct = true, true, true
		d := newPair(t, opts, bare("a b", "a ", "e")).dict
		for _, run := range []string{"\u0301", " ", "\u200B", "*", "\u0323\u0301", "ﷺ", "\n"} {
			source, most := strings.NewReader("a "+strings.Repeat(run, rounds(300_000))+" e"), 0
			matches := streamMatches(d, readerFunc(func(p []byte) (int, error) { most = max(most, len(p)); return source.Read(p) }), loader.ScanOptions{Words: true})
			if most > 256<<10 || len(matches) == 0 || matches[len(matches)-1].End != source.Size() {
				t.Errorf("%+q: a buffer of %d bytes, and %v", run, most, matches)
			}
		}
	})
}

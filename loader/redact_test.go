package loader_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

func TestStretches(t *testing.T) {
	long := strings.Repeat("x", 1024)
	for _, c := range []struct {
		words      []string
		o          loader.ReplaceOptions
		text, want string
	}{
		{[]string{"Mara Lind", "Lind Okafor"}, loader.ReplaceOptions{All: true, Template: "[NAME]"}, "Mara Lind Okafor.", "[NAME]."},
		{[]string{"*ab*", "*abc*", "*bcd*"}, loader.ReplaceOptions{All: true, Template: "<{word} {text}>"}, "abcdab", "<abc abcd><ab ab>"},
		{[]string{"dolt*"}, loader.ReplaceOptions{Widen: true, Template: "[x]"}, "a doltish dolt, adolt", "a [x] [x], adolt"},
		{[]string{"*b*", "*d*"}, loader.ReplaceOptions{Widen: true, Template: "<{word} {text}>"}, "abcde\u0301 地b铁", "<b abcde\u0301> 地<b b>铁"},
		{[]string{"*铁*"}, loader.ReplaceOptions{Widen: true, Mask: "*"}, "a地铁站b", "a地*站b"},
		{[]string{"*b*"}, loader.ReplaceOptions{Widen: true, Template: "-"}, "y" + long + "b" + long + "z", "y-z"},
	} {
		eachLayout(t, func(t *testing.T, opts builder.Options) {
			opts.Wildcards = true
			d := newPair(t, opts, bare(c.words...)).dict
			got := []string{must(d.ReplaceString(c.text, c.o)), replaced(d, newWorld(0).reader(c.text, 1), c.o)}
			equal(t, "Replace", got, []string{c.want, c.want}, c.words)
		})
	}
}

func TestWidenWritesALineBeforeAStrayByte(t *testing.T) {
	var out strings.Builder
	reads := []string{"a b\n\x9c", ""}
	must(newPair(t, builder.Options{}, bare("a")).dict.Replace(&out, readerFunc(func(p []byte) (int, error) {
		if reads[0] == "" {
			equal(t, "the output so far", []byte(out.String()), []byte("* b\n"))
			return 0, io.EOF
		}
		n := copy(p, reads[0])
		reads = reads[1:]
		return n, nil
	}), loader.ReplaceOptions{Widen: true, Mask: "*"}))
}

// A stream drops what it has written, but not what a stretch still needs.
func TestStretchesAcrossBuffers(t *testing.T) {
	t.Parallel()
	p := newPair(t, builder.Options{}, bare("aa", "b"))
	for seed := range rounds(20) {
		w, text := newWorld(seed), ""
		for len(text) < 150_000 {
			text += strings.Repeat(pick(w, "a", "é", "x", "x", " ", "b"), pick(w, 1, 2, 500, 1023, 1025, 3000)) + pick(w, "", "b")
		}
		for _, template := range []string{"<{text}>", "<{id}>"} {
			o := loader.ReplaceOptions{All: true, Widen: true, Template: template}
			equal(t, "Replace", []byte(replaced(p.dict, w.reader(text, pick(w, 50, 5000)), o)), []byte(must(p.dict.ReplaceString(text, o))), seed)
		}
	}
}

// sheet is a text of records, each of which has three fields that are searched and one that is not.
type sheet struct {
	field loader.Field
	names []string // of the three
	text  string
	read  func(text string) [][]string // by Go's own readers: the four, the last of which is not searched
}

func (w *world) chatSheet() (s sheet) {
	type message struct{ Role, Content string }
	type chat struct {
		Title    string
		Messages [2]message
	}
	s.field, s.names = loader.Field{JSON: "/Messages/*/Content"}.And("Title", "/Messages/1/Content"), []string{"Title", "/Messages/0/Content", "/Messages/1/Content"}
	for range 3 {
		s.text += string(must(json.Marshal(chat{w.fieldText(), [2]message{{w.fieldText(), w.fieldText()}, {"", w.fieldText()}}}))) + "\n"
	}
	s.read = func(text string) (rows [][]string) {
		for line := range strings.Lines(text) {
			var c chat
			check(json.Unmarshal([]byte(line), &c))
			rows = append(rows, []string{c.Title, c.Messages[0].Content, c.Messages[1].Content, c.Messages[0].Role})
		}
		return rows
	}
	return s
}

func (w *world) csvSheet() (s sheet) {
	const head = "A \"title; of sorts\na,b,c,d\n"
	s.field, s.names = loader.Field{Column: "c", SkipLines: 1}.And("1", "b", "a"), []string{"1", "b", "c"}
	var text strings.Builder
	for range 3 {
		var row []string
		for range 4 { // Go's reader drops a carriage return, and no cell may come to start a formula
			row = append(row, "."+strings.ReplaceAll(w.fieldText(), "\r", ""))
		}
		check(csv.NewWriter(&text).WriteAll([][]string{row}))
	}
	s.text = head + text.String()
	s.read = func(text string) [][]string {
		rows, hasHead := strings.CutPrefix(text, head)
		if !hasHead {
			return nil
		}
		return must(csv.NewReader(strings.NewReader(rows)).ReadAll())
	}
	return s
}

// checkFields searches several fields of each record.
func (c *combination) checkFields() {
	d, s := c.words.dict, pick(c.world, c.chatSheet, c.csvSheet)()
	o, changed := c.replacement()
	var got, want, gotFields, wantFields []string
	rows := s.read(s.text)
	for _, row := range rows {
		before, matched := slices.Clone(row[:3]), false
		for i, field := range before {
			inBytes := c.matches(field, c.opts.Mode == loader.Longest)
			for _, m := range c.inUnits(field, inBytes) {
				want, matched = append(want, fmt.Sprint(s.names[i], m)), true
			}
			row[i], _ = changed(field, inBytes)
		}
		if matched {
			wantFields = append(wantFields, before...)
		}
	}
	for m, err := range d.ScanRecords(c.reader(s.text, 50), s.field, c.opts) {
		got = append(got, must(fmt.Sprint(m.Field, m.Match), err))
	}
	equal(c.t, "ScanRecords", got, want, s.text, c)
	for r, err := range d.GrepRecords(c.reader(s.text, 50), s.field, loader.GrepOptions{Words: o.Words, Allow: o.Allow, Also: o.Also}) {
		for _, field := range must(r, err).Fields() {
			gotFields = append(gotFields, string(field))
		}
	}
	equal(c.t, "GrepRecords", gotFields, wantFields, s.text, c)
	if !c.world.opts.Binary { // whose matches may cut a character, which JSON cannot hold
		var out strings.Builder
		must(d.ReplaceRecords(&out, c.reader(s.text, 50), s.field, o))
		equal(c.t, "ReplaceRecords", slices.Concat(s.read(out.String())...), slices.Concat(rows...), o, s.text, c)
	}
}

// The reference here knows nothing of stretches: it deletes each byte that any occurrence covers.
func TestAllLeavesNothing(t *testing.T) {
	t.Parallel()
	const sign = "\U0010FFFD" // which no text holds
	for seed := range rounds(300) {
		w := eitherWorld(seed)
		if w.opts.Compact = seed/2%2 == 0; w.opts.Binary {
			continue
		}
		p, o := newPair(t, w.opts, w.rows), loader.ReplaceOptions{All: true, Words: w.IntN(2) == 0, Template: sign}
		leavesNothing := func(before, after string) {
			covered := make([]bool, len(before))
			for _, m := range p.ref.Scan(before, false, o.Words) {
				copy(covered[m.Start:m.End], slices.Repeat([]bool{true}, len(before)))
			}
			var want []byte
			for i := range len(before) {
				if !covered[i] {
					want = append(want, before[i])
				}
			}
			equal(t, "what is left", []byte(strings.ReplaceAll(after, sign, "")), want, seed, before, p)
		}
		text := w.text(300)
		leavesNothing(text, must(p.dict.ReplaceString(text, o)))
		for _, s := range []sheet{w.chatSheet(), w.csvSheet()} {
			var out strings.Builder
			must(p.dict.ReplaceRecords(&out, w.reader(s.text, 100), s.field, o))
			after := s.read(out.String())
			for i, row := range s.read(s.text) {
				for j, field := range row[:3] {
					leavesNothing(field, after[i][j])
				}
			}
		}
	}
}

func TestChangedCellsStayText(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("Ann")).dict
	for _, c := range [][3]string{
		{"Ann=1+1", "", "'=1+1"}, {`"Ann-1"`, "", `"'-1"`}, {"Ann", "@x", "'@x"}, {"Ann", "\tx", "\"'\tx\""}, {"-5 Ann", "x", "-5 x"},
		{"Ann", "a;b", `"a;b"`}, {"Ann", "a|b", `"a|b"`}, {"Ann", "a b", "a b"},
		{"Ann=" + strings.Repeat("é", 200_000), "", `"'=` + strings.Repeat("é", 200_000) + `"`},
	} {
		var out strings.Builder
		with := func(dst []byte, _ int, _ []byte) []byte { return append(dst, c[1]...) }
		must(d.ReplaceRecords(&out, strings.NewReader(c[0]+",1\n"), loader.Field{Column: "1"}, loader.ReplaceOptions{With: with}))
		equal(t, "ReplaceRecords", []byte(out.String()), []byte(c[2]+",1\n"))
	}
}

// What is allocated bounds the memory, whenever the collector runs.
func TestLongRecordsTakeFourTimesTheirSize(t *testing.T) {
	d, size := newPair(t, builder.Options{}, bare("Ann")).dict, 6<<20
	if testing.Short() {
		t.Skip("the records are long")
	}
	for _, c := range []struct {
		field            loader.Field
		start, part, end string
		scanned          bool // each part is, and not only the last
	}{
		{loader.Field{JSON: "a"}, `{"a":[{"b":"Ann"}],`, `"a":"Ann",`, `"b":0}`, false},
		{loader.Field{JSON: "/a/*"}, `{"a":[`, `"Ann",`, `null]}`, true},
		{loader.Field{JSON: "a"}, `{"a":"`, `\"Ann é`, `"}`, true},
		{loader.Field{Column: "2"}, `1,"`, `""""""""Ann`, `"`, true},
	} {
		parts := size / len(c.part)
		text := c.start + strings.Repeat(c.part, parts) + c.end + "\n"
		var out strings.Builder
		out.Grow(len(text))
		withinBounds := func(call string, run func()) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			run()
			if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 4*uint64(size) {
				t.Errorf("%s on %s allocated %d bytes", call, c.part, after.TotalAlloc-before.TotalAlloc)
			}
		}
		withinBounds("ReplaceRecords", func() {
			must(d.ReplaceRecords(&out, strings.NewReader(text), c.field, loader.ReplaceOptions{Mask: "*"}))
		})
		if out.String() != strings.ReplaceAll(text, "Ann", "***") {
			t.Errorf("%s became %.80s", c.part, &out)
		}
		if !c.scanned {
			parts = 1
		}
		withinBounds("CountRecords", func() {
			equal(t, "CountRecords", must(d.CountRecords(io.MultiReader(strings.NewReader(text)), c.field, loader.ScanOptions{})), []loader.Tally{{Count: int64(parts)}})
		})
		records := collect(d.GrepRecords(strings.NewReader(text), c.field, loader.GrepOptions{}))
		if len(records) != 1 || len(records[0].Text) != len(text)-1 || text[records[0].FieldStart-1] != '"' {
			t.Errorf("GrepRecords on %s gave %d records", c.part, len(records))
		}
	}
}

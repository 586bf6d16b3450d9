package loader_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

// table is a random text of records. Each is the bytes before its field, the field, and those after.
type table struct {
	field  loader.Field
	header string
	rows   [][3]string
	read   func(text string) ([]string, error) // the fields of the rows, by Go's own reader
}

func (t *table) text() string {
	var text strings.Builder
	text.WriteString(t.header)
	for _, row := range t.rows {
		text.WriteString(row[0] + row[1] + row[2])
	}
	return text.String()
}

// hostile is what could end a field or a record too soon.
var hostile = []string{`"`, `\`, ",", ";", "\t", "\n", "\r", " ", "\x00", "\x1b", "}", `","`, "\uFEFF", "\u2028", "x", ""}

func (w *world) fieldText() string {
	return strings.ToValidUTF8(pick(w, w.text(w.IntN(40)), w.query(), pick(w, hostile...)+w.query()+pick(w, hostile...)), "?")
}

func (w *world) jsonTable(rows int) *table {
	quote := func(s string) string {
		if w.IntN(2) == 0 {
			return string(must(json.Marshal(s)))
		}
		var escaped string
		for _, unit := range utf16.Encode([]rune(s)) {
			escaped += fmt.Sprintf(`\u%04x`, unit)
		}
		return `"` + escaped + `"`
	}
	name, path, opening, closing := "t", []string{"t"}, "", ""
	if w.IntN(2) == 0 {
		name, path, opening, closing = "/a~1b/t", []string{"a/b", "t"}, `{"a/b":`, "}"
	}
	t := &table{field: loader.Field{JSON: name}, read: func(text string) ([]string, error) { return naive.JSONFields(text, path...) }}
	for range rows {
		decoy := quote("x"+w.fieldText()) + `: {"t":` + quote(w.fieldText()) + "}"
		t.rows = append(t.rows, [3]string{
			opening + "{" + decoy + pick(w, `,"t":`, `, "\u0074" : `, `,"t":`, `,"other":`),
			pick(w, quote(w.fieldText()), quote(w.fieldText()), "null"),
			pick(w, "}", `,"n":[1.5,null] }`) + closing + pick(w, "\n", "\r\n"),
		})
	}
	return t
}

func (w *world) csvTable(rows int) *table {
	delimiter, column := pick(w, ",", ";", "\t"), 1+w.IntN(2)
	cell := func() string {
		s := strings.ReplaceAll(w.fieldText(), "\r", "") // Go's reader drops one before a newline
		if s == "" || strings.ContainsAny(s, "\"\n\uFEFF"+delimiter) || w.IntN(3) == 0 {
			return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
		}
		return s
	}
	t := &table{field: loader.Field{Column: fmt.Sprint(column), Delimiter: delimiter}}
	t.read = func(text string) ([]string, error) {
		return naive.CSVFields(strings.TrimPrefix(text, t.header), rune(delimiter[0]), column)
	}
	if w.IntN(2) == 0 {
		t.field, t.header = loader.Field{Column: []string{"a", "b"}[column-1]}, "a"+delimiter+"b\n"
	}
	for range rows {
		row := [3]string{"", cell(), pick(w, "", delimiter+cell()) + pick(w, "\n", "\r\n")}
		if column == 2 {
			row[0] = cell() + delimiter
		}
		t.rows = append(t.rows, row)
	}
	return t
}

// eachTable runs test on random dictionaries and tables, with the fields as Go's readers give them.
func eachTable(t *testing.T, test func(w *world, p pair, records *table, fields []string, source io.Reader)) {
	t.Parallel()
	for seed := range rounds(150) {
		w := eitherWorld(seed)
		records := pick(w, w.jsonTable, w.csvTable)(pick(w, 0, 3, 25))
		if last := len(records.rows) - 1; last >= 0 && w.IntN(3) == 0 {
			records.rows[last][2] = strings.TrimRight(records.rows[last][2], "\r\n")
		}
		text := records.text()
		test(w, newPair(t, w.opts, w.rows), records, must(records.read(text)), w.reader(text, pick(w, 2, 100, 1<<20)))
	}
}

func TestScanAndCountRecords(t *testing.T) {
	eachTable(t, func(w *world, p pair, records *table, fields []string, source io.Reader) {
		o := pick(w, scanOptions...)
		if !w.opts.Binary {
			o.Offsets = pick(w, loader.Bytes, loader.Chars)
		}
		var got, want []string
		counts, line := map[int]int64{}, 1+strings.Count(records.header, "\n")
		for i, field := range fields {
			for _, m := range p.ref.Scan(field, o.Mode == loader.Longest, o.Words) {
				text := field[m.Start:m.End]
				if counts[m.ID]++; o.Offsets == loader.Chars {
					m.Start, m.End = int64(utf8.RuneCountInString(field[:m.Start])), int64(utf8.RuneCountInString(field[:m.End]))
				}
				want = append(want, fmt.Sprintln(line, m, text))
			}
			line += strings.Count(strings.Join(records.rows[i][:], ""), "\n")
		}
		for m, err := range p.dict.ScanRecords(source, records.field, o) {
			got = append(got, must(fmt.Sprintln(m.Line, m.Match, string(m.Text)), err))
		}
		equal(t, "ScanRecords", got, want, o, records.text())
		tallies := must(p.dict.CountRecords(strings.NewReader(records.text()), records.field, o))
		for i, tally := range tallies {
			if len(tallies) != len(counts) || tally.Count != counts[tally.ID] || i > 0 && tally.Count > tallies[i-1].Count {
				t.Fatalf("CountRecords gave %v, want %v", tallies, counts)
			}
		}
		if len(tallies) == 0 && len(counts) > 0 {
			t.Fatalf("CountRecords gave nothing, want %v", counts)
		}
	})
}

func TestGrepRecords(t *testing.T) {
	eachTable(t, func(w *world, p pair, records *table, fields []string, source io.Reader) {
		o := w.contextOptions()
		wanted := make([]bool, len(fields))
		for i, field := range fields {
			wanted[i] = len(p.ref.Scan(field, false, o.Words)) > 0
			if o.WholeLine {
				bare := strings.TrimPrefix(strings.TrimSuffix(field, "\r"), "\uFEFF")
				wanted[i] = p.ref.Lookup(field) >= 0 || p.ref.Lookup(bare) >= 0
			}
			wanted[i] = wanted[i] != o.Invert
		}
		var got, want []string
		if records.header != "" {
			want = append(want, fmt.Sprintln(0, true, false, strings.TrimSuffix(records.header, "\n"), ""))
		}
		offset := len(records.header)
		for i, kind := range naive.Around(wanted, o.Before, o.After, int(o.Max)) {
			row := strings.Join(records.rows[i][:], "")
			if kind != '-' {
				want = append(want, fmt.Sprintln(offset, false, kind == 'c', strings.TrimSuffix(row, "\n"), fields[i]))
			}
			offset += len(row)
		}
		for r, err := range p.dict.GrepRecords(source, records.field, o) {
			got = append(got, must(fmt.Sprintln(r.Offset, r.Header, r.Context, string(r.Text), string(r.Field)), err))
		}
		equal(t, "GrepRecords", got, want, o, records.text())
	})
}

// Whatever the replacement holds, Go's own readers must find it in the field, and all else as it was.
func TestRedactedRecordsParseAgain(t *testing.T) {
	eachTable(t, func(w *world, p pair, records *table, fields []string, source io.Reader) {
		with := pick(w, hostile...) + pick(w, hostile...) + pick(w, "", "", "\xff")
		o := loader.ReplaceOptions{Words: w.IntN(2) == 0, With: func(dst []byte, _ int, _ []byte) []byte { return append(dst, with...) }}
		var out strings.Builder
		replaced := must(p.dict.ReplaceRecords(&out, source, records.field, o))
		got, err := records.read(out.String())
		if err != nil || len(got) != len(fields) {
			t.Fatalf("with %q, %q became %q: %d records, %v", with, records.text(), out.String(), len(got), err)
		}
		rest, ok := strings.CutPrefix(out.String(), records.header)
		for i, field := range fields {
			matches := p.ref.Scan(field, true, o.Words)
			want := naive.Replace(field, matches, func(int, string) string { return with })
			if records.field.JSON != "" {
				want = string([]rune(want))
			} else {
				if strings.IndexAny(want, "=+-@\t\r") == 0 && want[0] != field[0] {
					want = "'" + want // so that no spreadsheet runs it
				}
				want = strings.ReplaceAll(want, "\r\n", "\n") // as Go's reader does inside quotes
			}
			row, spelled := records.rows[i], records.rows[i][1]
			if replaced -= int64(len(matches)); len(matches) > 0 {
				spelled = firstField(strings.TrimPrefix(rest, row[0]), want, records.field.JSON != "")
			}
			if ok = ok && got[i] == want; ok {
				rest, ok = strings.CutPrefix(rest, row[0]+spelled+row[2])
			}
		}
		if !ok || rest != "" || replaced != 0 {
			t.Fatalf("with %q, %q became %q, and the count is off by %d", with, records.text(), out.String(), replaced)
		}
	})
}

// firstField returns the spelling of the field that starts s, and that is known to hold text.
func firstField(s, text string, isJSON bool) string {
	if !strings.HasPrefix(s, `"`) {
		return text
	}
	for i := 1; ; i++ {
		if isJSON && s[i] == '\\' || !isJSON && strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return s[:i+1]
		}
	}
}

func TestReplaceRecords(t *testing.T) {
	d, allow := newPair(t, builder.Options{}, bare("Zürich", "null", "rich man", "text")).dict, newPair(t, builder.Options{}, bare("context")).dict
	long := strings.Repeat("a ", 200_000)
	for text, want := range map[string]string{
		`{"text":"Z\u00fcrich man","a":"null"}` + "\n" + `{"text":null}`: `{"text":"**********","a":"null"}` + "\n" + `{"text":null}`,
		`{"text":"text","text":"\u0061 context","text":"null"}`:          `{"text":"****","text":"\u0061 context","text":"****"}`,
		`{"text":"` + long + `text"}` + "\n" + `{"text":"null"}`:         `{"text":"` + long + `****"}` + "\n" + `{"text":"****"}`,
	} {
		var got strings.Builder
		must(d.ReplaceRecords(&got, strings.NewReader(text), loader.Field{JSON: "text"}, loader.ReplaceOptions{Mask: "*", All: true, Allow: allow}))
		if got.String() != want {
			t.Errorf("%.80s became %.80s", text, got.String())
		}
	}
}

func TestRecordErrors(t *testing.T) {
	d, f := newPair(t, builder.Options{}, bare("cat")).dict, loader.Field{JSON: "t"}
	var out bytes.Buffer
	each := func(text string, f loader.Field) []error {
		_, countErr := d.CountRecords(strings.NewReader(text), f, loader.ScanOptions{})
		_, replaceErr := d.ReplaceRecords(&out, strings.NewReader(text), f, loader.ReplaceOptions{Mask: "*"})
		return []error{
			countErr, replaceErr, firstError(d.ScanRecords(strings.NewReader(text), f, loader.ScanOptions{})),
			firstError(d.GrepRecords(strings.NewReader(text), f, loader.GrepOptions{})),
			firstError(d.GrepRecords(strings.NewReader(text), f, loader.GrepOptions{WholeLine: true})),
		}
	}
	for i, err := range each("{\"t\":\"cat\"}\n{\"t\":\"cat}\n{\"t\":\"cat\"}\n", f) {
		if bad, ok := errors.AsType[*loader.RecordError](err); !ok || bad.Line != 2 || out.String() != "{\"t\":\"***\"}\n" {
			t.Errorf("call %d gave %v, after %q", i, err, out.String())
		}
	}
	if errs := each("", loader.Field{}); slices.Contains(errs, nil) {
		t.Errorf("with no field: %v", errs)
	}
	check(d.Close())
	for i, err := range each("", f) {
		if !errors.Is(err, loader.ErrClosed) {
			t.Errorf("after Close, call %d gave %v", i, err)
		}
	}
}

func TestRecordsHoldNeitherAllMatchesNorAllCells(t *testing.T) {
	var ladder []string
	for n := range 100 {
		ladder = append(ladder, strings.Repeat("a", n+1))
	}
	d := newPair(t, builder.Options{}, bare(ladder...)).dict
	text := "x,a\nx," + strings.Repeat("a", 30_000) + "\nx,a" + strings.Repeat(",", 1<<20) + "\n"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	tallies := must(d.CountRecords(strings.NewReader(text), loader.Field{Column: "2"}, loader.ScanOptions{}))
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; len(tallies) != 100 || tallies[0].Count != 30_002 || allocated > 32<<20 {
		t.Errorf("%d bytes were allocated for %v", allocated, tallies)
	}
}

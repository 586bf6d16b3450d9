package record

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// read returns "LINE:TEXT" for each value, "LINE:header" for each header, and the ends of the records.
func read(source io.Reader, f Fields) (found []string, ends []int, err error) {
	var r Reader
	if err := r.Reset(source, f); err != nil {
		return nil, nil, err
	}
	for b, err := range r.Batches {
		if err != nil {
			return found, ends, err
		}
		for _, record := range b.Records {
			if ends = append(ends, int(b.Offset)+record.End); record.Header {
				found = append(found, fmt.Sprint(record.Line, ":header"))
			}
		}
		for i, v := range b.Values {
			found = append(found, fmt.Sprintf("%d:%s", v.Line, b.Texts[i]))
		}
	}
	return found, ends, nil
}

func columns(names ...string) Fields { return Fields{Columns: names} }
func members(names ...string) Fields { return Fields{JSON: names} }

func TestReader(t *testing.T) {
	named, second, member := columns("text"), columns("2"), members("t")
	for _, c := range []struct {
		field             Fields
		text, want, fault string
	}{
		{member, "\uFEFF{\"t\":\"a\"}\r\n\n{}\n{\"t\":null}\n{\"t\":\"b\",\"t\":\"\\u00fc\"}", "1:a 5:ü", ""},
		{member, "{\"t\":\"a\"}\n{\"t\":\"b\n{\"t\":\"c\"}\n", "1:a", "line 2: the line stops being JSON at its byte 8"},
		{member, "{\n\"t\":1}", "", "line 1: the JSON object does not end on its line"},
		{member, "{\"t\":\"\xe4\xb8\"}\n{\"t\":\"\xad\"}\n", "1:\uFFFD\uFFFD 2:\uFFFD", ""},
		{member, `{"t":["a"]}`, "", `line 1: "t" is neither a string nor null`},
		{member, `{"t":1,"t":{"t":[]},"t":"a"}`, "1:a", ""},
		{member, `{"t":"a","t":1}`, "", `"t" is neither`},
		{member, `{"a":` + strings.Repeat("[", 100_000) + strings.Repeat("]", 100_000) + "}", "", "the limit of 10000 levels"},
		{members("/m/*/c", "t", "/t", "/m/1/c"), `{"m":[{"c":"a"},{"c":"b"},{"c":null},7,{}],"t":"c"}`, "1:a 1:b 1:c", ""},
		{members("/*"), `{"a":1,"b":"x","c":true}` + "\n" + `["y"]` + "\n" + `{"a":["z"]}`, "1:x 2:y", `line 3: "/*" is neither`},
		{members("/c", "/c/*/t"), `{"c":"a"}` + "\n" + `{"c":[{"t":"b"}]}`, "1:a 2:b", ""},
		{members("*"), `{"a":"no","*":"yes"}`, "1:yes", ""},
		{Fields{JSON: []string{"t"}, SkipLines: 2}, "A \"title\n\n{\"t\":\"a\"}", "1:header 2:header 3:a", ""},
		{Fields{Columns: []string{"text"}, SkipLines: 1}, "\uFEFF\"Report, May\nid;text\n1;a,b\n", "1:header 2:header 3:a,b", ""},
		{columns("c", "1", "3", "A"), "a,b,c\n1,2,3\n4,5\n", "1:header 2:1 2:3 3:4", ""},
		{named, "id,text\n1,\"a\n\"\"b\"\"\"\r\n2\n\n3,5\" c\r\n4, \"d,e\" ,f", "1:header 2:a\n\"b\" 6:5\" c 7:d,e", ""},
		{named, "\uFEFF\"i\nd\"; Text \n1,5;a\n", "1:header 3:a", ""},
		{named, "sep=|\n\na,b,c|text\n1|a\n", "1:header 2:header 3:header 4:a", ""},
		{named, "Text\ttext\na\tb\n", "1:header 2:b", ""},
		{named, "text\na;b\n", "1:header 2:a;b", ""},
		{named, "id,name\n", "", `line 1: the header has no column named "text"; it starts with ["id" "name"]`},
		{named, "text,text\n", "", "columns 1 and 2 are both named"},
		{named, "id,text,x\r1,a,b\r", "", "a carriage return stands alone"},
		{second, "1,a\r\r\n2,\"b\"\r3,c\r", "1:a", "line 2: a carriage return stands alone"},
		{second, "A title\n1;Well, yes, no\n", "2:Well, yes, no", ""},
		{second, "1,a,red|green|blue|pink\n2,a,red\n", "", `could be split at "," or at "|"`},
		{second, "1,5;a\n", "", `could be split at "," or at ";"`},
		{second, "1,a\n2,\"b\n3,c\n", "1:a", "line 2: a quote opens in this row and never closes"},
		{second, "1,a\n2,b,\"c\"d\n", "1:a", "line 2: text follows a closing quote"},
		{Fields{Columns: []string{"2"}, Header: true, Delimiter: " "}, "a b\n \"c d\"\n", "1:header 2:c d", ""},
		{Fields{Columns: []string{"3"}, Header: true}, "a,b\n", "", "the header ends before column 3"},
		{columns("0"), "", "", "numbered from 1"},
		{Fields{Columns: []string{"1"}, Delimiter: "ab"}, "", "", "one ASCII character"},
		{Fields{JSON: []string{"t"}, Columns: []string{"1"}}, "", "", "takes no column"},
		{Fields{Header: true}, "", "", "need a JSON field or a CSV column"},
	} {
		for _, source := range []io.Reader{strings.NewReader(c.text), iotest.DataErrReader(iotest.OneByteReader(strings.NewReader(c.text)))} {
			found, _, err := read(source, c.field)
			if got := strings.Join(found, " "); got != c.want || (err == nil) != (c.fault == "") || !strings.Contains(fmt.Sprint(err), c.fault) {
				t.Errorf("%q: got %q, %v; want %q, %s", c.text, got, err, c.want, c.fault)
			}
		}
	}
}

func TestDoubts(t *testing.T) {
	for _, c := range []struct {
		fields     Fields
		text, want string
	}{
		{columns("3"), "a,b\nc,d\n", "none of the first rows has a column 3, so nothing there can match; the widest has 2"},
		{columns("2"), "a\nb\n", "the widest has 1"},
		{columns("2024"), "id,2024\n1,Ann", "For the column named 2024, give --csv-column 2 --header"},
		{Fields{Columns: []string{"1"}, Header: true}, "id,1\n1,Ann\n", "not the one named 1; for that one, give --csv-column 2"},
		{columns("2"), "Report, May\nid;text\n1;Ann, Bob\n", "if the first is a title, give --skip-lines 1"},
		{members("a", "/b/*"), `{"a":"x","b":[]}`, `has a string at "/b/*"`},
		{columns("2"), "a,b\nc\nd;e,f\n", ""},
		{columns("1"), "text\na;b\n", ""},
		{columns("b"), "a,b\n", ""},
		{members("a"), "\n", ""},
	} {
		for _, source := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			var warnings []string
			c.fields.Warn = func(err error) { warnings = append(warnings, err.Error()) }
			if _, _, err := read(source, c.fields); err != nil || len(warnings) != min(len(c.want), 1) || !strings.Contains(fmt.Sprint(warnings), c.want) {
				t.Errorf("%q: got %q, %v; want %q", c.text, warnings, err, c.want)
			}
		}
	}
}

func TestRecordThatIsCutOrTooLong(t *testing.T) {
	defer func(old int) { maxRecord = old }(maxRecord)
	maxRecord = 1 << 20
	found, _, err := read(strings.NewReader("a,b\nc,\""+strings.Repeat("x\n", maxRecord)), columns("2"))
	if len(found) != 1 || !strings.Contains(fmt.Sprint(err), "line 2: the record is longer than the limit of 1 MiB") {
		t.Errorf("got %q, %v", found, err)
	}
	found, _, err = read(io.MultiReader(strings.NewReader("a,b\nc,d"), iotest.ErrReader(io.ErrUnexpectedEOF)), columns("2"))
	if len(found) != 1 || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %q, %v", found, err)
	}
}

// What Go's own reader accepts must be read alike, and the Splitter must agree with the parser.
func TestCSVAgreesWithGo(t *testing.T) {
	rng, sound := rand.New(rand.NewPCG(3, 4)), 0
	for range 10_000 {
		text := "a,b\n"
		for range rng.IntN(12) {
			text += []string{"a", " ", ",", ",", "\n", `"`, `""`, `,"b",`, ",\"c\n,\"\n"}[rng.IntN(9)]
		}
		found, ends, err := read(iotest.OneByteReader(strings.NewReader(text)), columns("2"))
		theirs := csv.NewReader(strings.NewReader(text))
		theirs.FieldsPerRecord = -1
		var want []string
		cells, wantErr := theirs.Read()
		for ; wantErr == nil; cells, wantErr = theirs.Read() {
			if line, _ := theirs.FieldPos(0); len(cells) > 1 {
				want = append(want, fmt.Sprintf("%d:%s", line, cells[1]))
			}
		}
		if wantErr == io.EOF {
			if sound++; err != nil || !slices.Equal(found, want) {
				t.Fatalf("%q: got %q, %v; want %q", text, found, err, want)
			}
		}
		if from := rng.IntN(len(text)); err == nil && strings.HasSuffix(text, "\n") {
			s, cut := Splitter{delimiters: ","}, rng.IntN(from+1)
			s.End([]byte(text[:cut]), cut)
			if i, _ := slices.BinarySearch(ends, from+1); cut+s.End([]byte(text[cut:]), from-cut) != ends[i] {
				t.Fatalf("%q, cut at %d: the Splitter misses the end at %d", text, cut, ends[i])
			}
		}
	}
	if sound < 1000 {
		t.Errorf("only %d texts were sound", sound)
	}
}

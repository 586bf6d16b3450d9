package wordlist

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func parseFrom(r io.Reader, name string, o Options, add func(builder.Entry) error) error {
	text, err := textio.NewReader(r, textio.Options{Kind: textio.Wordlist, Encoding: must(textio.Lookup(o.Encoding)), MaxWindow: 1 << 20})
	if err != nil {
		return err
	}
	defer text.Close()
	return parse(name, text, o, add)
}

// read returns a list's entries, each as "[word=value#weight]", and its warnings
// and error.
func read(name, content string, o Options) (entries, messages string) {
	o.Warn = func(message string) { messages += "warning: " + message + "\n" }
	var all strings.Builder
	err := parseFrom(strings.NewReader(content), name, o, func(e builder.Entry) error {
		text := strings.Join(append([]string{e.Word}, e.Values...), "=")
		if e.HasWeight {
			text += fmt.Sprint("#", e.Weight)
		}
		all.WriteString("[" + text + "]")
		return nil
	})
	if err != nil {
		messages += "error: " + err.Error()
	}
	return all.String(), messages
}

func encoded(name string) Options { return Options{Encoding: name} }

func TestEntries(t *testing.T) {
	for _, c := range []struct {
		name, in string
		o        Options
		want     string
	}{
		{"w", "", Options{}, ""},
		{"w", "#\nC#\n  a b \n\n \n\u3000\n\t\t\n\"q\n\x1a", Options{}, "[#][C#][a b][\u3000][\"q]"},
		{"w", "a\tx\nb\t\nc\tx\t\ty\t\t\nd\t\tz\ne", Options{}, "[a=x][b][c=x\t\ty][d=\tz][e]"},
		{"w", " a \t x \n \n", Options{NoTrim: true}, "[ a = x ][ ]"},
		{"w", "// x\na\n  // y\nb // z", Options{Comments: []string{"//"}}, "[a][b // z]"},
		{"w", "\xff\n\nh\na", Options{SkipLines: 1, Header: true}, "[a]"},
		{"w", "  12 a\n   7 b", Options{Delimiter: " ", WordColumn: "2", WeightColumn: "1"}, "[a#12][b#7]"},
		{"w", "a→x→y", Options{Delimiter: "→"}, "[a=x→y]"},
		{"w", "a\t-9223372036854775808\nb\nc\t+010", Options{WeightColumn: "2"}, "[a#-9223372036854775808][b][c#10]"},
		{"w", "a\tx\nb", Options{ValueColumn: "1"}, "[a=a][b=b]"},
		{"w", "\xff\x00\r\n\xef\xbb\xbf", encoded("binary"), "[\xff\x00][\ufeff]"},
		{"w", "\xd6\xd0\tx", encoded("gbk"), "[中=x]"},

		{"w.csv", "a,\"x, y\"\n\"b\"\"\",5\" disk\n \"c\" , \"1\r\n\r\n2\"", Options{}, "[a=x, y][b\"=5\" disk][c=1\n\n2]"},
		{"w.csv", "a,\"x, y\",z,,\n,,\nb,,z", Options{}, `[a="x, y",z][b=,z]`},
		{"w.csv", "a,\"1\r2\"\n", Options{}, "[a=1\r2]"},
		{"w.csv", "a,\"1\r2\"\r", Options{}, "[a=1\n2]"},
		{"w.csv", "a,\"1\n# 2\"\n#b,\"\n", Options{Comments: []string{"#"}}, "[a=1\n# 2]"},
		{"W.CSV.GZ", "a;1,5\nb;2", Options{}, "[a=1,5][b=2]"},
		{"w.csv", "a,x;y\nb,z;w", Options{}, "[a=x;y][b=z;w]"},
		{"w.csv", "a;x;y", Options{}, "[a=x,y]"},
		{"w.csv", "a;x;y", Options{Delimiter: ";"}, "[a=x;y]"},
		{"w.csv", "sep=:\na:x,y", Options{}, "[a=x,y]"},
		{"w.csv", "sep=;\nA title\nn;Term\n3;a", Options{SkipLines: 2, WordColumn: "term", WeightColumn: "n"}, "[a#3]"},
		{"w.csv", "A,a,b\n1,2,3", Options{WordColumn: "a", ValueColumn: "none"}, "[2]"},
		{"w.csv", "x,a,y", Options{WordColumn: "2"}, "[a=x,y]"},
		{"w.csv", "a,x", Options{Format: Lines}, "[a,x]"},

		{"w", "C# 3 nz\n# 4\nNew York 23135851162\n42\n7 8\nRoute 66  -1\tNN\n凱特琳 nz\ngo v\nLos Angeles", Options{Format: Fields},
			"[C#=nz#3][##4][New York#23135851162][42][7#8][Route 66=NN#-1][凱特琳=nz][go=v][Los Angeles]"},
		{"w", "word count\na 1", Options{Format: Fields, Header: true}, "[a#1]"},
		{"w.dic", "5\n\tAll rights kept\n1/n\na\\/b/XY\nc d\tpo:noun\ne st:f\n/\n7", Options{}, "[1][a/b][c d][e][/][7]"},
		{"w.dic", "mine\nyours", Options{}, "[mine][yours]"},
		{"w", "# c\n127.0.0.1 LocalHost a\nfe80::1%lo0 localhost\n0.0.0.0 0.0.0.0\n0 b\tc#d\ne.org", Options{Format: Hosts}, "[a][b][c][e.org]"},

		{"w", "apple\nfig\n\xff\xfek\x00i\x00w\x00i\x00\r\x00\n\x00", Options{}, "[apple][fig][kiwi]"},
		{"w", "apple\npear\n\xfe\xff\x00k\x00i\x00\n", Options{}, "[apple][pear][ki]"},
		{"w", "\xff\xfe\x38\x0a\x3e\x0a", Options{}, "[ਸਾ]"},
		{"w", "#a\n//b\nc", Options{Comments: []string{"#", "//"}}, "[c]"},
		{"w.csv", "sep=;\nword;n\na;3\n\ufeffsep=;\nword;n\nb;4", Options{Header: true}, "[a=3][b=4]"},
		{"w.csv", "\"New York, NY\",1\nBoston,2\nParis,3", Options{}, "[New York, NY=1][Boston=2][Paris=3]"},
		{"w.csv", "word,n\n\"Smith, J\",1\nb,2\nSmith,3", Options{Header: true}, "[Smith, J=1][b=2][Smith=3]"},

		{"w", "Smith, J\nDoe", Options{Filter: true, Format: CSV}, "[Smith, J][Doe]"},
		{"w", "a 1\nb 2", Options{Filter: true, Format: Fields}, "[a 1][a#1][b 2][b#2]"},
		{"w", "a\nb", Options{Filter: true, Format: CSV, Header: true, SkipLines: 1, WordColumn: "term"}, "[a][b]"},
		{"w.csv", "id,term\n1,a", Options{Filter: true, Format: Fields, WordColumn: "term", ValueColumn: "3"}, "[a]"},
		{"w", "ice cream\na 3 n", Options{Filter: true, Format: Fields}, "[ice cream][a=n#3]"},
	} {
		if got, messages := read(c.name, c.in, c.o); got != c.want || messages != "" {
			t.Errorf("%q: got %q, want %q\n%s", c.in, got, c.want, messages)
		}
	}
}

func TestMessages(t *testing.T) {
	late := strings.Repeat("word\n", 20000)
	for _, c := range []struct {
		name, in   string
		o          Options
		start, end string // what the message starts with, and then holds
	}{
		{"w", late + "\xd6\xd0\xce\xc4\n", Options{}, "error: w: line 20001:", "--encoding gbk"},
		{"w", "\xff\xfek\x00\n\x00apple\nfig\n", Options{}, "warning: w: line 2:", "appended"},
		{"w", "Route 66\nplan b\nNew York", Options{Filter: true, Format: Fields}, "warning: w: line 1:", `all of "Route 66"`},
		{"w.csv", "Smith, John;teacher\nDoe, Jane;doctor", Options{}, "warning: w.csv: line 1:", "--delimiter"},
		{"w.csv", ",word,n\n0,a,5\n1,b,6", Options{Header: true}, "warning: w.csv: line 1:", "--word-column"},
		{"w.dic", "hello\nTCP/IP", Options{}, "warning: w.dic: line 2:", "--format lines"},
		{"w.dic", "1\na\n1200\nb", Options{}, "warning: w.dic: line 3:", "count line"},
		{"w", "kiwi\nlime", Options{Header: true, OneOfMany: true}, "warning: w: line 1:", "dropped as a header"},
		{"w", "    500 the\n     30 of", Options{}, "warning: w: line 1:", "--weight-column 1"},
		{"w", "1 the 500\n2 of 30", Options{Format: Fields}, "warning: w: line 1:", "come before the words"},
		{"w", "北京\tns\t3", Options{Format: Fields}, "warning: w: line 1:", "column flags"},
		{"w", "北京\u30003", Options{Format: Fields}, "warning: w: line 1:", "column flags"},
		{"w", "caf\xe9\n", Options{}, "error: w: line 1:", "--encoding windows-1252"},
		{"w", "a\n\x82\xb1\x82\xc6\x82\xce\n", encoded("euc-jp"), "error: w: line 2:", "--encoding shift_jis"},
		{"w", "\xff\xfea\x00\n\x00b", Options{}, "error: w: line 2:", "not valid UTF-16LE"},
		{"w", "a\nb\x00c\n", Options{}, "error: w: line 2:", "NUL"},
		{"w", "a\n" + strings.Repeat("b", 65536), Options{}, "error: w: line 2:", "65,535"},
		{"w", "a\n\tx", Options{}, "error: w: line 2:", "--word-column"},
		{"w", "a\tb\nc", Options{WordColumn: "2"}, "error: w: line 2:", "no column 2"},
		{"w", "a\tb", Options{WeightColumn: "3"}, "error: w:", "--weight-column"},
		{"w", "a\t9223372036854775808", Options{WeightColumn: "2"}, "error: w: line 1:", "64 bits"},
		{"w", "a 1\nb 1.5 n", Options{Format: Fields}, "error: w: line 2:", `"1.5"`},
		{"w", "a 1", Options{Format: Fields, WordColumn: "2"}, "error: w:", "no columns"},
		{"w", "0.0.0.0 a\nb c", Options{Format: Hosts}, "error: w: line 2:", "not an IP address"},
		{"w", "||a.org^", Options{Format: Hosts}, "error: w: line 1:", "no host name"},
		{"w.csv", "a\n\"b\nc", Options{SkipBadLines: true}, "error: w.csv: line 2:", "never closes"},
		{"w.csv", "\"a\nb\n\"c\"", Options{SkipBadLines: true}, "error: w.csv: line 1:", "line 3"},
		{"w.csv", "\"a\"b", Options{}, "error: w.csv: line 1:", "closing quote"},
		{"w.csv", "x,y\n", Options{WordColumn: "term"}, "error: w.csv: line 1:", `"x", "y"`},
		{"w.csv", "PK\x03\x04\x00xl/workbook.xml", Options{}, "error: w.csv is an Excel spreadsheet", "CSV"},
		{"w", "\xfd7zXZ\x00", Options{}, "error: w is an xz archive", "unpack"},
		{"w", "\x01\x02\x00\x00\x00\x90\x03\nab\n", Options{SkipBadLines: true}, "error: w is a binary file", "--encoding binary"},

		{"w", "甲 3 n\n乙 4 v", Options{}, "warning: w: line 1:", "--format fields"},
		{"w", "# ads\n0.0.0.0 a.org", Options{}, "warning: w: line 1:", "--format hosts"},
		{"w", "2\na/S\nb", Options{}, "warning: w: line 1:", "--format hunspell"},
		{"w", "a,x\nb,y", Options{}, "warning: w: line 1:", "--format csv"},
		{"w.tsv", "a\tx\nb\t\"y\"\"\"", Options{}, "warning: w.tsv: line 1:", "--format csv"},
		{"w", "word\tvalue\na\tx", Options{}, "warning: w: line 1:", "--header"},
		{"w", "Keyword\na", Options{}, "warning: w: line 1:", "--header"},
		{"w.csv", "Stadt,Einwohner\na,1\nb,2", Options{}, "warning: w.csv: line 1:", "--header"},
		{"w", "word count\na 1", Options{Format: Fields}, "warning: w: line 1:", "--header"},
		{"w.csv", "Report,2024\n\nword,value\na,x", Options{}, "warning: w.csv: line 1:", "--skip-lines 2 --header"},
		{"w", "My list\t\n\na\tx\nb\ty\nc", Options{}, "warning: w: line 1:", "--skip-lines 2"},
		{"w.csv", "a;1,5\nb;2,5", Options{}, "warning: w.csv: line 1:", "--delimiter"},
		{"w.csv", "a;x\nb\nc", Options{}, "warning: w.csv: line 1:", "--delimiter"},
		{"w", "# My list\na", Options{}, "warning: w: line 1:", "--comment"},
		{"w", "<!DOCTYPE html>\n", Options{}, "warning: w: line 1:", "HTML"},
		{"w", "café", encoded("latin1"), "warning: w: line 1:", "--encoding utf-8"},
		{"w", "\x1b$BF|\x1b(B", Options{}, "warning: w: line 1:", "iso-2022-jp"},
		{"w", "caf\ufffd", Options{}, "warning: w: line 1:", "U+FFFD"},
		{"w", late + "a\u00a0", Options{}, "warning: w: line 20001:", "no-break"},
		{"w", "a\nb\ufeffc", Options{}, "warning: w: line 2:", "byte-order mark"},
		{"w", "a 1\nice cream", Options{Format: Fields}, "warning: w: line 2:", "no number"},
		{"w", "12 ab\n7 cd", Options{Format: Fields}, "warning: w: line 1:", "--weight-column 1"},
		{"w", "10.0.0.1", Options{Format: Hosts}, "warning: w: line 1:", "--format lines"},
	} {
		if _, got := read(c.name, c.in, c.o); !strings.HasPrefix(got, c.start) || !strings.Contains(got, c.end) {
			t.Errorf("%.40q: got %q, want %q ... %q", c.in, got, c.start, c.end)
		}
	}
}

func TestOrdinaryListsRaiseNoAlarm(t *testing.T) {
	for _, in := range []string{
		"word\nwords\n", "name\nvalue\n", "1\n2\n3\n", "1,000\n2,000\n", "Smith, John\nDoe, Jane\n", "#tag\n#other\n",
		"ice cream\nhot dog\tfood\npie\tfood\n", "Windows 10\nLinux\nmacOS\n", "a\t1\nb\t2\n", "10.0.0.1\tprinter\n10.0.0.2\trouter\n",
		"a/b\nc/d\n", "[\n]\n{\n", "key\tllave\ndog\tperro\n", "à\nvoilà\n", "BZh\nGIF8\n",
	} {
		if _, messages := read("w.txt", in, Options{}); messages != "" {
			t.Errorf("%q: %s", in, messages)
		}
	}
}

func TestSkipBadLines(t *testing.T) {
	in := "a,1\nb,x\n\"c\xff\nc\",2\n,3\n\"d\"d\n" + strings.Repeat("e", 65536) + ",4\nf,5\n"
	got, messages := read("w.csv", in, Options{WeightColumn: "2", SkipBadLines: true})
	if got != "[a#1][f#5]" || !strings.Contains(messages, "skipped 5 bad lines; the first was line 2") {
		t.Errorf("got %q\n%s", got, messages)
	}
}

// repeated is an endless stream of one text.
type repeated string

func (r repeated) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(r), len(p)/len(r)+1)), nil
}

func TestEndlessRowsAreRefused(t *testing.T) {
	for _, c := range []struct{ name, start, rest string }{
		{"w", "", "\x00"}, {"w", "a\n", "b"}, {"w.csv", "a,\"", "a line inside the quotes\n"},
	} {
		r := io.MultiReader(strings.NewReader(c.start), repeated(c.rest))
		err := parseFrom(r, c.name, Options{SkipBadLines: true}, func(builder.Entry) error { return nil })
		if err == nil || !strings.Contains(err.Error(), "16 MiB") {
			t.Errorf("%q then %q: got %v", c.start, c.rest, err)
		}
	}
}

func parsePlain(list string) {
	must(0, parseFrom(strings.NewReader(list), "w", Options{}, func(builder.Entry) error { return nil }))
}

func TestPlainRowsDoNotAllocate(t *testing.T) {
	list := strings.Repeat("słowo\nword\tvalue\n", 50000)
	if n := testing.AllocsPerRun(1, func() { parsePlain(list) }); n > 1000 {
		t.Errorf("%v allocations for 100,000 rows", n)
	}
}

func BenchmarkLines(b *testing.B) {
	const rows = 1 << 20
	var list strings.Builder
	for i := range rows {
		fmt.Fprintf(&list, "%.*sł%x\n", i*i>>3%11, "niesfermentowani", i)
	}
	for b.Loop() {
		parsePlain(list.String())
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/rows, "ns/row")
}

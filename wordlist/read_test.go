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
	_, err = parse(name, text, o, nil, add)
	return err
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
		{"w.csv", "a;x;y\nb;z", Options{}, "[a=x,y][b=z]"},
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

		{"w", "北京\u3000\n\u3000上海 \u3000\tx\u3000\n山田\u3000太郎", Options{}, "[北京][上海=x][山田\u3000太郎]"},
		{"w", "北京\u3000\n", Options{NoTrim: true}, "[北京\u3000]"},
		{"w", "云计算\u30005\u3000n\n北京\u3000\n山田\u3000太郎 3\n\u3000 7\n\u3000上海", Options{Format: Fields}, "[云计算=n#5][北京][山田\u3000太郎#3][\u3000#7][上海]"},
		{"w", "a\t120.0\nb\t1.20E+02\nc\t-0.0\nd\t9.223372036854775807e18\ne\t500e-2", Options{WeightColumn: "2"}, "[a#120][b#120][c#0][d#9223372036854775807][e#5]"},
		{"w", "a 120.0 n\nb 2e3", Options{Format: Fields}, "[a=n#120][b#2000]"},
		{"w", "  2 ice  cream \n  9 \n  1 pie", Options{Delimiter: " ", WeightColumn: "1", WordColumn: "2-"}, "[ice  cream#2][pie#1]"},
		{"w.csv", "a,\"b,c\",,d\ne", Options{Split: true, RowNumbers: true}, "[a=0][b,c=1][d=2][e=3]"},
		{"w", "a\t1\nb\t2\nsum\tx\n\n\t\n#", Options{Footer: true, WeightColumn: "2", Comments: []string{"#"}}, "[a#1][b#2]"},
		{"w", "[a]\n[]\nb", Options{Strip: "[]"}, "[a][[]][b]"},
		{"w.csv", "a,\"two\nlines\",x\nb,\"one, two\nthree, four\nfive\",y", Options{ValueColumn: "3"}, "[a=x][b=y]"},
		{"w.dic", "# a remark\n4\n/ Licence\n/\n#old/S\n\"A/S\"\n\"c/o\"/12\nC#/M\nb # why", Options{}, "[A/S][c/o][C#][b]"},

		{"w", "\n[PAD]\n\n##s\t-1.5\n \nthe", Options{RowNumbers: true}, "[[PAD]=1][##s=3=-1.5][the=5]"},
		{"w.csv", "title\n\nword,v\na,\"1\n2\"\n#c\nb,", Options{RowNumbers: true, SkipLines: 1, Header: true, Comments: []string{"#"}}, "[a=0=1\n2][b=1]"},
		{"w.dic", "2\na\nb", Options{RowNumbers: true}, "[a=0][b=1]"},
		{"w", "word count\na 1", Options{Format: Fields, Header: true, RowNumbers: true}, "[a=0#1]"},

		{"w", "ice cream\npie", Options{Filter: true, Delimiter: " ", WeightColumn: "1", WordColumn: "2-", Footer: true}, "[ice cream][pie]"},
		{"w", "a\nb", Options{Filter: true, Format: JSON, WordColumn: "term"}, "[a][b]"},
		{"w.json", `["a","b"]`, Options{Filter: true, Format: CSV, Header: true, SkipLines: 1, WordColumn: "term", WeightColumn: "n"}, "[a][b]"},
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

// repeated is an endless stream of one text.
type repeated string

func (r repeated) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(r), len(p)/len(r)+1)), nil
}

func TestEndlessRowsAreRefused(t *testing.T) {
	for _, c := range []struct{ name, start, rest string }{
		{"w", "", "\x00"}, {"w", "a\n", "b"}, {"w.csv", "a,\"", "a line inside the quotes\n"}, {"w.json", `["`, "b"},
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

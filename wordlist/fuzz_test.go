package wordlist

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/wordlist/internal/entries"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// FuzzParse checks that no input and no options make a parser panic, or hand the
// builder what it would refuse without naming the line.
func FuzzParse(f *testing.F) {
	formats := []Format{Lines, CSV, Fields, Hunspell, Hosts, JSON}
	for _, seed := range []string{"sep=;\nword;n\n\"a\r\"\"\";1\n", "\xff\xfea\x00\t\x001\x00", "# c\nA title\n\nword\tn\na\t-1"} {
		for bits := range 40 {
			f.Add(seed, uint8(bits), uint16(bits*1637))
		}
	}
	for _, seed := range []string{"---\na: b\n...\n// c d\n'a',\n'b',\n", " 2 a b\n 1 c\nTotal: 3", "a,b,c,d", "北 ns 2\n京\u3000n\u30003", `[{"word":"a","n":[1]},["b"]]`} {
		for i := range formats {
			f.Add(seed, uint8(132+i), uint16(0)) // with hardly any options
		}
	}
	for i, format := range formats {
		f.Add(samples[format], uint8(i), uint16(0))
	}
	f.Fuzz(func(t *testing.T, in string, formatIndex uint8, bits uint16) {
		pick := func(choices ...string) string {
			choice := choices[int(bits)%len(choices)]
			bits /= uint16(len(choices))
			return choice
		}
		flag := func() bool { return pick("", "on") != "" }
		o := encoded(pick("", "binary", "shift_jis"))
		o.Format = formats[int(formatIndex)%len(formats)]
		o.Header, o.NoTrim, o.SkipBadLines, o.Filter = flag(), flag(), flag(), flag()
		o.Comments, o.SkipLines = []string{pick("", "#")}, len(pick("", "1"))
		o.WordColumn, o.ValueColumn, o.WeightColumn = pick("", "2", "word"), pick("", "1", "none"), pick("", "2", "n")
		o.Delimiter = pick("", " ", "→")
		o.Footer, o.RowNumbers = formatIndex&0x40 != 0, formatIndex&0x20 != 0
		if formatIndex&0x80 != 0 {
			o = Options{Format: o.Format, SkipBadLines: o.SkipBadLines} // which leaves the most shapes to find
		}
		o.Warn = func(message string) {
			if !strings.HasPrefix(message, "list") || strings.Contains(message, "%!") && !strings.Contains(in, "%") {
				t.Errorf("warning %q", message)
			}
		}
		_ = parseFrom(strings.NewReader(in), "list", o, func(e builder.Entry) error { // most inputs are refused
			text := e.Word + "\n" + strings.Join(e.Values, "\n")
			if e.Word == "" || len(e.Word) > format.MaxWordLen || o.Encoding != "binary" && !utf8.ValidString(text) {
				t.Errorf("entry %+v", e)
			}
			return nil
		})
	})
}

// FuzzCSV reads back what encoding/csv wrote.
func FuzzCSV(f *testing.F) {
	f.Add("a", "b")
	f.Add(` "a", `, "1\n\n2;\"")
	f.Fuzz(func(t *testing.T, word, value string) {
		if all := word + "," + value; word == "" || len(word) > format.MaxWordLen || !utf8.ValidString(all) || strings.ContainsAny(all, "\x00\r\ufeff") {
			t.Skip()
		}
		var list strings.Builder
		must(0, csv.NewWriter(&list).WriteAll([][]string{{"word", "value"}, {word, value}}))
		var got []string
		err := parseFrom(strings.NewReader(list.String()), "w.csv", Options{Delimiter: ",", Header: true, NoTrim: true}, func(e builder.Entry) error {
			got = append(got, e.Word, strings.Join(e.Values, ""))
			return nil
		})
		if err != nil || !slices.Equal(got, []string{word, value}) {
			t.Errorf("%q: got %q, %v", list.String(), got, err)
		}
	})
}

// FuzzRules checks that the readers of rules, and the advice on them, give only sound rules.
func FuzzRules(f *testing.F) {
	all := []Options{
		{}, names, networks, {Format: Adblock}, {Format: Dnsmasq}, {Format: RPZ}, {Format: Unbound}, {Format: Clash}, {Format: RIR},
		{Format: Clash, Keys: builder.Addresses}, {Extract: true, Keys: builder.Addresses}, {Format: CSV, Keys: builder.Addresses, MaskColumn: "2"},
		{Format: JSON, Keys: builder.Addresses}, {Pattern: `"(.*)"`, Keys: builder.Domains}, encoded("binary"),
	}
	for _, seed := range []string{
		"||a.test^$badfilter\n@@|b.test^| ! c\n", "address=/a.test/\nserver=/b.a.test/#\n", "@ SOA a. b. (\n1 )\n*.a.test 1 IN CNAME .\n A \"::\"\n",
		"server:\nlocal-zone: \"a.test\" deny\n", "rules:\n- DOMAIN,a.test,DIRECT\n- IP-CIDR,10.0.0.0/8\n- '+.b.test'\n", "x|ZZ|ipv4|10.0.0.0|9|1|a\n",
		"{\"a\":[\"10.0.0.0\\/8\", \"::1-::2\"]} /* 10.0.0.0 0.0.0.255\n", "10.0.0.0,255.0.0.0\nadd x 10.0.0.1;\n", "proxy-groups:\n- {name: g, proxies: [REJECT]}\nrule-providers:\n p:\n  payload: [a.test]\nrules: ['RULE-SET,p,g']\n", "10.0.0.1 to 10.0.0.2\n::1,::2\n",
		"<a>b->c</a>\n<a>d->e</a>\n",
	} {
		for i := range all {
			f.Add(seed, uint8(i))
		}
	}
	f.Fuzz(func(t *testing.T, in string, choice uint8) {
		o := all[int(choice)%len(all)]
		o.Warn, o.SkipBadLines = func(string) {}, true
		checker := &entries.Writer{Log: &report.Log{}, Options: entries.Options{Keys: o.Format.KeysFor(o.Keys)}}
		_ = parseFrom(strings.NewReader(in), "list", o, func(e builder.Entry) error { // most inputs are refused
			if _, err := checker.CheckRule(e.Word); err != nil && checker.Keys != builder.Words {
				t.Error(err)
			}
			return nil
		})
	})
}

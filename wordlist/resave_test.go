package wordlist

import (
	"bytes"
	"encoding/csv"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// samples hold a list in each format. STEM stands for a word in some script.
var samples = map[Format]string{
	Lines:    "STEM\tfruit\nice cream\nC#\tx\ty\n",
	CSV:      "STEM,fruit\n\"a,b\",\"two\nlines\"\nC#,x,y\n",
	Fields:   "STEM 3 n\nNew York 23135851162\nC#\n",
	Hunspell: "3\nSTEM/SM\nand\\/or\nran po:verb\n",
	Hosts:    "127.0.0.1 localhost\n0.0.0.0 STEM.example b.example # ads\n",
	JSON:     "{\n\"STEM\": \"fruit\",\n\"ice cream\": null\n}\n",
}

func in(e encoding.Encoding) func(string) string {
	return func(s string) string { return must(e.NewEncoder().String(s)) }
}

// outsideQuotes replaces the line ends that end a row.
func outsideQuotes(end string) func(string) string {
	return strings.NewReplacer("two\n", "two\n", "\n", end).Replace
}

func TestSavedAgain(t *testing.T) {
	kinds := map[string]func(string) string{
		"UTF-8 with a mark":    in(unicode.UTF8BOM),
		"UTF-16LE with a mark": in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE with a mark": in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE":             in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE":             in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32LE with a mark": in(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE with a mark": in(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"joined files":         outsideQuotes("\n\ufeff"),
		"CRLF":                 strings.NewReplacer("\n", "\r\n").Replace,
		"CR":                   strings.NewReplacer("\n", "\r").Replace,
		"doubled CR":           outsideQuotes("\r\r\n"),
		"mixed line ends":      func(s string) string { return strings.Replace(s, "\n", "\r", 1) },
		"no final newline":     func(s string) string { return strings.TrimSuffix(s, "\n") },
		"blank rows":           func(s string) string { return "\n \n" + outsideQuotes("\n\n \t\n")(s) },
		"padding":              func(s string) string { return " " + outsideQuotes("  \n  ")(s) },
		"trailing tabs":        outsideQuotes("\t\t\n"),
		"DOS end of file":      func(s string) string { return s + "\x1a" },
		"gzip": func(s string) string {
			var b bytes.Buffer
			w := gzip.NewWriter(&b)
			must(w.Write([]byte(s)))
			must(0, w.Close())
			return b.String()
		},
		"zstd": func(s string) string { return string(must(zstd.NewWriter(nil)).EncodeAll([]byte(s), nil)) },
	}
	for format, sample := range samples {
		clean := strings.Replace(sample, "STEM", "café東京😀", 1)
		for kind, save := range kinds {
			checkSame(t, kind, clean, save(clean), Options{Format: format})
		}
	}
}

func checkSame(t *testing.T, kind, clean, saved string, o Options) {
	t.Helper()
	want, _ := read("w", clean, Options{Format: o.Format})
	if got, messages := read("w", saved, o); got != want || want == "" || messages != "" {
		t.Errorf("%s, %s: got %q, want %q\n%s", o.Format, kind, got, want, messages)
	}
}

func TestLegacyEncodings(t *testing.T) {
	for name, word := range map[string]string{
		"gbk": "长距离", "big5": "許功蓋", "euc-jp": "ことば", "shift_jis": "ソフト表", "euc-kr": "한국어",
		"windows-1252": "café", "windows-1251": "язык", "windows-1250": "gałąź",
	} {
		for format, sample := range samples {
			clean := strings.Replace(sample, "STEM", word, 1)
			saved, o := in(must(htmlindex.Get(name)))(clean), encoded(name)
			o.Format = format
			checkSame(t, name, clean, saved, o)
			if _, got := read("w", saved, Options{Format: format}); !strings.HasPrefix(got, "error") || !strings.Contains(got, name) {
				t.Errorf("%s in %s without the flag: got %q", format, name, got)
			}
		}
	}
}

func TestSeparators(t *testing.T) {
	reader := csv.NewReader(strings.NewReader(samples[CSV]))
	reader.FieldsPerRecord = -1
	rows := must(reader.ReadAll())
	for _, d := range strings.Split(csvDelimiters, "") {
		for kind, style := range map[string]struct{ first, open, between, end string }{
			"quoted":      {"", `"`, `"` + d + `"`, `"`},
			"sep= line":   {"sep=" + d + "\n", `"`, `"` + d + `"`, `"`},
			"padded":      {"", ` "`, `" ` + d + ` "`, `" `},
			"empty cells": {"", `"`, `"` + d + `"`, `"` + d + d + "\n" + d + d},
		} {
			saved := style.first
			for _, row := range rows {
				saved += style.open + strings.Join(row, style.between) + style.end + "\n"
			}
			checkSame(t, kind+" "+d, samples[CSV], saved, Options{Format: CSV})
		}
	}
	checkSame(t, "tabs", samples[Hosts], strings.ReplaceAll(samples[Hosts], " ", "\t"), Options{Format: Hosts})
	checkSame(t, "tabs", "a 3 n\nb 4", "a\t3\tn\nb \t 4", Options{Format: Fields})
}

package textio

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var wide = map[string]encoding.Encoding{
	"utf-16le": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"utf-16be": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"utf-32le": utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
	"utf-32be": utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func encode(name, text string) string {
	e := wide[name]
	if e == nil {
		e = registered(name)
	}
	return must(e.NewEncoder().String(text))
}

func gzipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return b.String()
}

func zstded(text string) string {
	return string(must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))).EncodeAll([]byte(text), nil))
}

func convert(r io.Reader, o Options) (string, *Reader, error) {
	text, err := NewReader(r, o)
	if err != nil {
		return "", nil, err
	}
	defer text.Close()
	out, err := io.ReadAll(text)
	return string(out), text, err
}

func TestText(t *testing.T) {
	for _, c := range []struct {
		name, in, encoding, want string
		untouched                bool
	}{
		{"empty", "", "", "", true},
		{"UTF-8 keeps its mark and stray bytes", mark + "a\xffb", "", mark + "a\xffb", true},
		{"half a magic number", "\x1f\x8b", "", "\x1f\x8b", true},
		{"UTF-16 needs a mark", "a\x00b\x00", "", "a\x00b\x00", true},
		{"UTF-16", encode("utf-16be", mark+"a😀\ufffd"), "", "a😀\ufffd", false},
		{"UTF-32", encode("utf-32le", mark+"a😀"), "", "a😀", false},
		{"a lone surrogate", "\xff\xfe\x00\xd8a\x00", "", "\ufffda", false},
		{"a mark overrides", mark + "é", "gbk", mark + "é", true},
		{"binary", "\xff\xfea\x00", "binary", "\xff\xfea\x00", true},
		{"legacy", encode("gbk", "中文"), "gbk", "中文", false},
		{"gzip members", gzipped("ab") + gzipped("") + gzipped("c"), "", "abc", false},
		{"zstd frames", zstded("ab") + zstded("c"), "", "abc", false},
		{"padded gzip", gzipped("ab") + "\x00" + gzipped("c") + strings.Repeat("\x00", 513), "", "abc", false},
		{"gbk is GB18030", "\x81\x39\xee\x39\x80", "gbk", "㐀€", false},
		{"so is gb2312", "\x81\x39\xee\x39", "gb2312", "㐀", false},
		{"packed UTF-16", gzipped(encode("utf-16le", mark+"é")), "", "é", false},
	} {
		got, r, err := convert(iotest.OneByteReader(strings.NewReader(c.in)), Options{Encoding: must(Lookup(c.encoding))})
		if err != nil || got != c.want || r.Untouched() != c.untouched {
			t.Errorf("%s: got %q, %v; want %q, untouched %v", c.name, got, err, c.want, c.untouched)
		}
	}
}

func TestSkippableFrames(t *testing.T) {
	for i := range byte(16) {
		frame := string([]byte{0x50 + i}) + "\x2a\x4d\x18\x01\x00\x00\x00x"
		if got, _, err := convert(strings.NewReader(frame+zstded("a")+frame+zstded("b")+frame), Options{}); got != "ab" || err != nil {
			t.Errorf("%q: got %q, %v", frame, got, err)
		}
	}
}

func TestUnmarkedLists(t *testing.T) {
	for name := range wide {
		for _, list := range []string{"a\n", "word", "ab\r\ncd\r\n", "你好\n", "上海\n一\n上\n", "слово\nдом", "a\rb\r", "😀\n"} {
			if got, _, err := convert(strings.NewReader(encode(name, list)), Options{Kind: Wordlist}); got != list || err != nil {
				t.Errorf("%q in %s: got %q, %v", list, name, got, err)
			}
		}
	}
	for _, stray := range []string{"a\x00b\n", "ab\x00\ncd\nef\n", "one\x00two\x00three\x00", "\x00\x00\x00\x00"} {
		if got, _, _ := convert(strings.NewReader(stray), Options{Kind: Wordlist}); got != stray {
			t.Errorf("%q was converted to %q", stray, got)
		}
	}
}

func TestJoinedEncodings(t *testing.T) {
	names := []string{"utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"}
	for _, first := range names {
		for _, second := range names {
			in := encode(first, mark+"é\r\n") + encode(second, mark+"中\n")
			for _, r := range []io.Reader{strings.NewReader(in), iotest.OneByteReader(strings.NewReader(in))} {
				if got, err := readLines(r, Words); err != nil || !slices.Equal(got, []string{"é", "中"}) {
					t.Errorf("%s then %s: got %q, %v", first, second, got, err)
				}
			}
		}
	}
}

func TestBadBytesSpoilOnlyTheirLine(t *testing.T) {
	for name, bad := range map[string]string{
		"utf-8": "\xc3", "gbk": "\xd6", "gb18030": "\x81", "big5": "\xa4", "euc-jp": "\xa4", "shift_jis": "\x82",
		"euc-kr": "\xb0", "windows-1253": "\xaa", "utf-16le": "\x00\xd8", "utf-32be": "\x00\x11\x00\x00",
	} {
		in := encode(name, "a\n") + bad + encode(name, "\nb\n")
		lines := NewLines(must(NewReader(strings.NewReader(in), Options{Kind: Wordlist, Encoding: must(Lookup(name))})))
		var sound []bool
		for _, ok := lines.Next(); ok; _, ok = lines.Next() {
			sound = append(sound, lines.Sound())
		}
		if !slices.Equal(sound, []bool{true, false, true}) {
			t.Errorf("%s: sound lines are %v", name, sound)
		}
	}
}

func TestDamagedCompression(t *testing.T) {
	for _, whole := range []string{gzipped("some words\n"), zstded("some words\n")} {
		for size := len(zstdMagic); size < len(whole); size++ {
			if got, _, err := convert(strings.NewReader(whole[:size]), Options{}); err == nil {
				t.Errorf("%q was read as %q", whole[:size], got)
			}
		}
	}
	_, _, err := convert(strings.NewReader(zstded(strings.Repeat("a", 1<<20))), Options{MaxWindow: 64 << 10})
	if !errors.Is(err, ErrWindow) {
		t.Errorf("a large window: got %v", err)
	}
}

func TestCutAtEveryOffset(t *testing.T) {
	var named bytes.Buffer
	w := gzip.NewWriter(&named)
	w.Name, w.Comment, w.Extra = "name", "comment", []byte("extra")
	must(0, w.Close())
	const skippable = "\x50\x2a\x4d\x18\x03\x00\x00\x00xyz"
	for name, parts := range map[string][]string{
		"plain":  strings.Split("one\ntwo\n", ""),
		"UTF-16": strings.Split(encode("utf-16le", mark+"one\ntwo\n"), ""),
		"gzip":   {gzipped("one\n"), named.String(), gzipped("two\n")},
		"zstd":   {zstded("one\n"), skippable, zstded("ab\n"), zstded(strings.Repeat("two\n", 99)), skippable},
	} {
		whole, ends := "", map[int]bool{}
		for _, part := range parts {
			whole += part
			ends[len(whole)] = true
		}
		for size := range len(whole) + 1 {
			for _, kind := range []Kind{Text, Words, Wordlist} {
				// This is how package http tells that a body is shorter than was announced.
				download := io.MultiReader(strings.NewReader(whole[:size]), iotest.ErrReader(io.ErrUnexpectedEOF))
				if got, _, err := convert(download, Options{Kind: kind}); err == nil {
					t.Errorf("%s: a download cut at %d was read as %q", name, size, got)
				}
			}
			// A file that ends with a frame is sound, and one with half a magic number is text.
			sound := ends[size] || size < len(gzipMagic) || name == "zstd" && size < len(zstdMagic)
			if _, _, err := convert(iotest.OneByteReader(strings.NewReader(whole[:size])), Options{}); sound != (err == nil) {
				t.Errorf("%s: a file cut at %d: got %v", name, size, err)
			}
		}
	}
}

// livePipe fails the test if it is read when nothing is left.
type livePipe struct {
	t    *testing.T
	data string
}

func (p *livePipe) Read(b []byte) (int, error) {
	if p.data == "" {
		p.t.Fatal("waited for more input")
	}
	n := copy(b, p.data)
	p.data = p.data[n:]
	return n, nil
}

func TestLivePipe(t *testing.T) {
	for _, in := range []string{"a\n", "a\r", encode("utf-16le", mark+"a\n"), gzipped("a\n"), zstded("a\n")} {
		for _, kind := range []Kind{Text, Words} {
			if line, _ := NewLines(must(NewReader(&livePipe{t, in}, Options{Kind: kind}))).Next(); line != "a" {
				t.Errorf("%q: got %q", in, line)
			}
		}
	}
}

func TestLookup(t *testing.T) {
	for name, want := range map[string]string{
		"UTF8": "é", "utf-8-sig": "é", "latin-1": "Ã©", "ISO8859-1": "Ã©", "cp1252": "Ã©", "microsoft-cp1251": "Г©",
		"cp936": "茅", "GB2312": "茅", "euc_jp": "辿", "cp437": "├⌐", "UTF-16BE": "쎩", "utf16": "꧃",
	} {
		if got, _, err := convert(strings.NewReader("é"), Options{Encoding: must(Lookup(name))}); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", name, got, err, want)
		}
	}
	for _, name := range []string{"klingon", "replacement", "iso-2022-kr", "utf-7"} {
		if _, err := Lookup(name); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestGuess(t *testing.T) {
	for name, text := range map[string]string{
		"windows-1252": "café\nnaïve\nüber\n", "windows-1251": "слово\nдом\nязык\n", "koi8-r": "слово\nдом\nязык\n",
		"gbk": "中文\n词典\n长距离\n", "big5": "中文\n詞典\n長距離\n", "euc-kr": "한국어\n사전\n",
		"euc-jp": "日本語\nことば\nカタカナ\n", "shift_jis": "日本語\nことば\nカタカナ\n",
		"iso-2022-jp": "日本語\n", "utf-16be": "some text\n",
	} {
		if got := Suspect([]byte(encode(name, text))); len(got) == 0 || got[0] != name {
			t.Errorf("%s: got %v", name, got)
		}
	}
	for _, sample := range []string{"", "plain", "中文"[:5], "中文词典 \xff \xfe \xfd", "\x00\x01\x02\xff\xfe\x80\x00\x00\x00"} {
		if got := Suspect([]byte(sample)); got != nil {
			t.Errorf("%q: got %v", sample, got)
		}
	}
}

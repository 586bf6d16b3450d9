package textio

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// Encoding is a character encoding. The zero value stands for UTF-8, unless the
// stream shows itself to be UTF-16 or UTF-32.
type Encoding struct {
	name   string
	legacy encoding.Encoding // nil for Unicode and binary

	unit        int // bytes in a code unit of Unicode
	bigEndian   bool
	eitherOrder bool // the name leaves the byte order open
	mark        string
}

// mark is U+FEFF, the byte-order mark.
const mark = "\ufeff"

var (
	utf8Encoding = Encoding{name: "utf-8", unit: 1, mark: mark}
	// UTF-32 comes first, since its little-endian mark starts with UTF-16's.
	unicodes = []Encoding{
		{name: "utf-32le", unit: 4, mark: "\xff\xfe\x00\x00"},
		{name: "utf-32be", unit: 4, mark: "\x00\x00\xfe\xff", bigEndian: true},
		{name: "utf-16le", unit: 2, mark: "\xff\xfe"},
		{name: "utf-16be", unit: 2, mark: "\xfe\xff", bigEndian: true},
		utf8Encoding,
	}
)

// aliases are names that iconv, Python, Windows and Hunspell use and the
// registries lack, without their punctuation.
var aliases = map[string]string{
	"utf8sig": "utf-8", "cp65001": "utf-8", "ucs2": "utf-16", "unicode": "utf-16", "ucs4": "utf-32",
	"cp932": "shift_jis", "shiftjis": "shift_jis", "eucjp": "euc-jp", "euccn": "gbk", "cp936": "gbk",
	"cp949": "euc-kr", "uhc": "euc-kr", "euckr": "euc-kr", "cp950": "big5",
	"cp874": "windows-874", "tis6202533": "windows-874", "microsoftcp1251": "windows-1251",
	"macroman": "macintosh", "koi8r": "koi8-r", "koi8u": "koi8-u", "latin9": "iso-8859-15",
}

var unpunctuate = strings.NewReplacer("-", "", "_", "", " ", "")

// Lookup returns the encoding with a WHATWG or IANA name, or raw bytes for
// "binary". The empty name gives the zero Encoding.
func Lookup(name string) (Encoding, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	bare := unpunctuate.Replace(label)
	if alias, ok := aliases[bare]; ok {
		label, bare = alias, unpunctuate.Replace(alias)
	}
	if label == "" || label == "binary" {
		return Encoding{name: label}, nil
	}
	var legacy encoding.Encoding
	for _, spelling := range []string{label, strings.ReplaceAll(label, "_", "-"), bare} {
		if legacy = registered(spelling); legacy != nil {
			break
		}
	}
	canonical, _ := htmlindex.Name(legacy) // empty for one that WHATWG lacks
	if canonical == "" {
		canonical, _ = ianaindex.IANA.Name(legacy)
	}
	for _, spelling := range []string{bare, unpunctuate.Replace(strings.ToLower(canonical))} {
		for _, e := range unicodes {
			if own := unpunctuate.Replace(e.name); spelling == own || spelling+"le" == own {
				e.eitherOrder = spelling != own
				return e, nil
			}
		}
	}
	if legacy == nil {
		return Encoding{}, fmt.Errorf("unknown encoding %q; give a WHATWG or IANA name such as gbk, shift_jis or windows-1252, or binary", name)
	}
	return Encoding{name: label, legacy: legacy}, nil
}

// registered returns nil for a name that has no decoder.
func registered(name string) encoding.Encoding {
	e, err := htmlindex.Get(name)
	if err != nil || e == encoding.Replacement {
		e, _ = ianaindex.IANA.Encoding(name)
	}
	if e == simplifiedchinese.GBK {
		return simplifiedchinese.GB18030 // which WHATWG makes the decoder of both
	}
	return e
}

// String returns the encoding's name, which is empty for the zero value.
func (e Encoding) String() string { return e.name }

// IsBinary reports whether the encoding is raw bytes, which are never converted.
func (e Encoding) IsBinary() bool { return e.name == "binary" }

// IsUTF8 reports whether the encoding is UTF-8.
func (e Encoding) IsUTF8() bool { return e.unit == 1 }

// Is reports whether name is one of the encoding's names.
func (e Encoding) Is(name string) bool {
	return name == e.name || e.legacy != nil && e.legacy == registered(name)
}

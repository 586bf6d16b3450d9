package wordlist

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/textio"
)

const (
	saveAsCSV = "save it as CSV"
	unpackIt  = "unpack it first"
	saveText  = "give a text file of words"
)

// signatures tell files that are often taken for wordlists. The first that fits
// names the file.
var signatures = []struct {
	offset       int
	magic, holds string
	kind, cure   string
}{
	{0, "PK\x03\x04", "xl/", "an Excel spreadsheet (xlsx)", saveAsCSV},
	{0, "PK\x03\x04", "opendocument.spreadsheet", "an OpenDocument spreadsheet (ods)", saveAsCSV},
	{0, "PK\x03\x04", "word/", "a Word document (docx)", "save it as plain text"},
	{0, "PK\x03\x04", "", "a zip archive, or a spreadsheet such as xlsx", "unpack it, or " + saveAsCSV},
	{0, "\xd0\xcf\x11\xe0", "", "an Excel spreadsheet (xls) or other Office document", saveAsCSV},
	{0, "%PDF-1.", "", "a PDF document", saveText},
	{0, "%PDF-2.", "", "a PDF document", saveText},
	{0, `{\rtf1`, "", "an RTF document", "save it as plain text"},
	{0, "SQLite format 3\x00", "", "an SQLite database", "export the table as CSV"},
	{0, "\xfd7zXZ\x00", "", "an xz archive", unpackIt},
	{4, "1AY&SY", "BZh", "a bzip2 archive", unpackIt},
	{0, "7z\xbc\xaf\x27\x1c", "", "a 7z archive", unpackIt},
	{0, "Rar!\x1a\x07", "", "a RAR archive", unpackIt},
	{0, "\x04\x22\x4d\x18", "", "an lz4 archive", unpackIt},
	{0, "\x1f\x8b\x08", "", "gzip inside another compression", unpackIt},
	{0, "\x28\xb5\x2f\xfd", "", "zstd inside another compression", unpackIt},
	{257, "ustar", "\x00\x00", "a tar archive", unpackIt},
	{0, "\x89PNG\r\n", "", "a PNG image", saveText},
	{0, "\xff\xd8\xff", "\x00", "a JPEG image", saveText},
	{0, "GIF8", "\x00", "a GIF image", saveText},
	{0, "\x7fELF", "", "an ELF program", saveText},
}

func (p *parser) refuseKnownBinary() error {
	sample := p.text.Sample()
	for _, s := range signatures {
		if !p.Encoding.IsBinary() && bytes.HasPrefix(sample[min(s.offset, len(sample)):], []byte(s.magic)) && bytes.Contains(sample, []byte(s.holds)) {
			return fmt.Errorf("%s is %s, not a wordlist; %s", p.name, s.kind, s.cure)
		}
	}
	return nil
}

// refuseBinary stops at a file that is no text at all, from which SkipBadLines
// would otherwise pick chance words.
func (p *parser) refuseBinary() error {
	var size, controls int
	for _, l := range p.start {
		size += len(l.text)
		for _, c := range []byte(l.text) {
			if c < ' ' && c != '\t' && c != '\x1b' {
				controls++
			}
		}
	}
	unsound := share(p.start, func(l line) bool { return !l.sound })
	if unsound > 0.3 && controls >= 4 && controls*20 > size {
		return fmt.Errorf("%s is a binary file, not a wordlist; if it is text, give its --encoding (such as utf-16le), or for raw bytes --encoding binary", p.name)
	}
	return nil
}

// unsound explains a line that did not decode, or holds a NUL.
func (p *parser) unsound(text string) error {
	switch {
	case p.SkipBadLines && p.skipped > 0:
		return badRow("") // only the first is shown, and guessing is slow
	case utf8.ValidString(text):
		return badRow("the row holds a NUL byte; give the file's --encoding (such as utf-16le, or binary for raw bytes)")
	}
	encoding, sample := p.text.Encoding(), p.text.Sample()
	if encoding.IsUTF8() && p.text.Undecoded() == 0 { // the lines are the file's own bytes
		sample = append([]byte(text), '\n')
		for _, l := range p.start {
			sample = append(append(sample, l.text...), '\n')
		}
		sample = append(sample, p.lines.Ahead()...)
	}
	var likely []string
	if encoding.PlainlyUTF8(sample) {
		likely = []string{"utf-8"}
	} else if !p.text.Marked() { // a mark overrides the flag
		for _, name := range textio.Guess(sample) {
			if name != encoding.String() {
				likely = append(likely, name)
			}
		}
	}
	cure := "give the file's --encoding (such as windows-1252, gbk or shift_jis)"
	if p.text.Marked() {
		cure = "save the file again, all in the encoding of its byte-order mark"
	} else if likely != nil {
		cure = "try --encoding " + strings.Join(likely, " or ")
	}
	return badRowf("the row is not valid %s; %s", strings.ToUpper(encoding.String()), cure)
}

// checkText warns of a list that decodes, but not to the words it seems to hold.
func (p *parser) checkText() {
	if p.Encoding.IsBinary() {
		return
	}
	for _, l := range p.startRows() {
		switch e := p.text.Encoding(); {
		case e.PlainlyUTF8(p.text.Sample()):
			p.warnf(l.number, "the file was read as %s, but looks like UTF-8; if it is, give --encoding utf-8", e)
			return
		case strings.Contains(l.text, "\x1b$B"):
			p.warnf(l.number, "the file looks like ISO-2022-JP; if it is, give --encoding iso-2022-jp")
		case strings.Contains(l.text, "\x1b["):
			p.warnf(l.number, "the row holds a terminal's colour codes, which were kept; save the list without colour")
		case strings.Contains(l.text, "\ufffd"):
			p.warnf(l.number, "the row holds U+FFFD, the trace of an earlier failed conversion; compile the original with its --encoding")
		case len(p.start) == 1 && strings.ContainsAny(l.text, "\u0085\u2028\u2029") && l.sound:
			p.warnf(l.number, "Unicode line separators do not end a row; save the list with LF or CRLF")
		}
	}
}

// checkEdges warns of padding that cannot be seen and is not trimmed.
func (p *parser) checkEdges(word string) {
	if last := word[len(word)-1]; word[0] != 0xc2 && word[0] != 0xe2 && last != 0xa0 && last != 0x8b {
		return
	}
	for _, pad := range []string{"\u00a0", "\u200b"} {
		if word != pad && (strings.HasPrefix(word, pad) || strings.HasSuffix(word, pad)) && !p.NoTrim && !p.Encoding.IsBinary() {
			p.warnf(p.number, "%s starts or ends with a no-break or zero-width space, which was kept; remove it, or confirm it with --no-trim", quote(word))
		}
	}
}

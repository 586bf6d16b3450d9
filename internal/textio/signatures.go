package textio

import (
	"bytes"
	"strings"
)

const (
	tarKind = "a tar archive"

	saveAsCSV = "save it as CSV"
	unpackIt  = "unpack it first"
	saveText  = "give a text file of words"
)

// signatures tell files that are often taken for text. The first that fits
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
	{257, "ustar", "\x00\x00", tarKind, unpackIt},
	{0, "\x89PNG\r\n", "", "a PNG image", saveText},
	{0, "\xff\xd8\xff", "\x00", "a JPEG image", saveText},
	{0, "GIF8", "\x00", "a GIF image", saveText},
	{0, "\x7fELF", "", "an ELF program", saveText},
}

// Identify names the kind of file that a sample starts, such as "an xz archive",
// and says how to get text out of it. Both are empty for any other sample.
func Identify(sample []byte) (kind, cure string) {
	for _, s := range signatures {
		if bytes.HasPrefix(sample[min(s.offset, len(sample)):], []byte(s.magic)) && bytes.Contains(sample, []byte(s.holds)) {
			return s.kind, s.cure
		}
	}
	return "", ""
}

// Packed is like Identify, for only those files that hide text by compressing it.
func Packed(sample []byte) (kind, cure string) {
	if kind, cure = Identify(sample); kind != tarKind && (cure == unpackIt || strings.Contains(cure, saveAsCSV)) {
		return kind, cure
	}
	return "", ""
}

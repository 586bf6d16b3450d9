package rows

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// Binary reports whether the list is raw bytes.
func (r *Reader) Binary() bool { return r.text.Encoding().IsBinary() }

// RefuseKnownBinary returns an error for a spreadsheet, an archive and their like.
func (r *Reader) RefuseKnownBinary() error {
	if kind, cure := textio.Identify(r.text.Sample()); kind != "" && !r.Binary() {
		return fmt.Errorf("%s is %s, not a wordlist; %s", r.log.Name, kind, cure)
	}
	return nil
}

// refuseBinary stops at a file that is no text at all, from which SkipBadLines
// would otherwise pick chance words.
func (r *Reader) refuseBinary() error {
	var size, controls, unsound int
	for _, l := range r.Start() {
		if size += len(l.Text); l.unsound {
			unsound++
		}
		for _, c := range []byte(l.Text) {
			if c < ' ' && c != '\t' && c != '\x1b' {
				controls++
			}
		}
	}
	if 10*unsound > 3*len(r.Start()) && controls >= 4 && controls*20 > size {
		return fmt.Errorf("%s is a binary file, not a wordlist; if it is text, give its --encoding (such as utf-16le), or for raw bytes --encoding binary", r.log.Name)
	}
	return nil
}

// withoutRemark cuts the remark from a line that does not decode, if the rest does. Lists
// of rules are ASCII but for their remarks, which come in any encoding.
func (r *Reader) withoutRemark(l Row) Row {
	text := l.Text
	if i := strings.IndexAny(text, r.Remarks); i >= 0 {
		text = text[:i+1]
	}
	if utf8.ValidString(text) && !strings.Contains(text, "\x00") {
		l.Text, l.unsound = text, false
	}
	return l
}

// Check returns the error for a line that did not decode, or holds a NUL.
func (r *Reader) Check(l Row) error {
	switch {
	case !l.unsound:
		return nil
	case utf8.ValidString(l.Text):
		return report.Badf("the row holds a NUL byte; give the file's --encoding (such as utf-16le, or binary for raw bytes)")
	case r.garbled != nil: // only the first is shown
	case r.text.Encoding().IsUTF8() && r.text.Undecoded() == 0 && r.lines != nil: // the lines are the file's own bytes
		for _, l := range append([]Row{l}, r.ahead...) {
			r.garbled = append(append(r.garbled, l.Text...), '\n')
		}
		r.garbled = append(r.garbled, r.lines.Ahead()...)
	default:
		r.garbled = r.text.Sample()
	}
	return report.Bad(r.explain)
}

// CheckBytes is like Check for a row that was cut from [Reader.Stream].
func (r *Reader) CheckBytes(row []byte) error {
	if r.lines != nil && !r.lines.Tally().Settled() {
		r.lines.Tally().Add(string(row))
	}
	if r.Binary() || utf8.Valid(row) {
		return nil
	}
	return r.Check(Row{Text: string(row), unsound: true})
}

// lookAhead is how many more bytes are read to learn the encoding of the other rows.
const lookAhead = 64 << 20

// explain words the error for a row that does not decode. It may read on, so no rows can
// be read after it.
func (r *Reader) explain() string {
	encoding, sample := r.text.Encoding(), r.garbled
	for size := 0; encoding.IsUTF8() && r.stream == nil && !r.lines.Tally().Settled() && size < lookAhead; {
		text, ok := r.lines.Next()
		if size += len(text) + 1; !ok {
			break
		}
	}
	if encoding.IsUTF8() && r.lines != nil && r.lines.Tally().UTF8() { // another encoding would garble those
		return "the row is not valid UTF-8, though other rows are; mend this row by typing it again"
	}
	var likely []string
	if encoding.PlainlyUTF8(sample) {
		likely = []string{"utf-8"}
	} else if !r.text.Marked() { // a mark overrides the flag
		for _, name := range textio.Guess(sample) {
			if !encoding.Is(name) {
				likely = append(likely, name)
			}
		}
	}
	cure := "give the file's --encoding (such as windows-1252, gbk or shift_jis)"
	if r.text.Marked() {
		cure = "save the file again, all in the encoding of its byte-order mark"
	} else if r.OneOfMany && likely != nil {
		cure = "--encoding covers every file, so convert this one from " + likely[0] + ", or compile it by itself first"
	} else if likely != nil {
		cure = "try --encoding " + strings.Join(likely, " or ")
	}
	return fmt.Sprintf("the row is not valid %s; %s", strings.ToUpper(encoding.String()), cure)
}

// CheckStart refuses a list that is no text. It warns of one that decodes, but not to the
// words that it seems to hold.
func (r *Reader) CheckStart() error {
	first := r.First()
	if err := cmp.Or(r.Err(), r.refuseBinary()); err != nil || r.Binary() {
		return err
	}
	for _, l := range first {
		switch e := r.text.Encoding(); {
		case e.PlainlyUTF8(r.text.Sample()):
			r.log.Warnf(l.Number, "the file was read as %s, but looks like UTF-8; if it is, give --encoding utf-8", e)
			return nil
		case l == first[0] && strings.HasPrefix(l.Text, "datdict patch "):
			r.log.Warnf(l.Number, "this is a patch, but is read as a list; to apply it, give it to --patch")
		case strings.Contains(l.Text, "\x1b$B"):
			r.log.Warnf(l.Number, "the file looks like ISO-2022-JP; if it is, give --encoding iso-2022-jp")
		case strings.Contains(l.Text, "\x1b["):
			r.log.Warnf(l.Number, "the row holds a terminal's colour codes, which were kept; save the list without colour")
		case strings.Contains(l.Text, "\ufffd"):
			r.log.Warnf(l.Number, "the row holds U+FFFD, the trace of an earlier failed conversion; compile the original with its --encoding")
		case len(r.Start()) == 1 && strings.ContainsAny(l.Text, "\u0085\u2028\u2029") && !l.unsound:
			r.log.Warnf(l.Number, "Unicode line separators do not end a row; save the list with LF or CRLF")
		}
	}
	return nil
}

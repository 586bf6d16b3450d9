package wordlist

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/textio"
)

func (p *parser) refuseKnownBinary() error {
	if kind, cure := textio.Identify(p.text.Sample()); kind != "" && !p.binary {
		return fmt.Errorf("%s is %s, not a wordlist; %s", p.name, kind, cure)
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

// withoutRemark cuts the remark from a line that does not decode, if the rest does. Lists
// of rules are ASCII but for their remarks, which come in any encoding.
func (p *parser) withoutRemark(l line) line {
	marks := map[Format]string{Hosts: "#", Adblock: "!", RPZ: ";"}[p.Format]
	if p.Extract {
		marks = "#"
	}
	text := l.text
	if i := strings.IndexAny(text, marks); i >= 0 {
		text = text[:i+1]
	}
	if utf8.ValidString(text) && !strings.Contains(text, "\x00") {
		l.text, l.sound = text, true
	}
	return l
}

// isSpreadsheetError reports whether text starts with what a spreadsheet writes in a cell
// that it cannot compute.
func isSpreadsheetError(text string) bool {
	first := text[:len(text)-len(strings.TrimLeft(text, "#/!?0ABCDEFGHIJKLMNOPQRSTUVWXYZ"))]
	return slices.Contains([]string{"#N/A", "#NAME?", "#VALUE!", "#REF!", "#NUM!", "#DIV/0!", "#NULL!"}, first)
}

// errUndecoded stands for the message that explain gives.
const errUndecoded = badRow("the row does not decode")

// unsound returns the error for a line that did not decode, or holds a NUL.
func (p *parser) unsound(text string) error {
	if utf8.ValidString(text) {
		return badRow("the row holds a NUL byte; give the file's --encoding (such as utf-16le, or binary for raw bytes)")
	}
	if p.garbled != nil { // only the first is shown
		return errUndecoded
	}
	p.garbled = p.text.Sample()
	if p.text.Encoding().IsUTF8() && p.text.Undecoded() == 0 { // the lines are the file's own bytes
		p.garbled = append([]byte(text), '\n')
		for _, l := range p.start {
			p.garbled = append(append(p.garbled, l.text...), '\n')
		}
		if p.lines != nil {
			p.garbled = append(p.garbled, p.lines.Ahead()...)
		}
	}
	return errUndecoded
}

// lookAhead is how many more bytes are read to learn the encoding of the other rows.
const lookAhead = 64 << 20

// explain words a bad row's error. It may read on, so no rows can be read after it.
func (p *parser) explain(bad badRow) string {
	if bad != errUndecoded {
		return string(bad)
	}
	encoding, sample := p.text.Encoding(), p.garbled
	for size := 0; encoding.IsUTF8() && p.lines != nil && !p.tally.Settled() && size < lookAhead; {
		text, ok := p.lines.Next()
		if size += len(text) + 1; !ok {
			break
		}
	}
	if encoding.IsUTF8() && p.tally.UTF8() { // another encoding would garble those
		return "the row is not valid UTF-8, though other rows are; mend this row by typing it again"
	}
	var likely []string
	if encoding.PlainlyUTF8(sample) {
		likely = []string{"utf-8"}
	} else if !p.text.Marked() { // a mark overrides the flag
		for _, name := range textio.Guess(sample) {
			if !encoding.Is(name) {
				likely = append(likely, name)
			}
		}
	}
	cure := "give the file's --encoding (such as windows-1252, gbk or shift_jis)"
	if p.text.Marked() {
		cure = "save the file again, all in the encoding of its byte-order mark"
	} else if p.OneOfMany && p.Encoding != "" && likely != nil {
		cure = "--encoding covers every file, so convert this one from " + likely[0] + ", or compile it by itself first"
	} else if likely != nil {
		cure = "try --encoding " + strings.Join(likely, " or ")
	}
	return fmt.Sprintf("the row is not valid %s; %s", strings.ToUpper(encoding.String()), cure)
}

// checkText warns of a list that decodes, but not to the words it seems to hold.
func (p *parser) checkText() {
	if p.binary {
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
		if word != pad && (strings.HasPrefix(word, pad) || strings.HasSuffix(word, pad)) && !p.NoTrim && !p.binary {
			p.warnf(p.number, "%s starts or ends with a no-break or zero-width space, which was kept; remove it, or confirm it with --no-trim", quote(word))
		}
	}
}

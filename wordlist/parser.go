package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/hunspell"
)

// The start of a list, by which its layout is judged, ends at the first of these.
const (
	startLines = 64
	startBytes = 64 << 10
)

type line struct {
	text   string
	number int64
	end    byte // see textio.Lines.End
	sound  bool
}

// parser reads one wordlist.
type parser struct {
	Options
	given Options // before the list's name and rows settled the format
	name  string
	text  *textio.Reader
	lines *textio.Lines
	add   func(builder.Entry) error

	start    []line // read ahead, and not yet parsed
	number   int64  // of the line that the current row starts on
	row      int64  // the current row's number, from 0
	nonRows  int64  // lines so far that start no row
	values   [1]string
	numbered []string // a row's number and its values
	sample   sample
	warned   map[string]bool
	doubted  string // a warning to give if there is no better advice

	language     *hunspell.Language // nil unless the list is a Hunspell file
	declared     string             // the delimiter of a sep= line
	delimiter    string             // that a table is split at
	headed       bool               // a table has a header
	binary       bool               // the words are raw bytes
	formatByName bool               // no flag chose the format
	mostlyBare   bool               // most rows of a fields list have no weight or tag

	policies *policies
	passed   []passed

	taken, skipped int64
	firstSkipped   badRow
	firstSkippedAt int64
	garbled        []byte // the text from the first row that did not decode
	tally          *textio.Tally
}

// parse passes each entry of a wordlist to add.
func parse(name string, text *textio.Reader, o Options, language *hunspell.Language, add func(builder.Entry) error) error {
	p := &parser{language: language, binary: text.Encoding().IsBinary(), name: name, text: text, add: add, warned: map[string]bool{}}
	if err := cmp.Or(p.adopt(o), p.refuseKnownBinary()); err != nil {
		return err
	}
	if p.plainBesideJSON() {
		p.Format = Lines
	}
	read := p.readLines
	if p.Format == JSON {
		read = p.sampleAndReadJSON
	}
	if err := read(); err != nil {
		return err
	}
	return cmp.Or(p.reportSkipped(), p.reportPassed())
}

// adopt takes the options, and settles what they and the list's name imply.
func (p *parser) adopt(o Options) error {
	p.given, p.Options = o, o
	p.Keys, p.Format = o.Format.KeysFor(o.Keys), o.formatOf(p.name)
	p.formatByName = p.Format != o.Format
	switch {
	case p.Keys == builder.Addresses:
	case o.EndColumn != "":
		return fmt.Errorf("%s: --end-column ends a range of addresses, so it needs --keys ip", p.name)
	case o.MaskColumn != "":
		return fmt.Errorf("%s: --mask-column makes a network of an address, so it needs --keys ip", p.name)
	case o.Extract:
		return fmt.Errorf("%s: --extract finds addresses, so it needs --keys ip; for other entries give a --pattern", p.name)
	}
	return nil
}

// readLines reads the formats whose rows are made of lines.
func (p *parser) readLines() error {
	p.lines = textio.NewLines(p.text)
	p.tally = p.lines.Tally()
	p.readStart()
	if p.Filter {
		p.adaptToSelection()
		p.given = p.Options
	}
	p.skipPreamble()
	p.detectRules()
	if err := p.readError(); err != nil {
		return err
	}
	if err := p.refuseBinary(); err != nil {
		return err
	}
	if len(p.start) > 0 && strings.HasPrefix(p.start[0].text, "datdict patch ") {
		p.warnf(p.start[0].number, "this is a patch, but is read as a list; to apply it, give it to --patch")
	}
	p.checkText()
	p.sample.begin(p.start)
	err := p.advise(p.readRows())
	if n := p.lines.Joined(); n > 0 && err == nil {
		p.warnf(n, "a byte-order mark inside the line was read as the start of another file, and so of a new row")
	}
	return err
}

func (p *parser) readRows() error {
	switch {
	case p.Pattern != "":
		return p.readPattern()
	case p.Extract:
		return p.extract()
	case p.Format == Lines || p.Format == CSV:
		return p.readTable()
	case p.hasLayout():
		return fmt.Errorf("%s: the %s format has no columns or delimiter to choose; drop the flag, or give --format lines or csv", p.name, p.Format)
	}
	switch p.Format {
	case Fields:
		p.judgeFields()
		return p.each(p.afterHeader(p.fieldsRow))
	case Hunspell:
		return p.readHunspell()
	case Adblock:
		return p.readPolicies(p.adblockRow)
	case Dnsmasq:
		return p.readPolicies(p.dnsmasqRow)
	case RPZ:
		return p.readPolicies((&zone{parser: p}).row)
	case Unbound:
		return p.readPolicies((&unbound{parser: p}).row)
	case Clash:
		return p.readClash()
	case RIR:
		return p.each(p.afterHeader(p.rirRow))
	}
	return p.each(p.afterHeader(p.hostsRow))
}

// readStart tops up the lines that are read ahead.
func (p *parser) readStart() {
	size := 0
	for _, l := range p.start {
		size += len(l.text)
	}
	for len(p.start) < startLines && size < startBytes {
		text, ok := p.lines.Next()
		if !ok {
			return
		}
		size += len(text)
		p.start = append(p.start, line{text, p.lines.Number(), p.lines.End(), p.lines.Sound()})
	}
}

func (p *parser) next() (l line, ok bool) {
	if len(p.start) > 0 {
		l, p.start = p.start[0], p.start[1:]
		return l, true
	}
	text, ok := p.lines.Next()
	return line{text, p.lines.Number(), p.lines.End(), p.lines.Sound()}, ok
}

// skipPreamble drops all that comes before the first row, and notes the delimiter
// that a CSV file's sep= line declares.
func (p *parser) skipPreamble() {
	for ; len(p.start) > 0; p.readStart() {
		l := p.start[0]
		switch declared := declaredDelimiter(l.text); {
		case p.Format == CSV && p.declared == "" && declared != "":
			p.declared, p.nonRows = declared, l.number
		case l.number <= int64(p.SkipLines):
			p.nonRows++
		case p.isComment(l.text):
			p.passComment(l)
		case !p.ignores(l.text) && (p.NoTrim || trimBlanks(l.text) != ""):
			return
		}
		p.start = p.start[1:]
	}
}

// startRows returns the lines read ahead that are neither blank nor comments.
func (p *parser) startRows() (rows []line) {
	for _, l := range p.start {
		if !p.ignores(l.text) && !isBlank(l.text) {
			rows = append(rows, l)
		}
	}
	return rows
}

// ignores reports whether a line is empty, a comment, or DOS's end-of-file mark.
func (p *parser) ignores(text string) bool {
	return text == "" || p.isComment(text) || text == "\x1a" && !p.binary
}

func (p *parser) isComment(text string) bool {
	for _, prefix := range p.Comments {
		if prefix != "" && (strings.HasPrefix(text, prefix) || !p.NoTrim && strings.HasPrefix(strings.TrimLeft(text, " \t"), prefix)) {
			return true
		}
	}
	marks := p.commentMarks()
	if p.Format == Hunspell {
		marks = "#"
	}
	text = strings.TrimLeft(text, " \t")
	return text != "" && strings.IndexByte(marks, text[0]) >= 0
}

// passComment counts a comment, which may be a row that a spreadsheet has spoiled.
func (p *parser) passComment(l line) {
	p.nonRows++
	if text := trimBlanks(l.text); isSpreadsheetError(text) {
		p.warnf(l.number, "%s starts with a spreadsheet's error value, and was passed over as a comment; mend the cell, or remove the row", quote(text))
	}
}

// isBlank reports whether a line has nothing but empty cells.
func isBlank(text string) bool { return strings.Trim(text, " \t,;") == "" }

// each calls row with the first line of every row.
func (p *parser) each(row func(line) error) error {
	hasComments := len(p.Comments) > 0 || p.Format == Hunspell || p.Keys != builder.Words
	for {
		l, ok := p.next()
		if !ok {
			return p.readError()
		}
		if (len(l.text) <= 1 || hasComments) && p.ignores(l.text) {
			if p.isComment(l.text) {
				p.passComment(l)
			}
			continue
		}
		if p.Footer && p.atEnd() && !isBlank(l.text) {
			continue
		}
		if p.number, p.row = l.number, l.number-1-p.nonRows; l.end == 0 && p.text.SeemsAppended(l.text) {
			p.warnf(l.number, "the row looks like UTF-8 that was appended to this UTF-16 file, and is garbled; give the parts as separate inputs")
		}
		if l.number >= p.sample.next || p.sample.rare[l.text[0]] > 0 {
			p.sample.offer(l, p.Format == CSV)
		}
		if c := l.text[0]; c > ';' || '0' <= c && c <= '9' || !isBlank(l.text) {
			p.sample.last = l
		}
		if p.Keys != builder.Words && p.Pattern == "" && !p.Extract {
			l.text = p.cutComment(l.text)
		}
		if !l.sound {
			l = p.withoutRemark(l)
		}
		if err := row(l); err != nil {
			if err := p.reject(err); err != nil {
				return err
			}
		}
	}
}

// atEnd reports whether only blank lines and comments are left.
func (p *parser) atEnd() bool {
	for i, held := 0, 0; held < startBytes; i++ {
		if i == len(p.start) {
			text, ok := p.lines.Next()
			if !ok {
				return true
			}
			p.start = append(p.start, line{text, p.lines.Number(), p.lines.End(), p.lines.Sound()})
		}
		text := p.start[i].text
		if held += len(text) + 1; !p.ignores(text) && !isBlank(text) {
			break
		}
	}
	return false
}

// afterHeader adapts the parser of a format whose rows are single lines, and
// whose header names nothing.
func (p *parser) afterHeader(row func(text string) error) func(line) error {
	if p.Header {
		l, _ := p.next()
		p.nonRows = l.number
	}
	return func(l line) error {
		if !l.sound {
			return p.unsound(l.text)
		}
		return row(l.text)
	}
}

func (p *parser) readError() error {
	switch err := p.lines.Err(); {
	case err == nil:
		return nil
	case errors.Is(err, textio.ErrLongLine):
		return fmt.Errorf("%s: line %d: %w", p.name, p.lines.Number(), err)
	default:
		return fileError(p.name, err)
	}
}

package wordlist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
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
	doubted  string // a warning to give if no shape explains it

	affixes      affixes
	declared     string // the delimiter of a sep= line
	delimiter    string // that a table is split at
	headed       bool   // a table has a header
	binary       bool   // the words are raw bytes
	formatByName bool   // no flag chose the format
	uncounted    bool   // a hunspell list lacks its count line
	mostlyBare   bool   // most rows of a fields list have no weight or tag

	policies *policies
	passed   []passed

	taken, skipped int64
	firstSkipped   badRow
	firstSkippedAt int64
	garbled        []byte // the text from the first row that did not decode
	tally          *textio.Tally
}

// parse passes each entry of a wordlist to add.
func parse(name string, text *textio.Reader, o Options, a affixes, add func(builder.Entry) error) error {
	if o.implyKeys(); o.EndColumn != "" && o.Keys != builder.Addresses {
		return fmt.Errorf("%s: --end-column ends a range of addresses, so it needs --keys ip", name)
	}
	byName := o.formatOf(name) != o.Format
	o.Format = o.formatOf(name)
	p := &parser{Options: o, affixes: a, binary: text.Encoding().IsBinary(), formatByName: byName, name: name, text: text, add: add, warned: map[string]bool{}}
	if err := p.refuseKnownBinary(); err != nil {
		return err
	}
	if p.plainBesideJSON() {
		p.Format = Lines
	}
	read := p.readLines
	if p.Format == JSON {
		read = p.readJSON
	}
	if err := read(); err != nil {
		return err
	}
	return cmp.Or(p.reportSkipped(), p.reportPassed())
}

// readLines reads the formats whose rows are made of lines.
func (p *parser) readLines() error {
	p.lines = textio.NewLines(p.text)
	p.tally = p.lines.Tally()
	p.readStart()
	if p.Filter {
		p.adaptToFilter()
	}
	p.skipPreamble()
	p.detectRules()
	if err := p.readError(); err != nil {
		return err
	}
	if err := p.refuseBinary(); err != nil {
		return err
	}
	p.checkText()
	p.sample.begin(p.start)
	err := p.readRows()
	possible := shapes
	if p.Keys != builder.Words && err == nil && p.skipped == 0 {
		possible = soundRuleShapes
	}
	// Advice comes even with an error, whose cause it may be.
	if !errors.Is(err, context.Canceled) && !p.advise(possible) && p.doubted != "" {
		p.Warn(p.doubted)
	}
	if n := p.lines.Joined(); n > 0 && err == nil {
		p.warnf(n, "a byte-order mark inside the line was read as the start of another file, and so of a new row")
	}
	return err
}

func (p *parser) readRows() error {
	switch {
	case p.Format == Lines || p.Format == CSV:
		return p.readTable()
	case p.WordColumn+p.ValueColumn+p.WeightColumn+p.EndColumn+p.Delimiter != "" || p.Split:
		return fmt.Errorf("%s: the %s format has no columns or delimiter to choose; drop the flag, or give --format lines or csv", p.name, p.Format)
	case p.Format == Fields:
		p.judgeFields()
		return p.each(p.afterHeader(p.fieldsRow))
	case p.Format == Adblock:
		return p.readPolicies(p.adblockRow)
	case p.Format == Dnsmasq:
		return p.readPolicies(p.dnsmasqRow)
	case p.Format == Hunspell:
		p.skipCount()
		return p.each(p.afterHeader(p.hunspellRow))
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
		case l.number <= int64(p.SkipLines) || p.isComment(l.text):
			p.nonRows++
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
				p.nonRows++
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
		if p.Keys != builder.Words {
			l.text = p.cutComment(l.text)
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

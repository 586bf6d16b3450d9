package wordlist

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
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

	start  []line // read ahead, and not yet parsed
	number int64  // of the line that the current row starts on
	values [1]string
	warned map[string]bool

	binary       bool // the words are raw bytes
	formatByName bool // no flag chose the format
	uncounted    bool // a hunspell list lacks its count line
	mostlyBare   bool // most rows of a fields list have no weight or tag

	skipped      int64
	firstSkipped string
}

// badRow is an error that costs one row, and that SkipBadLines passes over.
type badRow string

func (b badRow) Error() string { return string(b) }

func badRowf(format string, args ...any) error { return badRow(fmt.Sprintf(format, args...)) }

// parse passes each entry of a wordlist to add.
func parse(name string, text *textio.Reader, o Options, add func(builder.Entry) error) error {
	byName := o.formatOf(name) != o.Format
	o.Format = o.formatOf(name)
	p := &parser{Options: o, binary: text.Encoding().IsBinary(), formatByName: byName, name: name, text: text, lines: textio.NewLines(text), add: add, warned: map[string]bool{}}
	if err := p.refuseKnownBinary(); err != nil {
		return err
	}
	p.readStart()
	if p.Filter {
		p.adaptToFilter()
	}
	delimiter := p.skipPreamble()
	if err := p.readError(); err != nil {
		return err
	}
	if err := p.refuseBinary(); err != nil {
		return err
	}
	p.checkText()

	var err error
	switch {
	case p.Format == Lines || p.Format == CSV:
		err = p.readTable(delimiter)
	case p.WordColumn+p.ValueColumn+p.WeightColumn+p.Delimiter != "":
		err = fmt.Errorf("%s: the %s format has no columns or delimiter to choose; drop the flag, or give --format lines or csv", name, p.Format)
	case p.Format == Fields:
		p.checkFields()
		err = p.each(p.afterHeader(p.fieldsRow))
	case p.Format == Hunspell:
		p.skipCount()
		err = p.each(p.afterHeader(p.hunspellRow))
	default:
		err = p.each(p.afterHeader(p.hostsRow))
	}
	if err != nil {
		return err
	}
	if n := p.lines.Joined(); n > 0 {
		p.warnf(n, "a byte-order mark inside the line was read as the start of another file, and so of a new row")
	}
	if p.skipped > 0 && p.Warn != nil {
		p.Warn(fmt.Sprintf("%s: skipped %s; the first was %s", name, count(p.skipped, "bad line"), p.firstSkipped))
	}
	return nil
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

// skipPreamble drops all that comes before the first row, and returns the
// delimiter that a CSV file's sep= line declares.
func (p *parser) skipPreamble() (delimiter string) {
	for ; len(p.start) > 0; p.readStart() {
		l := p.start[0]
		if declared := declaredDelimiter(l.text); p.Format == CSV && delimiter == "" && declared != "" {
			delimiter = declared
		} else if l.number > int64(p.SkipLines) && !p.ignores(l.text) && (p.NoTrim || trimBlanks(l.text) != "") {
			break
		}
		p.start = p.start[1:]
	}
	return delimiter
}

// startRows returns the lines read ahead that are neither blank nor comments.
func (p *parser) startRows() (rows []line) {
	for _, l := range p.start {
		if !p.ignores(l.text) && strings.Trim(l.text, " \t,;") != "" {
			rows = append(rows, l)
		}
	}
	return rows
}

// ignores reports whether a line is empty, a comment, or DOS's end-of-file mark.
func (p *parser) ignores(text string) bool {
	for _, prefix := range p.Comments {
		if prefix != "" && (strings.HasPrefix(text, prefix) || !p.NoTrim && strings.HasPrefix(trimBlanks(text), prefix)) {
			return true
		}
	}
	return text == "" || text == "\x1a" && !p.binary
}

// each calls row with the first line of every row.
func (p *parser) each(row func(line) error) error {
	for {
		l, ok := p.next()
		if !ok {
			return p.readError()
		}
		if p.ignores(l.text) {
			continue
		}
		if p.number = l.number; l.end == 0 && p.text.SeemsAppended(l.text) {
			p.warnf(l.number, "the row looks like UTF-8 that was appended to this UTF-16 file, and is garbled; give the parts as separate inputs")
		}
		err := row(l)
		if err == nil {
			continue
		}
		bad, isBad := errors.AsType[badRow](err)
		switch {
		case !isBad:
			return err
		case !p.SkipBadLines:
			return p.errorf("%s, or drop such rows with --skip-bad-lines", bad)
		case p.skipped == 0:
			p.firstSkipped = fmt.Sprintf("line %d: %s", p.number, bad)
		}
		p.skipped++
	}
}

// afterHeader adapts the parser of a format whose rows are single lines, and
// whose header names nothing.
func (p *parser) afterHeader(row func(text string) error) func(line) error {
	if p.Header {
		p.next()
	}
	return func(l line) error {
		if !l.sound {
			return p.unsound(l.text)
		}
		return row(l.text)
	}
}

// emit adds the current row's entry.
func (p *parser) emit(word, value, weight string) error {
	e := builder.Entry{Word: word}
	switch {
	case word == "":
		return badRow("the word is empty, but the row is not; mend it")
	case len(word) > format.MaxWordLen:
		return badRowf("the word has %s, and the limit is 65,535; put one word on each line", count(int64(len(word)), "byte"))
	case word[0] >= utf8.RuneSelf || word[len(word)-1] >= utf8.RuneSelf:
		p.checkEdges(word)
	}
	if value != "" {
		p.values[0] = value
		e.Values = p.values[:]
	}
	if weight != "" {
		var err error
		if e.Weight, err = strconv.ParseInt(weight, 10, 64); err != nil {
			return badRowf("the weight %s is not a whole number of 64 bits; write plain digits", quote(weight))
		}
		e.HasWeight = true
	}
	return p.add(e)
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

func (p *parser) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: line %d: %s", p.name, p.number, fmt.Sprintf(format, args...))
}

// warnf gives each kind of warning once.
func (p *parser) warnf(number int64, format string, args ...any) {
	if !p.warned[format] && p.Warn != nil {
		p.Warn(fmt.Sprintf("%s: line %d: %s", p.name, number, fmt.Sprintf(format, args...)))
	}
	p.warned[format] = true
}

// trim drops the spaces around a cell, unless NoTrim keeps them.
func (p *parser) trim(s string) string {
	if s == "" || s[0] != ' ' && s[len(s)-1] != ' ' || p.NoTrim {
		return s
	}
	return strings.Trim(s, " ")
}

func trimBlanks(s string) string { return strings.Trim(s, " \t") }

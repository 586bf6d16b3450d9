package main

import (
	"bytes"
	"strconv"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/internal/escape"
)

// The colours that GNU grep uses by default.
const (
	colorMatch     = "\x1b[01;31m\x1b[K"
	colorName      = "\x1b[35m\x1b[K"
	colorNumber    = "\x1b[32m\x1b[K"
	colorSeparator = "\x1b[36m\x1b[K"
	colorOff       = "\x1b[m\x1b[K"
)

// grepStyle says how grep's output looks.
type grepStyle struct {
	namesAlways, namesNever bool
	numbers, offsets        bool
	color                   bool
	escapes                 bool // for a terminal; other output is exact
}

// newGrepStyle reads the flags. names is the last of "H" and "h" given, if any.
func newGrepStyle(q *query, names string) (grepStyle, error) {
	s := grepStyle{
		namesAlways: names == "H" || len(q.args) > 1, namesNever: names == "h",
		numbers: q.ctx.Bool("n"), offsets: q.ctx.Bool("b"), escapes: q.terminal,
	}
	switch when := q.ctx.String("color"); when {
	case "always", "yes", "force":
		s.color = true
		cliapp.EnableColor(q.ctx.App.Writer)
	case "auto", "tty", "if-tty":
		s.color = cliapp.UseColor(q.ctx.App.Writer)
	case "never", "no", "none":
	default:
		return s, cliapp.Usagef("--color must be always, never or auto, not %q", when)
	}
	return s, nil
}

// paint appends a colour, if colours are on.
func (s *grepStyle) paint(dst []byte, color string) []byte {
	if s.color {
		return append(dst, color...)
	}
	return dst
}

func (s *grepStyle) verbatim(dst, text []byte) []byte {
	if s.escapes {
		return escape.Text(dst, text)
	}
	return append(dst, text...)
}

func (s *grepStyle) name(dst []byte, t search.Text) []byte {
	name := t.Name
	if t.IsStdin() {
		name = "(standard input)"
	} else if s.escapes {
		name = escape.Message(name)
	}
	return s.paint(append(s.paint(dst, colorName), name...), colorOff)
}

func (s *grepStyle) punctuate(dst []byte, mark string) []byte {
	return s.paint(append(s.paint(dst, colorSeparator), mark...), colorOff)
}

// label appends the name of a text and a mark, where names are shown.
func (s *grepStyle) label(dst []byte, t search.Text, mark string) []byte {
	if s.namesNever || !s.namesAlways && !t.Walked {
		return dst
	}
	return s.punctuate(s.name(dst, t), mark)
}

// listed appends what -l says of a text.
func (s *grepStyle) listed(dst []byte, t search.Text, found int64) []byte {
	if found == 0 {
		return dst
	}
	return append(s.name(dst, t), '\n')
}

// unlisted appends what -L says of a text.
func (s *grepStyle) unlisted(dst []byte, t search.Text, found int64) []byte {
	return s.listed(dst, t, 1-found) // the text is left after its first result
}

// counted appends what -c says of a text.
func (s *grepStyle) counted(dst []byte, t search.Text, found int64) []byte {
	return append(strconv.AppendInt(s.label(dst, t, ":"), found, 10), '\n')
}

// linePrinter prints the lines of one piece of text.
type linePrinter struct {
	*grepStyle
	out                        *output.Buffer
	piece                      search.Piece
	prefix, contextPrefix      []byte
	context                    bool // the line that is being printed was not selected
	bare                       bool // a line of output is the text and nothing else
	numberDigits, offsetDigits output.Decimal
}

func (s *grepStyle) newPrinter(p search.Piece, out *output.Buffer) *linePrinter {
	prefix := s.label(nil, p.Text, ":")
	bare := prefix == nil && !s.numbers && !s.offsets && !s.color && !s.escapes
	return &linePrinter{grepStyle: s, out: out, piece: p, prefix: prefix, contextPrefix: s.label(nil, p.Text, "-"), bare: bare}
}

// start begins a line of output. Its number and offset are within the piece.
func (p *linePrinter) start(number, offset int64) {
	prefix, mark := p.prefix, ":"
	if p.context {
		prefix, mark = p.contextPrefix, "-"
	}
	dst := append(p.out.Data, prefix...)
	if p.numbers {
		dst = p.numberDigits.Append(p.paint(dst, colorNumber), p.piece.Lines+number)
		dst = p.punctuate(p.paint(dst, colorOff), mark)
	}
	if p.offsets {
		dst = p.offsetDigits.Append(p.paint(dst, colorNumber), p.piece.Offset+offset)
		dst = p.punctuate(p.paint(dst, colorOff), mark)
	}
	p.out.Data = dst
}

// highlight goes on with a line: some plain text, then a match.
func (p *linePrinter) highlight(plain, match []byte) error {
	dst := p.paint(p.verbatim(p.out.Data, plain), colorMatch)
	p.out.Data = p.paint(p.verbatim(dst, match), colorOff)
	return p.out.Spill()
}

// finish ends a line with some plain text.
func (p *linePrinter) finish(plain []byte) error {
	if p.escapes {
		plain = bytes.TrimSuffix(plain, []byte{'\r'}) // part of the line's end
	}
	p.out.Data = append(p.verbatim(p.out.Data, plain), '\n')
	return p.out.Spill()
}

// printMatch prints a line that is one match.
func (p *linePrinter) printMatch(number, offset int64, match []byte) error {
	if p.bare {
		p.out.Data = append(append(p.out.Data, match...), '\n')
		return p.out.Spill()
	}
	p.start(number, offset)
	if err := p.highlight(nil, match); err != nil {
		return err
	}
	return p.finish(nil)
}

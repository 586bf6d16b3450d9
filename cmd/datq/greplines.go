package main

import (
	"bytes"
	"cmp"
	"iter"

	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/internal/textio/record"
	"github.com/datdict/datdict/loader"
)

// tally follows the lines that a grep yields from one piece.
type tally struct {
	found int64 // selected lines
	after int64 // the offset after the last of those
	next  int64 // the offset after the last line, context included
}

// add takes a line, and reports whether there is a gap between it and an earlier one.
func (t *tally) add(line *loader.Line) (gap bool) {
	gap = t.next > 0 && t.next != line.Offset
	if t.next = line.Offset + line.Overflowed + int64(len(line.Text)) + 1; !line.Context {
		t.found, t.after = t.found+1, t.next
	}
	return gap
}

// finish returns the number of selected lines. Like GNU grep, it leaves the text after the last
// that -m allows for the next reader.
func (g *grepper) finish(p search.Piece, t *tally) int64 {
	if g.opts.Max > 0 && t.found == g.opts.Max {
		p.Leave(t.after)
	}
	return t.found
}

// countLines counts the selected lines or records of a piece.
func (g *grepper) countLines(p search.Piece, _ *output.Buffer) (int64, error) {
	opts := g.opts
	opts.Before, opts.After, opts.Overflow, opts.Max = 0, 0, discard{}, cmp.Or(p.Limit, opts.Max)
	var t tally
	if p.Field != (loader.Field{}) {
		for r, err := range g.dict.GrepRecords(p.Reader, p.Field, opts) {
			if err != nil {
				return t.found, err
			}
			if !r.Header {
				t.add(&r.Line)
			}
		}
		return g.finish(p, &t), nil
	}
	for line, err := range g.dict.Grep(p.Reader, opts) {
		if err != nil {
			return t.found, err
		}
		t.add(&line)
	}
	return g.finish(p, &t), nil
}

// beginLine prepares to print a line. It reports whether the line may have matches to show, which
// under -v are in the context.
func (g *grepper) beginLine(line *loader.Line, t *tally, printer *linePrinter) (showsMatches bool) {
	if t.add(line) && g.separator != nil {
		printer.out.Data = append(printer.out.Data, g.separator...)
	}
	printer.context = line.Context
	return line.Context == g.opts.Invert && (g.onlyMatching || g.color)
}

// isWord reports whether -x would select a text. It ignores errors, which the search itself meets.
func (g *grepper) isWord(text []byte) bool {
	for line, err := range g.dict.Grep(bytes.NewReader(text), loader.GrepOptions{WholeLine: true, Allow: g.allow, Also: g.also}) {
		return err == nil && len(line.Text) == len(text)
	}
	return false
}

// printLines prints the selected lines of a piece, and their context.
func (g *grepper) printLines(p search.Piece, out *output.Buffer) (int64, error) {
	printer, opts, kept := g.newPrinter(p, out), g.opts, new(overflow)
	defer kept.close()
	opts.Overflow = kept
	var t tally
	for line, err := range g.dict.Grep(p.Reader, opts) {
		if err != nil {
			return t.found, err
		}
		showsMatches := g.beginLine(&line, &t, printer)
		if showsMatches && g.opts.WholeLine && line.Context { // after -m's last line, the context may be anything
			showsMatches = line.Overflowed == 0 && g.isWord(line.Text)
		}
		switch {
		case g.onlyMatching && !showsMatches:
			err = out.Spill()
		case line.Overflowed > 0:
			err = g.printLongLine(line, showsMatches, kept, printer)
		case !showsMatches:
			printer.start(line.Number, line.Offset)
			err = printer.finish(line.Text)
		case g.opts.WholeLine:
			err = g.printWholeLine(line, printer)
		default:
			err = g.printMatchesOf(line, printer)
		}
		if err != nil {
			return t.found, err
		}
	}
	return g.finish(p, &t), nil
}

// printRecords is printLines for records.
func (g *grepper) printRecords(p search.Piece, out *output.Buffer) (int64, error) {
	printer := g.newPrinter(p, out)
	var t tally
	for r, err := range g.dict.GrepRecords(p.Reader, p.Field, g.opts) {
		switch {
		case err != nil:
		case !r.Header && g.beginLine(&r.Line, &t, printer):
			err = g.printMatchesOfFields(r, p.Field.JSON != "", printer)
		case !g.onlyMatching:
			printer.start(r.Number, r.Offset)
			err = printer.finish(r.Text)
		}
		if err = cmp.Or(err, out.Spill()); err != nil {
			return t.found, err
		}
	}
	return g.finish(p, &t), nil
}

// printMatchesOfFields prints the matches in a record alone and unescaped, with their offsets in
// their fields, or else colours them where the record spells them.
func (g *grepper) printMatchesOfFields(r loader.Record, isJSON bool, printer *linePrinter) error {
	if !g.onlyMatching {
		printer.start(r.Number, r.Offset)
	}
	printed := 0
	for inRecord, field := range r.Fields() {
		quoted, inField := inRecord > 0 && r.Text[inRecord-1] == '"', int64(0) // inRecord and inField are one place
		for m, err := range g.matchesOfField(field) {
			if text := field[m.Start:m.End]; err == nil && g.onlyMatching {
				err = printer.printMatch(r.Number, m.Start-printer.piece.Offset, text) // which adds the piece's offset
			} else if err == nil {
				start := inRecord + record.Spelled(r.Text[inRecord:], field[inField:m.Start], isJSON, quoted)
				inRecord, inField = start+record.Spelled(r.Text[start:], text, isJSON, quoted), m.End
				err, printed = printer.highlight(r.Text[printed:start], r.Text[start:inRecord]), inRecord
			}
			if err != nil {
				return err
			}
		}
	}
	if g.onlyMatching {
		return nil
	}
	return printer.finish(r.Text[printed:])
}

func (g *grepper) matchesOfField(field []byte) iter.Seq2[loader.Match, error] {
	if !g.opts.WholeLine {
		return g.dict.Scan(field, g.longest())
	}
	return func(yield func(loader.Match, error) bool) {
		if g.isWord(field) {
			yield(loader.Match{End: int64(len(field))}, nil)
		}
	}
}

// printWholeLine prints a line that is a word, alone or coloured in place.
func (g *grepper) printWholeLine(line loader.Line, printer *linePrinter) error {
	text := line.Text
	if line.Offset == 0 {
		text = bytes.TrimPrefix(text, []byte("\uFEFF"))
	}
	start, word := len(line.Text)-len(text), bytes.TrimSuffix(text, []byte("\r"))
	if g.onlyMatching {
		return printer.printMatch(line.Number, line.Offset+int64(start), word)
	}
	printer.start(line.Number, line.Offset)
	return cmp.Or(printer.highlight(line.Text[:start], word), printer.finish(text[len(word):]))
}

// printMatchesOf prints the matches in a line, alone or coloured in place.
func (g *grepper) printMatchesOf(line loader.Line, printer *linePrinter) error {
	if !g.onlyMatching {
		printer.start(line.Number, line.Offset)
	}
	var printed int64
	for m, err := range g.dict.Scan(line.Text, g.longest()) {
		switch {
		case err != nil:
		case g.onlyMatching:
			err = printer.printMatch(line.Number, line.Offset+m.Start, line.Text[m.Start:m.End])
		default:
			err = printer.highlight(line.Text[printed:m.Start], line.Text[m.Start:m.End])
			printed = m.End
		}
		if err != nil {
			return err
		}
	}
	if g.onlyMatching {
		return nil
	}
	return printer.finish(line.Text[printed:])
}

package main

import (
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/loader"
)

func scanCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "scan",
		Usage:     "print each match in a text",
		ArgsUsage: "DICT [FILE...]",
		Description: `Each line is START, END, the word and its values, after the file's name if there
are several. Offsets count bytes, and END is exclusive.

Examples:
  datq scan words.dat book.txt
  datq scan words.dat --mode longest --words --json chapter*.txt
  datq scan words.dat --json-field text --json corpus.jsonl
  datq scan words.dat --count server.log.gz`,
		Flags: textFlags(modeFlag(), wordsFlag(),
			&cli.StringFlag{Name: "offsets", Value: "bytes", Usage: "count START and END in `UNIT`: bytes, chars (Python) or utf16 (JavaScript)"},
			&cli.BoolFlag{Name: "count", Usage: "print only the number of matches in each file"},
			limitFlag(), jsonFlag()),
	}, anyArgs, scan)
}

// scanner prints or counts the matches in pieces of text.
type scanner struct {
	*query
	opts      loader.ScanOptions
	spellings *sync.Pool
}

func scan(q *query) error {
	opts, err := q.scanOptions()
	if err != nil {
		return err
	}
	limit, err := q.limit("limit")
	if err != nil {
		return err
	}
	if limit == 0 {
		return foundIf(false)
	}
	s := scanner{q, opts, &sync.Pool{New: func() any { return new(spellings) }}}
	printing, counting := s.printMatches, s.countMatches
	if q.hasField() {
		printing, counting = s.printFieldMatches, s.countFieldMatches
	}
	job := search.Job{Search: printing, Echoes: true, NeedsLines: q.json}
	if q.ctx.Bool("count") {
		job = search.Job{Search: counting, Summary: s.printCount}
	}
	if q.ctx.IsSet("limit") {
		job.Limit = limit
	}
	found, err := q.search(q.ctx.App.Writer, job)
	if err != nil {
		return err
	}
	return foundIf(found > 0)
}

// start returns what each record about a text starts with.
func (s scanner) start(t search.Text) []byte {
	if s.json || len(s.args) > 1 {
		return s.text(s.begin(nil), "file", []byte(t.Name))
	}
	return nil
}

func (s scanner) countMatches(p search.Piece, _ *output.Buffer) (found int64, _ error) {
	for _, err := range s.dict.ScanReader(p.Reader, s.opts) {
		if err != nil {
			return found, err
		}
		if found++; found == p.Limit {
			break
		}
	}
	return found, nil
}

func (s scanner) countFieldMatches(p search.Piece, _ *output.Buffer) (found int64, _ error) {
	for _, err := range s.dict.ScanRecords(p.Reader, p.Field, s.opts) {
		if err != nil {
			return found, err
		}
		if found++; found == p.Limit {
			break
		}
	}
	return found, nil
}

func (s scanner) printCount(dst []byte, t search.Text, found int64) []byte {
	return s.end(s.number(append(dst, s.start(t)...), "count", found))
}

func (s scanner) printMatches(p search.Piece, out *output.Buffer) (found int64, _ error) {
	printer := s.newPrinter(p.Text, out)
	defer printer.release()
	for m, err := range s.dict.ScanReader(p.Reader, s.opts) {
		if err != nil {
			return found, err
		}
		var line int64
		if s.json {
			line = p.Lines + m.Line()
		}
		if err := printer.printMatch(line, p.Offset+m.Start, p.Offset+m.End, m.ID, m.Text()); err != nil {
			return found, err
		}
		if found++; found == p.Limit {
			break
		}
	}
	return found, nil
}

func (s scanner) printFieldMatches(p search.Piece, out *output.Buffer) (found int64, _ error) {
	printer := s.newPrinter(p.Text, out)
	defer printer.release()
	for m, err := range s.dict.ScanRecords(p.Reader, p.Field, s.opts) {
		if err == nil {
			printer.field = p.FieldName(m.Field)
			err = printer.printMatch(p.Lines+m.Line, m.Start, m.End, m.ID, m.Text)
		}
		if err != nil {
			return found, err
		}
		if found++; found == p.Limit {
			break
		}
	}
	return found, nil
}

// matchPrinter prints the matches in one piece of text.
type matchPrinter struct {
	scanner
	out            *output.Buffer
	prefix         []byte
	field          string     // of the match, if it is in a record
	folded         *spellings // nil if each word is spelled as the text that it matches
	offsets, lines output.Decimal
}

func (s scanner) newPrinter(t search.Text, out *output.Buffer) *matchPrinter {
	p := &matchPrinter{scanner: s, out: out, prefix: s.start(t)}
	if s.folds() {
		p.folded = s.spellings.Get().(*spellings)
	}
	return p
}

func (p *matchPrinter) release() {
	if p.folded != nil {
		p.spellings.Put(p.folded)
	}
}

func (p *matchPrinter) printMatch(line, start, end int64, id int, text []byte) (err error) {
	word, dst := text, p.out.Data
	if p.folded != nil {
		if word, err = p.folded.word(p.query, id); err != nil {
			return err
		}
	}
	if p.prefix != nil {
		dst = append(dst, p.prefix...)
	}
	if p.json {
		dst = p.lines.Append(append(dst, `"line":`...), line)
		dst = p.offsets.Append(append(dst, `,"start":`...), start)
		dst = p.offsets.Append(append(dst, `,"end":`...), end)
		dst = p.number(append(dst, ','), "id", int64(id))
		dst = p.text(p.text(dst, "word", word), "text", text)
	} else {
		dst = append(p.offsets.Append(dst, start), '\t')
		dst = append(p.offsets.Append(dst, end), '\t')
		dst = p.text(dst, "", word)
	}
	if p.json || p.hasValues() {
		if dst, err = p.values(dst, id); err != nil {
			return err
		}
	}
	if p.json && p.field != "" {
		dst = p.text(dst, "field", []byte(p.field))
	}
	p.out.Data = p.end(dst)
	return p.out.Spill()
}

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
	job := search.Job{Search: s.printMatches, Echoes: true, NeedsLines: q.json}
	if q.ctx.Bool("count") {
		job = search.Job{Search: s.countMatches, Summary: s.printCount}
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

func (s scanner) printCount(dst []byte, t search.Text, found int64) []byte {
	return s.end(s.number(append(dst, s.start(t)...), "count", found))
}

func (s scanner) printMatches(p search.Piece, out *output.Buffer) (found int64, _ error) {
	var (
		start          = s.start(p.Text)
		folded         *spellings
		hasValues      = s.json || s.info.HasValues
		offsets, lines output.Decimal
		word           []byte
	)
	if s.folds() {
		folded = s.spellings.Get().(*spellings)
		defer s.spellings.Put(folded)
	}
	for m, err := range s.dict.ScanReader(p.Reader, s.opts) {
		if err != nil {
			return found, err
		}
		if folded == nil {
			word = m.Text()
		} else if word, err = folded.word(s.dict, m.ID); err != nil {
			return found, err
		}
		dst := out.Data
		if start != nil {
			dst = append(dst, start...)
		}
		if s.json {
			dst = lines.Append(append(dst, `"line":`...), p.Lines+m.Line())
			dst = offsets.Append(append(dst, `,"start":`...), p.Offset+m.Start)
			dst = offsets.Append(append(dst, `,"end":`...), p.Offset+m.End)
			dst = s.number(append(dst, ','), "id", int64(m.ID))
			dst = s.text(s.text(dst, "word", word), "text", m.Text())
		} else {
			dst = append(offsets.Append(dst, p.Offset+m.Start), '\t')
			dst = append(offsets.Append(dst, p.Offset+m.End), '\t')
			dst = s.text(dst, "", word)
		}
		if hasValues {
			if dst, err = s.values(dst, m.ID); err != nil {
				return found, err
			}
		}
		out.Data = s.end(dst)
		found++
		if err := out.Spill(); err != nil || found == p.Limit {
			return found, err
		}
	}
	return found, nil
}

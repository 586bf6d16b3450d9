package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/loader"
)

func grepCommand() *cli.Command {
	boolean := func(letter, name, usage string, aliases ...string) cli.Flag {
		return &cli.BoolFlag{Name: name, Aliases: append(aliases, letter), Usage: usage}
	}
	var names string // the last of -H and -h wins
	naming := func(letter, name, usage string) cli.Flag {
		return &cliapp.BareFlag{Bare: letter, StringFlag: &cli.StringFlag{
			Name: name, Aliases: []string{letter}, Usage: usage, Destination: &names,
		}}
	}
	return subcommand(&cli.Command{
		Name:      "grep",
		Usage:     "print the lines that hold a word, as grep -a -F -f does",
		ArgsUsage: "DICT [FILE...]",
		Description: `Examples:
  datq grep blocklist.dat access.log
  datq grep -rnw secrets.dat src
  datq grep -vx known.dat names.txt
  tail -f server.log | datq grep alerts.dat`,
		Flags: textFlags(
			boolean("v", "invert-match", "select the lines that hold no word"),
			boolean("w", "word-regexp", "match whole words only", "words"),
			boolean("x", "line-regexp", "match whole lines only"),
			boolean("o", "only-matching", "print each longest match, not its line"),
			boolean("c", "count", "print the number of selected lines in each file"),
			boolean("l", "files-with-matches", "print the name of each file with a selected line"),
			boolean("q", "quiet", "print nothing, and stop at the first selected line", "silent"),
			boolean("n", "line-number", "start each line with its number"),
			boolean("b", "byte-offset", "start each line with its offset"),
			naming("H", "with-filename", "start each line with the file's name"),
			naming("h", "no-filename", "leave out the file's name"),
			boolean("r", "recursive", "search directories; with no FILE, the current one"),
			&cliapp.BareFlag{Bare: "auto", StringFlag: &cli.StringFlag{
				Name: "color", Aliases: []string{"colour"}, Value: "auto", Usage: "colour `WHEN`: always, never or auto",
			}},
			&cli.BoolFlag{Name: "line-buffered", Usage: "print each line before reading on, as is always done for pipes"},
			&cli.BoolFlag{Name: "ignore-case", Aliases: []string{"i"}, Hidden: true},
			// These are always in force, but fingers and scripts type them.
			&cli.BoolFlag{Name: "text", Aliases: []string{"a"}, Hidden: true},
			&cli.BoolFlag{Name: "fixed-strings", Aliases: []string{"F"}, Hidden: true},
		),
	}, anyArgs, func(q *query) error { return grep(q, names) })
}

// grepper prints or counts the selected lines in pieces of text.
type grepper struct {
	*query
	grepStyle
	opts         loader.GrepOptions
	onlyMatching bool
}

func grep(q *query, names string) error {
	c := q.ctx
	if c.Bool("i") && !q.info.FoldCase && !q.hasRules() {
		return fmt.Errorf("-i needs a dictionary that folds case; make one with: datc %s --fold case -o folded.dat", q.path)
	}
	style, err := newGrepStyle(q, names)
	if err != nil {
		return err
	}
	g := &grepper{query: q, grepStyle: style, onlyMatching: c.Bool("o"), opts: loader.GrepOptions{
		Invert: c.Bool("v"), Words: c.Bool("w") && !c.Bool("x"), WholeLine: c.Bool("x"), Allow: q.allow,
	}}
	if q.info.Words == 0 && !q.info.NoScan && g.opts == (loader.GrepOptions{}) {
		return foundIf(false) // like grep, which then reads nothing and prints no counts
	}
	job := search.Job{Search: g.countLines}
	switch {
	case c.Bool("q"):
		job.Limit = 1
	case c.Bool("l"):
		job.OnePerText, job.Summary = true, g.listed
	case c.Bool("c"):
		job.Summary = g.counted
	case g.onlyMatching && !g.opts.Invert && !g.opts.WholeLine && !q.spansLines():
		job = search.Job{Search: g.printMatches, Echoes: true, NeedsLines: g.numbers}
	default:
		job = search.Job{Search: g.printLines, Echoes: true, NeedsLines: g.numbers}
	}
	job.ByLine = true
	found, err := q.search(c.App.Writer, job)
	if err == nil || c.Bool("q") && found > 0 && errors.Is(err, cliapp.ErrReported) {
		return foundIf(found > 0)
	}
	return err
}

func (g *grepper) countLines(p search.Piece, _ *output.Buffer) (found int64, _ error) {
	opts := g.opts
	opts.Overflow = discard{}
	for _, err := range g.dict.Grep(p.Reader, opts) {
		if err != nil {
			return found, err
		}
		if found++; found == p.Limit {
			break
		}
	}
	return found, nil
}

func (g *grepper) longest() loader.ScanOptions {
	return loader.ScanOptions{Mode: loader.Longest, Words: g.opts.Words, Allow: g.allow}
}

// printMatches serves -o in one scan, since no match can span two lines.
func (g *grepper) printMatches(p search.Piece, out *output.Buffer) (found int64, _ error) {
	printer := g.newPrinter(p, out)
	for m, err := range g.dict.ScanReader(p.Reader, g.longest()) {
		if err != nil {
			return found, err
		}
		found++
		var number int64
		if g.numbers {
			number = m.Line()
		}
		if err := printer.printMatch(number, m.Start, m.Text()); err != nil {
			return found, err
		}
	}
	return found, nil
}

func (g *grepper) printLines(p search.Piece, out *output.Buffer) (found int64, _ error) {
	printer, opts, kept := g.newPrinter(p, out), g.opts, new(overflow)
	defer kept.close()
	opts.Overflow = kept
	for line, err := range g.dict.Grep(p.Reader, opts) {
		switch {
		case err != nil:
		case g.onlyMatching && g.opts.Invert:
		case line.Overflowed > 0:
			err = g.printLongLine(line, kept, printer)
		case g.opts.Invert || !g.onlyMatching && !g.color:
			printer.start(line.Number, line.Offset)
			err = printer.finish(line.Text)
		case g.opts.WholeLine:
			err = g.printWholeLine(line, printer)
		default:
			err = g.printMatchesOf(line, printer)
		}
		if err != nil {
			return found, err
		}
		found++
	}
	return found, nil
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

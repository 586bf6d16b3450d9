package main

import (
	"errors"
	"fmt"
	"math"
	"slices"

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
	var names, list string // the last of -H and -h wins, and the last of -l and -L
	choice := func(into *string, letter, name, usage string) cli.Flag {
		return &cliapp.BareFlag{Bare: letter, StringFlag: &cli.StringFlag{
			Name: name, Aliases: []string{letter}, Usage: usage, Destination: into,
		}}
	}
	number := func(letter, name, usage string) cli.Flag {
		return &cli.Int64Flag{Name: name, Aliases: []string{letter}, Usage: usage}
	}
	return subcommand(&cli.Command{
		Name:      "grep",
		Usage:     "print the lines that hold a word, as grep -a -F -f does",
		ArgsUsage: "DICT [FILE...]",
		Description: `Examples:
  datq grep blocklist.dat access.log
  datq grep -rnw secrets.dat src
  datq grep -vx known.dat names.txt
  datq grep -v rude.dat --json-field text corpus.jsonl
  tail -f server.log | datq grep alerts.dat`,
		Flags: textFlags(slices.Concat(cliapp.Under("Selecting lines",
			boolean("v", "invert-match", "select the lines that hold no word"),
			boolean("w", "word-regexp", "match whole words only", "words"),
			boolean("x", "line-regexp", "match whole lines only"),
			number("m", "max-count", "leave each file after `N` selected lines"),
			boolean("r", "recursive", "search directories; with no FILE, the current one"),
		), cliapp.Under("Printing",
			boolean("o", "only-matching", "print each longest match, not its line"),
			boolean("c", "count", "print the number of selected lines in each file"),
			choice(&list, "l", "files-with-matches", "print the name of each file with a selected line"),
			choice(&list, "L", "files-without-match", "print the name of each file with none"),
			number("A", "after-context", "print `N` lines after each selected one"),
			number("B", "before-context", "print `N` lines before each selected one"),
			number("C", "context", "print `N` lines before and after each"),
			boolean("q", "quiet", "print nothing, and stop at the first selected line", "silent"),
			boolean("n", "line-number", "start each line with its number"),
			boolean("b", "byte-offset", "start each line with its offset"),
			choice(&names, "H", "with-filename", "start each line with the file's name"),
			choice(&names, "h", "no-filename", "leave out the file's name"),
			&cliapp.BareFlag{Bare: "auto", StringFlag: &cli.StringFlag{
				Name: "color", Aliases: []string{"colour"}, Value: "auto", Usage: "colour `WHEN`: always, never or auto",
			}},
			&cli.BoolFlag{Name: "line-buffered", Usage: "print each line before reading on, as is always done for pipes"},
			&cli.BoolFlag{Name: "ignore-case", Aliases: []string{"i"}, Hidden: true},
			// These are always in force, but fingers and scripts type them.
			&cli.BoolFlag{Name: "text", Aliases: []string{"a"}, Hidden: true},
			&cli.BoolFlag{Name: "fixed-strings", Aliases: []string{"F"}, Hidden: true},
		))...),
	}, anyArgs, func(q *query) error { return grep(q, names, list) })
}

// grepper prints or counts the selected lines in pieces of text.
type grepper struct {
	*query
	grepStyle
	opts         loader.GrepOptions
	onlyMatching bool
	separator    []byte // between lines that are not neighbours; nil unless context is asked for
}

// grep runs the command. names is the last of "H" and "h" that was given, and list of "l" and "L".
func grep(q *query, names, list string) error {
	c := q.ctx
	if c.Bool("i") && !q.info.FoldCase && !q.hasRules() {
		return needsCase(q.path)
	} else if c.Bool("i") && q.also != nil && !q.alsoInfo.FoldCase {
		return needsCase(c.String("also"))
	}
	style, err := newGrepStyle(q, names)
	if err != nil {
		return err
	}
	g := &grepper{query: q, grepStyle: style, onlyMatching: c.Bool("o"), opts: loader.GrepOptions{
		Invert: c.Bool("v"), Words: c.Bool("w") && !c.Bool("x"), WholeLine: c.Bool("x"), Allow: q.allow, Also: q.also,
	}}
	if c.Bool("q") {
		list = ""
	}
	takesNone := c.IsSet("m") && c.Int64("m") == 0
	findsNone := q.info.Words == 0 && !q.info.NoScan && g.opts == (loader.GrepOptions{}) && !q.hasField()
	if err := g.readContext(); err != nil {
		return err
	}
	if (takesNone || findsNone) && list != "L" {
		return foundIf(false) // like grep, which then reads nothing and prints no counts
	}
	g.opts.Max = max(0, c.Int64("m")) // to grep, too, a negative number is no limit

	job := search.Job{Search: g.countLines}
	switch {
	case c.Bool("q"):
		job.Limit = 1
	case list == "l":
		job.OnePerText, job.Summary = true, g.listed
	case list == "L":
		job.OnePerText, job.Summary = true, g.unlisted
	case c.Bool("c"):
		job.Summary = g.counted
	default:
		job = search.Job{Search: g.printLines, Echoes: true, NeedsLines: g.numbers, Separator: g.separator}
		if q.hasField() {
			job.Search = g.printRecords
		} else if g.onlyMatching && !g.opts.Invert && !g.opts.WholeLine && !q.spansLines() && g.opts.Max == 0 && g.separator == nil {
			job.Search = g.printMatches
		}
	}
	if takesNone {
		job.Search = func(search.Piece, *output.Buffer) (int64, error) { return 0, nil }
	}
	job.ByLine, job.Whole = true, job.Separator != nil || g.opts.Max > 0
	found, err := q.search(c.App.Writer, job)
	if err == nil || c.Bool("q") && found > 0 && errors.Is(err, cliapp.ErrReported) {
		return foundIf(found > 0)
	}
	return err
}

func needsCase(path string) error {
	return fmt.Errorf("-i needs a dictionary that folds case; make one with: datc %s --fold case -o folded.dat", path)
}

// readContext reads -A and -B, each of which overrides -C.
func (g *grepper) readContext() error {
	for _, side := range []struct {
		flag  string
		lines *int
	}{{"context", &g.opts.Before}, {"context", &g.opts.After}, {"before-context", &g.opts.Before}, {"after-context", &g.opts.After}} {
		if !g.ctx.IsSet(side.flag) {
			continue
		}
		lines, err := g.limit(side.flag)
		if err != nil {
			return err
		}
		*side.lines, g.separator = int(min(lines, math.MaxInt)), append(g.punctuate(nil, "--"), '\n')
	}
	return nil
}

func (g *grepper) longest() loader.ScanOptions {
	return loader.ScanOptions{Mode: loader.Longest, Words: g.opts.Words, Allow: g.allow, Also: g.also}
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

package main

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/internal/escape"
	"github.com/datdict/datdict/loader"
)

func replaceCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "replace",
		Usage:     "print a text with its matches replaced",
		ArgsUsage: "DICT [FILE...]",
		Description: `By default a match gives way to its word's first value, or to nothing if it has
none. All other bytes pass through.

Examples:
  datq replace spellings.dat --keep-case draft.txt > final.txt
  datq replace names.dat --mode all --words --with '[name]' report.txt
  datq replace places.dat --template '<a href="{value}">{text}</a>' page.txt
  datq replace names.dat --mode all --csv-column comment --mask '*' survey.csv
  tail -f chat.log | datq replace rude.dat --mode all --widen --mask '*'`,
		Flags: textFlags(
			&cli.StringFlag{Name: "with", Usage: "replace each match by `TEXT`"},
			&cli.StringFlag{Name: "template", Usage: "replace it by `TEXT`, with {text}, {word}, {value} and {id} filled in"},
			&cli.BoolFlag{Name: "keep-case", Usage: "give the replacement the match's lower case, Capital or UPPER CASE"},
			&cli.StringFlag{Name: "mask", Usage: "replace each character of a match by `C`"},
			&cli.StringFlag{Name: "mode", Value: "longest", Usage: "with `MODE` all, replace matches that overlap as one, so that no part of any is left"},
			&cli.BoolFlag{Name: "widen", Usage: "replace the whole words that a match stands in"},
			&cli.BoolFlag{Name: "keep-encoding", Usage: "write the input's encoding and byte-order mark, not UTF-8"},
			wordsFlag()),
	}, anyArgs, replace)
}

func replace(q *query) error {
	opts, err := q.replaceOptions()
	if err != nil {
		return err
	}
	hasField, keepsEncoding := q.hasField(), q.ctx.Bool("keep-encoding")
	change := func(w io.Writer, p search.Piece) (int64, error) {
		if !hasField {
			return q.dict.Replace(w, p.Reader, opts)
		}
		if len(q.args) > 1 { // or a file's last record could run into the next one's first
			p.Reader = &endedLines{r: p.Reader}
		}
		return q.dict.ReplaceRecords(w, p.Reader, p.Field, opts)
	}
	job := search.Job{Echoes: true, Search: func(p search.Piece, out *output.Buffer) (int64, error) {
		if !keepsEncoding || !p.Converted() {
			return change(out, p)
		}
		w := p.Encoder(out)
		replaced, err := change(w, p)
		if err == nil {
			err = w.Close()
		}
		return replaced, err
	}}
	if !q.terminal {
		_, err = q.search(q.ctx.App.Writer, job)
		return err
	}
	w := escape.NewTextWriter(q.ctx.App.Writer)
	_, err = q.search(w, job)
	return cmp.Or(err, w.Close())
}

// endedLines adds a newline to a text whose last line lacks one.
type endedLines struct {
	r              io.Reader
	unended, ended bool
}

func (e *endedLines) Read(p []byte) (n int, err error) {
	if !e.ended {
		if n, err = e.r.Read(p); n > 0 {
			e.unended = p[n-1] != '\n'
		}
		if e.ended = err == io.EOF; !e.ended {
			return n, err
		}
	}
	if e.unended && n == len(p) {
		return n, nil
	}
	if e.unended {
		p[n], e.unended = '\n', false
		n++
	}
	return n, io.EOF
}

func (q *query) replaceOptions() (loader.ReplaceOptions, error) {
	c := q.ctx
	scan, err := q.scanOptions()
	opts := loader.ReplaceOptions{
		Words: scan.Words, Allow: scan.Allow, Also: scan.Also, All: scan.Mode == loader.All,
		Mask: c.String("mask"), Template: c.String("template"), KeepCase: c.Bool("keep-case"), Widen: c.Bool("widen"),
	}
	ways := slices.DeleteFunc([]string{"with", "mask", "template"}, func(flag string) bool { return !c.IsSet(flag) })
	switch {
	case err != nil:
		return opts, err
	case len(ways) > 1:
		return opts, cliapp.Usagef("give --%s or --%s, not both", ways[0], ways[1])
	case len(ways) == 0 && !q.hasValues():
		return opts, cliapp.Usagef("%s has no values to replace its words by; give --with TEXT, --template TEXT or --mask C", q.path)
	case strings.Contains(strings.ReplaceAll(opts.Template, "{{", ""), "{value}") && !q.hasValues() && q.info.Words > 0:
		return opts, cliapp.Usagef("%s has no values to put for {value}; use {word} or {text}", q.path)
	case c.IsSet("mask") && opts.KeepCase:
		return opts, cliapp.Usagef("give --mask or --keep-case, not both")
	case c.IsSet("mask") && utf8.RuneCountInString(opts.Mask) != 1:
		return opts, cliapp.Usagef("--mask needs one character, not %q; --with takes any text", opts.Mask)
	case c.String("with") != "" && !opts.KeepCase: // unlike a function, a template lets a long stretch pass unheld
		opts.Template = strings.NewReplacer("{", "{{", "}", "}}").Replace(c.String("with"))
	case c.IsSet("with"), c.IsSet("template") && opts.Template == "":
		with := c.String("with")
		opts.With = func(dst []byte, _ int, _ []byte) []byte { return append(dst, with...) }
	case c.IsSet("template"):
		// The loader's own refusal, before any text is waited for.
		_, err = q.dict.ReplaceString("", opts)
	}
	return opts, err
}

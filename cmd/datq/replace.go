package main

import (
	"cmp"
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
		Usage:     "print a text with each longest match replaced",
		ArgsUsage: "DICT [FILE...]",
		Description: `By default a match gives way to its word's first value, or to nothing if it has
none. All other bytes pass through.

Examples:
  datq replace spellings.dat draft.txt > final.txt
  datq replace names.dat --words --with '[name]' report.txt
  tail -f chat.log | datq replace rude.dat --mask '*'`,
		Flags: textFlags(
			&cli.StringFlag{Name: "with", Usage: "replace each match by `TEXT`"},
			&cli.StringFlag{Name: "mask", Usage: "replace each character of a match by `C`"},
			&cli.StringFlag{Name: "mode", Value: "longest", Usage: "with `MODE` all, mask every character that any match covers"},
			wordsFlag()),
	}, anyArgs, replace)
}

func replace(q *query) error {
	opts, err := q.replaceOptions()
	if err != nil {
		return err
	}
	job := search.Job{
		Echoes: true,
		Search: func(p search.Piece, out *output.Buffer) (int64, error) { return q.dict.Replace(out, p.Reader, opts) },
	}
	if !q.terminal {
		_, err = q.search(q.ctx.App.Writer, job)
		return err
	}
	w := escape.NewTextWriter(q.ctx.App.Writer)
	_, err = q.search(w, job)
	return cmp.Or(err, w.Close())
}

func (q *query) replaceOptions() (loader.ReplaceOptions, error) {
	scan, err := q.scanOptions()
	opts := loader.ReplaceOptions{Words: scan.Words, Allow: scan.Allow, All: scan.Mode == loader.All}
	with, mask := q.ctx.String("with"), q.ctx.String("mask")
	switch {
	case err != nil:
		return opts, err
	case opts.All && !q.ctx.IsSet("mask"):
		return opts, cliapp.Usagef("--mode all needs --mask C, since matches that overlap cannot each be replaced")
	case q.ctx.IsSet("with") && q.ctx.IsSet("mask"):
		return opts, cliapp.Usagef("give --with or --mask, not both")
	case q.ctx.IsSet("with"):
		opts.With = func(dst []byte, _ int, _ []byte) []byte { return append(dst, with...) }
	case q.ctx.IsSet("mask"):
		if utf8.RuneCountInString(mask) != 1 {
			return opts, cliapp.Usagef("--mask needs one character, not %q; --with takes any text", mask)
		}
		opts.Mask = mask
	case !q.info.HasValues:
		return opts, cliapp.Usagef("%s has no values to replace its words by; give --with TEXT or --mask C", q.path)
	}
	return opts, nil
}

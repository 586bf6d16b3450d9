package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/loader"
)

func countCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "count",
		Usage:     "print how often each word occurs in a text",
		ArgsUsage: "DICT [FILE...]",
		Description: `Each line is COUNT and the word, summed over all files; the most frequent come
first, ties by ID.

Examples:
  datq count words.dat book.txt --limit 10
  datq count words.dat --mode longest --words chapter*.txt`,
		Flags: textFlags(modeFlag(), wordsFlag(), limitFlag(), jsonFlag()),
	}, anyArgs, count)
}

func count(q *query) error {
	opts, err := q.scanOptions()
	if err != nil {
		return err
	}
	limit, err := q.limit("limit")
	if err != nil {
		return err
	}
	var totals search.Totals
	found, searchErr := q.search(q.ctx.App.Writer, search.Job{
		FewPieces: true,
		Search: func(p search.Piece, _ *output.Buffer) (int64, error) {
			var tallies []loader.Tally
			var err error
			if p.Field != (loader.Field{}) {
				tallies, err = q.dict.CountRecords(p.Reader, p.Field, opts)
			} else {
				tallies, err = q.dict.Count(p.Reader, opts)
			}
			if p.AwaitTurn() {
				totals.Add(tallies)
			}
			return int64(len(tallies)), err
		},
	})
	if searchErr != nil && !errors.Is(searchErr, cliapp.ErrReported) {
		return searchErr
	}
	var word []byte
	tallies := totals.Sorted()
	for _, t := range tallies[:min(limit, int64(len(tallies)))] {
		if word, err = q.appendWord(word[:0], t.ID); err != nil {
			return err
		}
		dst := q.text(q.number(q.begin(q.out.Data), "count", t.Count), "word", word)
		if q.json {
			dst = q.number(dst, "id", int64(t.ID))
		}
		if err := q.print(dst); err != nil {
			return err
		}
	}
	if searchErr != nil {
		return searchErr
	}
	return foundIf(found > 0 && limit > 0)
}

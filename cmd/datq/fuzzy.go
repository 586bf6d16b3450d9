package main

import (
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/loader"
)

func fuzzyCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "fuzzy",
		Usage:     "print the entries within a few edits of a word",
		ArgsUsage: "DICT WORD",
		Description: `An edit inserts, deletes or substitutes a character. Each line is the distance
and the entry; the nearest come first, then the heaviest, then by ID.

Examples:
  datq fuzzy words.dat aple
  datq fuzzy words.dat sunflwr --distance 2 --limit 5`,
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "distance", Value: 1, Usage: "allow `N` edits, at most 3"},
			&cli.BoolFlag{Name: "swaps", Usage: "count exchanging two neighbours as one edit"},
			limitFlag(), jsonFlag(),
		},
	}, oneArg, fuzzy)
}

func fuzzy(q *query) error {
	distance := q.ctx.Int("distance")
	if distance < 0 || distance > 3 {
		return cliapp.Usagef("--distance must be from 0 to 3, not %d", distance)
	}
	search := q.dict.Fuzzy
	if q.ctx.Bool("swaps") {
		search = q.dict.FuzzySwaps
	}
	return printEach(q, search(q.args[0], distance), func(n loader.Neighbor) error {
		return q.endWithEntry(q.number(q.begin(q.out.Data), "distance", int64(n.Distance)), n.Entry)
	})
}

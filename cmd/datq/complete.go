package main

import (
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
)

func completeCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "complete",
		Usage:     "print the entries that start with a prefix",
		ArgsUsage: "DICT PREFIX",
		Description: `Entries come in ID order, or with --top by weight, ties by ID.

--distance forgives typos in PREFIX. An edit inserts, deletes or substitutes a
character, or exchanges two neighbours. Each line is then the distance and the
entry; the nearest come first, then the heaviest, then by ID.

Examples:
  datq complete words.dat app --limit 20
  datq complete words.dat '' --top 10
  datq complete cities.dat amstr --distance 1 --top 10`,
		Flags: []cli.Flag{
			&cli.Int64Flag{Name: "top", Usage: "print the `K` heaviest"},
			&cli.IntFlag{Name: "distance", Usage: "allow `N` edits in the prefix, at most 2"},
			limitFlag(), jsonFlag(),
		},
	}, oneArg, complete)
}

func complete(q *query) error {
	switch {
	case q.ctx.IsSet("distance"):
		distance, err := q.distance(2)
		if err != nil {
			return err
		}
		return printEach(q, q.dict.CompleteFuzzy(q.args[0], distance), q.printNeighbor)
	case q.ctx.IsSet("top"):
		if !q.info.HasWeights {
			cliapp.Warnf(q.ctx.App, "%s: warning: it has no weights, so --top gives ID order; compile it with --weight-column", q.path)
		}
		return printEach(q, q.dict.Top(q.args[0]), q.printEntry)
	}
	return printEach(q, q.dict.Complete(q.args[0]), q.printEntry)
}

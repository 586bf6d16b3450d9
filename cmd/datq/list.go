package main

import (
	"net/netip"

	"github.com/urfave/cli/v2"
)

func listCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "list",
		Usage:     "print every entry, in ID order",
		ArgsUsage: "DICT",
		Description: `Examples:
  datq list words.dat --limit 20
  datq list words.dat --json > words.jsonl`,
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "merge", Usage: "print only the fewest networks that cover the same addresses"},
			limitFlag(), jsonFlag(),
		},
	}, noArgs, func(q *query) error {
		if q.ctx.Bool("merge") {
			return printEach(q, q.dict.Merged(), func(network netip.Prefix) error {
				return q.print(q.text(q.begin(q.out.Data), "word", network.AppendTo(nil)))
			})
		}
		return printEach(q, q.dict.Complete(""), q.printEntry)
	})
}

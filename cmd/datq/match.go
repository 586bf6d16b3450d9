package main

import "github.com/urfave/cli/v2"

func matchCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "match",
		Usage:     "print the entries that match a regular expression",
		ArgsUsage: "DICT REGEX",
		Description: `The whole word must match. The syntax is Go's, and entries come in ID order.

Examples:
  datq match words.dat 'un.*able'
  datq match words.dat '[bc]a.{2}s' --limit 10`,
		Flags: []cli.Flag{limitFlag(), jsonFlag()},
	}, oneArg, func(q *query) error {
		return printEach(q, q.dict.Matching(q.args[0]), q.printEntry)
	})
}

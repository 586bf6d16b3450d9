package main

import "github.com/urfave/cli/v2"

func listCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "list",
		Usage:     "print every entry, in ID order",
		ArgsUsage: "DICT",
		Description: `Examples:
  datq list words.dat --limit 20
  datq list words.dat --json > words.jsonl`,
		Flags: []cli.Flag{limitFlag(), jsonFlag()},
	}, noArgs, func(q *query) error {
		return printEach(q, q.dict.Complete(""), q.printEntry)
	})
}

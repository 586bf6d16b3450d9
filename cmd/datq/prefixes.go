package main

import (
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/loader"
)

func prefixesCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "prefixes",
		Usage:     "print the entries that are prefixes of a text, shortest first",
		ArgsUsage: "DICT TEXT",
		Description: `Examples:
  datq prefixes words.dat sunflowers
  datq prefixes dialling-codes.dat 4420794600 | tail -n 1`,
		Flags: []cli.Flag{limitFlag(), jsonFlag()},
	}, oneArg, func(q *query) error {
		return printEach(q, q.dict.Prefixes(q.args[0]), func(m loader.Match) error { return q.printID(m.ID) })
	})
}

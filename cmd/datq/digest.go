package main

import (
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/patch"
)

func digestCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "digest",
		Usage:     "print a SHA-256 of a dictionary's content",
		ArgsUsage: "DICT",
		Description: `It covers the entries, their conditions, the kind of key and the folding. It is the
same for every layout, compression, release and machine, and leaves out the metadata.

Examples:
  datq digest words.dat
  datq digest words.dat.zst --json`,
		Flags: []cli.Flag{jsonFlag()},
	}, noArgs, func(q *query) error {
		digest, err := patch.Digest(q.dict)
		if err != nil {
			return err
		}
		return q.print(q.text(q.begin(q.out.Data), "digest", []byte(digest)))
	})
}

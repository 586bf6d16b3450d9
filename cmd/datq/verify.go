package main

import "github.com/urfave/cli/v2"

func verifyCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "verify",
		Usage:     "check a dictionary's checksums and structure",
		ArgsUsage: "DICT",
		Description: `It prints ok, or names the damaged section and exits with code 2.

Examples:
  datq verify words.dat
  datq verify new.dat && mv new.dat words.dat`,
		Flags: []cli.Flag{jsonFlag()},
	}, noArgs, verify)
}

func verify(q *query) error {
	if err := q.dict.Verify(); err != nil {
		return err
	}
	if q.json {
		return q.print(append(q.out.Data, `{"ok":true,`...))
	}
	return q.print(append(q.out.Data, "ok\t"...))
}

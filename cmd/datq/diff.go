package main

import (
	"errors"
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/patch"
)

func diffCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "diff",
		Usage:     "print the patch that leads from one dictionary to another",
		ArgsUsage: "OLD NEW",
		Description: `A line starts with - for an entry removed, + for one added and ~ for one changed.
The exit code is 0 if there is no difference, 1 if there is, and 2 after an error.

Examples:
  datq diff old.dat new.dat > new.patch
  datq diff old.dat new.dat.zst | less

Apply a patch with: datc old.dat --patch new.patch -o new.dat`,
	}, oneArg, diff)
}

func diff(q *query) error {
	if q.path == "-" && q.args[0] == "-" {
		return cliapp.Usagef("standard input cannot hold both dictionaries")
	}
	newer, err := openDict(q.ctx, q.args[0])
	if err != nil {
		return err
	}
	defer func() { _ = newer.Close() }() // nothing was written to it
	differ, err := patch.Diff(q.ctx.App.Writer, q.dict, newer)
	if errors.Is(err, patch.ErrIncomparable) {
		return fmt.Errorf("%s and %s: %w", q.path, q.args[0], err)
	} else if err != nil {
		return err
	}
	return foundIf(!differ)
}

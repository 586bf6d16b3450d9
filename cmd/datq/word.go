package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
)

func wordCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "word",
		Usage:     "print the entry of each ID",
		ArgsUsage: "DICT [ID...]",
		Description: `With no ID, or for -, IDs come from standard input, one a line.
The exit code is 1 if any ID has no entry.

Examples:
  datq word words.dat 0 17
  seq 100 109 | datq word words.dat`,
		Flags: []cli.Flag{encodingFlag(), jsonFlag()},
	}, anyArgs, word)
}

func word(q *query) error {
	allFound := true
	err := q.eachBatch(func(texts []string) error {
		for _, text := range texts {
			id, err := strconv.Atoi(strings.TrimSpace(text))
			switch {
			case err != nil && !errors.Is(err, strconv.ErrRange):
				return fmt.Errorf("%.40q is not an ID, which is a whole number; 'datq lookup' takes words", text)
			case id < 0 || id >= q.info.Words:
				allFound = false
				err = q.out.Flush()
				cliapp.Warnf(q.ctx.App, "no entry has ID %.40s: IDs start at 0, and there are %d", text, q.info.Words)
			default:
				err = q.printID(id)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return foundIf(allFound)
}

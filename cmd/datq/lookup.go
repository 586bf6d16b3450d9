package main

import (
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/loader"
)

func lookupCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "lookup",
		Usage:     "print the entry of each word",
		ArgsUsage: "DICT [WORD...]",
		Description: `With no WORD, or for -, words come from standard input, one a line.
On rules, each line is the name or address, then the entry of the most specific
rule that covers it. The exit code is 1 if any word is absent.

Examples:
  datq lookup words.dat apple pear
  datq lookup words.dat --missing < candidates.txt
  datq lookup words.dat -- -ism`,
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "missing", Usage: "print the absent words instead"},
			encodingFlag(), jsonFlag(),
		},
	}, anyArgs, lookup)
}

func lookup(q *query) error {
	missing, allFound := q.ctx.Bool("missing"), true
	// Otherwise the word asked for is all that the entry could add to the ID.
	needsEntry := q.folds() || q.info.HasWeights
	var ids []int
	err := q.eachBatch(func(words []string) (err error) {
		if ids, err = q.dict.LookupBatch(ids[:0], words); err != nil {
			return err
		}
		for i, id := range ids {
			allFound = allFound && id >= 0
			switch {
			case missing != (id < 0):
			case missing:
				err = q.print(q.text(q.begin(q.out.Data), "word", []byte(words[i])))
			case q.hasRules():
				err = q.printCovered(words[i], id)
			case needsEntry:
				err = q.printID(id)
			default:
				err = q.printEntry(loader.Entry{ID: id, Word: words[i]})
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

// printCovered prints a name or an address, and the entry of its rule.
func (q *query) printCovered(query string, id int) error {
	e, err := q.dict.Entry(id)
	if err != nil {
		return err
	}
	return q.endWithEntry(q.text(q.begin(q.out.Data), "query", []byte(query)), e)
}

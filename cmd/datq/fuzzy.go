package main

import (
	"errors"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/loader"
)

func fuzzyCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "fuzzy",
		Usage:     "print the entries within a few edits of a word",
		ArgsUsage: "DICT [WORD]",
		Description: `An edit inserts, deletes or substitutes a character. Each line is the distance
and the entry; the nearest come first, then the heaviest, then by ID.

With no WORD, words come from standard input, one a line. Each line then starts
with the word that was asked for, and --limit counts for each word.

Examples:
  datq fuzzy words.dat aple
  datq fuzzy words.dat sunflwr --distance 2 --limit 5
  datq fuzzy words.dat --distance 2 --swaps --limit 1 < typos.txt`,
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "distance", Value: 1, Usage: "allow `N` edits, at most 3"},
			&cli.BoolFlag{Name: "swaps", Usage: "count exchanging two neighbours as one edit"},
			limitFlag(), encodingFlag(), jsonFlag(),
		},
	}, anyArgs, fuzzy)
}

func fuzzy(q *query) error {
	if len(q.args) > 1 {
		return cliapp.Usagef("unexpected argument %q: fuzzy takes DICT [WORD]; give many words on standard input", q.args[1])
	}
	distance, err := q.distance(3)
	if err != nil {
		return err
	}
	search := q.dict.Fuzzy
	if q.ctx.Bool("swaps") {
		search = q.dict.FuzzySwaps
	}
	if len(q.args) == 1 {
		return printEach(q, search(q.args[0], distance), q.printNeighbor)
	}

	found := false
	err = q.eachStdinBatch(func(words []string) error {
		for _, word := range words {
			err := printEach(q, search(word, distance), func(n loader.Neighbor) error {
				found = true
				return q.endWithNeighbor(q.text(q.begin(q.out.Data), "query", []byte(word)), n)
			})
			if err != nil && !errors.Is(err, cliapp.ErrNotFound) {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	return foundIf(found)
}

// distance returns the value of --distance, which may be at most so much.
func (q *query) distance(most int) (int, error) {
	distance := q.ctx.Int("distance")
	if distance < 0 || distance > most {
		return 0, cliapp.Usagef("--distance must be from 0 to %d, not %d", most, distance)
	}
	return distance, nil
}

func (q *query) printNeighbor(n loader.Neighbor) error {
	return q.endWithNeighbor(q.begin(q.out.Data), n)
}

// endWithNeighbor adds a distance and an entry to the record begun in dst, and prints it.
func (q *query) endWithNeighbor(dst []byte, n loader.Neighbor) error {
	return q.endWithEntry(q.number(dst, "distance", int64(n.Distance)), n.Entry)
}

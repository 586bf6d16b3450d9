package main

import (
	"iter"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/loader"
)

// query is one run of a subcommand, with its dictionary open.
type query struct {
	style
	ctx      *cli.Context
	dict     *loader.Dict
	allow    *loader.Dict // nil without --allow
	also     *loader.Dict // nil without --also
	info     loader.Info
	alsoInfo loader.Info
	path     string   // of the dictionary
	args     []string // those after the dictionary
	out      *output.Buffer
}

// isTerminal is a variable so that tests can stand in for a terminal.
var isTerminal = cliapp.IsTerminal

// arity is how many arguments a subcommand takes after the dictionary.
type arity int

const (
	noArgs arity = iota
	oneArg
	anyArgs
)

// subcommand completes cmd with what all subcommands share: it checks the
// arguments, opens the dictionary, calls run and flushes the output.
func subcommand(cmd *cli.Command, takes arity, run func(*query) error) *cli.Command {
	cmd.Flags = append(cmd.Flags, &cli.StringFlag{
		Name: "max-size", DefaultText: "4GiB",
		Usage: "let a compressed, piped or expanded dictionary take `SIZE` of memory",
	})
	cmd.Action = func(c *cli.Context) error {
		switch {
		case c.NArg() == 0, takes == oneArg && c.NArg() == 1:
			return cliapp.Usagef("%s needs %s; the dictionary comes first", cmd.Name, cmd.ArgsUsage)
		case takes != anyArgs && c.NArg() > 1+int(takes):
			return cliapp.Usagef("unexpected argument %q: %s takes %s", c.Args().Get(1+int(takes)), cmd.Name, cmd.ArgsUsage)
		}
		dict, err := openDict(c, c.Args().First())
		if err != nil {
			return misplaced(err, cmd, c.Args().Slice())
		}
		defer func() { _ = dict.Close() }() // nothing was written to it
		q := &query{
			style: style{json: c.Bool("json"), terminal: isTerminal(c.App.Writer)},
			ctx:   c, dict: dict, info: dict.Info(), path: c.Args().First(), args: c.Args().Tail(),
			out: output.NewBuffer(c.App.Writer),
		}
		if c.IsSet("allow") {
			if q.allow, err = openOther(c, "allow"); err != nil {
				return err
			}
			defer func() { _ = q.allow.Close() }()
		}
		if c.IsSet("also") {
			if q.also, err = openOther(c, "also"); err != nil {
				return err
			}
			defer func() { _ = q.also.Close() }()
			q.alsoInfo = q.also.Info()
		}
		err = run(q)
		if flushErr := q.out.Flush(); flushErr != nil {
			return flushErr
		}
		return err
	}
	return cmd
}

// owner returns the dictionary that has the word with an ID, and its own ID for it.
func (q *query) owner(id int) (*loader.Dict, int) {
	if q.also != nil && id >= q.info.Words {
		return q.also, id - q.info.Words
	}
	return q.dict, id
}

func (q *query) appendWord(dst []byte, id int) ([]byte, error) {
	dict, id := q.owner(id)
	return dict.AppendWord(dst, id)
}

func (q *query) valuesOf(id int) iter.Seq2[[]byte, error] {
	dict, id := q.owner(id)
	return dict.Values(id)
}

func (q *query) hasValues() bool { return q.info.HasValues || q.alsoInfo.HasValues }

// claimStdin checks that standard input is free to give words or text.
func (q *query) claimStdin() error {
	if q.path == "-" {
		return cliapp.Usagef("standard input cannot hold both the dictionary and what is to be searched")
	}
	return nil
}

func jsonFlag() cli.Flag { return &cli.BoolFlag{Name: "json", Usage: "print JSON Lines"} }

func limitFlag() cli.Flag { return &cli.Int64Flag{Name: "limit", Usage: "stop after `N` results"} }

// limit returns the least of the named flags that were given, or no limit.
func (q *query) limit(flags ...string) (int64, error) {
	limit := int64(math.MaxInt64)
	for _, name := range flags {
		if q.ctx.IsSet(name) {
			limit = min(limit, q.ctx.Int64(name))
		}
		if limit < 0 {
			return 0, cliapp.Usagef("--%s must not be negative", name)
		}
	}
	return limit, nil
}

// foundIf returns the result of a query that met no error.
func foundIf(found bool) error {
	if !found {
		return cliapp.ErrNotFound
	}
	return nil
}

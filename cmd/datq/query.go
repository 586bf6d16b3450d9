package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"unicode/utf8"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/loader"
)

// query is one run of a subcommand, with its dictionary open.
type query struct {
	style
	ctx  *cli.Context
	dict *loader.Dict
	info loader.Info
	path string   // of the dictionary
	args []string // those after the dictionary
	out  *output.Buffer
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
		Usage: "let a compressed or piped dictionary take `SIZE` of memory",
	})
	cmd.Action = func(c *cli.Context) error {
		switch {
		case c.NArg() == 0, takes == oneArg && c.NArg() == 1:
			return cliapp.Usagef("%s needs %s", cmd.Name, cmd.ArgsUsage)
		case takes != anyArgs && c.NArg() > 1+int(takes):
			return cliapp.Usagef("unexpected argument %q: %s takes %s", c.Args().Get(1+int(takes)), cmd.Name, cmd.ArgsUsage)
		}
		dict, err := openDict(c)
		if err != nil {
			return err
		}
		defer func() { _ = dict.Close() }() // nothing was written to it
		q := &query{
			style: style{json: c.Bool("json"), terminal: isTerminal(c.App.Writer)},
			ctx:   c, dict: dict, info: dict.Info(), path: c.Args().First(), args: c.Args().Tail(),
			out: output.NewBuffer(c.App.Writer),
		}
		err = run(q)
		if flushErr := q.out.Flush(); flushErr != nil {
			return flushErr
		}
		return err
	}
	return cmd
}

func openDict(c *cli.Context) (dict *loader.Dict, err error) {
	var opts loader.Options
	if c.IsSet("max-size") {
		size, err := humanize.ParseBytes(c.String("max-size"))
		if err != nil || size == 0 || size > math.MaxInt64 {
			return nil, cliapp.Usagef("--max-size needs a size such as 8GiB, not %q", c.String("max-size"))
		}
		opts.MaxSize = int64(size)
	}
	if path := c.Args().First(); path != "-" {
		dict, err = opts.Open(path)
	} else if dict, err = readDict(opts, os.Stdin); err != nil {
		err = fmt.Errorf("standard input: %w", err)
	}
	if errors.Is(err, loader.ErrTooLarge) {
		return nil, fmt.Errorf("%w (--max-size raises the limit)", err)
	}
	return dict, err
}

// defaultMaxSize is the loader's own limit when none is given.
const defaultMaxSize = 4 << 30

func readDict(opts loader.Options, stdin io.Reader) (*loader.Dict, error) {
	limit, r := cmp.Or(opts.MaxSize, defaultMaxSize), bufio.NewReader(stdin)
	if head, _ := r.Peek(512); utf8.Valid(head) {
		// No dictionary starts with text, and this much lets the loader say so.
		return opts.OpenBytes(head)
	}
	data, err := io.ReadAll(io.LimitReader(r, limit))
	if err != nil {
		return nil, err
	}
	if _, err := r.Peek(1); err == nil {
		return nil, fmt.Errorf("%w: the limit is %d bytes", loader.ErrTooLarge, limit)
	}
	return opts.OpenBytes(data)
}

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

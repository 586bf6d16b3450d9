// Datc compiles wordlists into a dictionary file, which datq and the loader
// package query. Run datc --help for its flags.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
)

func main() {
	// Signals stay caught until the build has cleaned up: timeout, for one, sends two.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	code := cliapp.Run(ctx, newApp(), os.Args)
	stop()
	os.Exit(code)
}

func newApp() *cli.App {
	var f flags
	return &cli.App{
		Name:      "datc",
		Usage:     "compile wordlists into a dictionary",
		ArgsUsage: "INPUT... [-o OUT.dat]",
		Flags:     f.define(),
		Action: func(c *cli.Context) error {
			j, err := f.job(c)
			if err != nil {
				return cliapp.Usagef("%w", err)
			}
			return j.run(c.Context, newFeedback(c.App, f.quiet))
		},
		Description: `
An INPUT is a wordlist (plain, gzip or zstd) or a compiled dictionary; - is
standard input. By default a line holds a word, then optionally a tab and its value.

Examples:
  datc words.txt                                       write words.dat
  datc words.txt --fold case -o words.dat.zst          ignore case; compress
  datc dict.txt --format fields                        word, weight, tag
  datc terms.csv --word-column term --encoding gbk     a spreadsheet's export
  datc a.dat new.txt --exclude old.txt -o a.dat        add and remove words
  datc banned.txt --fold case --wildcards              darn* matches darned
  datc a.dat --patch new.patch -o a.dat                update; see datq diff
  datc --keys ip drop.txt                              networks and ranges
  datc a.dat --compact -o small.dat                    shrink
  datc a.dat.zst -o a.dat                              unpack`,
	}
}

// Command datq queries dictionaries compiled by datc: it looks words up,
// completes them, and finds, counts or replaces them in text.
package main

import (
	"context"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
)

func main() { os.Exit(cliapp.Run(context.Background(), newApp(), os.Args)) }

func newApp() *cli.App {
	return &cli.App{
		Name:      "datq",
		Usage:     "query a dictionary compiled by datc",
		UsageText: "datq COMMAND [flags] DICT [ARG...]",
		Description: `Output is tab-separated, or JSON Lines with --json. An entry prints as its word,
its ID, its weight if the dictionary has weights, and its values.
The exit code is 0 if found or done, 1 if nothing was found, and 2 after an error.

Examples:
  datq lookup words.dat apple
  datq complete words.dat app --top 10
  datq scan words.dat book.txt --mode longest
  tail -f server.log | datq grep blocklist.dat
  datq scan --help`,
		Commands: []*cli.Command{
			lookupCommand(), wordCommand(), listCommand(), prefixesCommand(), completeCommand(), fuzzyCommand(), matchCommand(),
			scanCommand(), countCommand(), grepCommand(), replaceCommand(), segmentCommand(),
			infoCommand(), verifyCommand(), dumpCommand(), digestCommand(), diffCommand(),
		},
	}
}

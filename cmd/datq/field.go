package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/internal/textio/record"
)

const jsonFieldFlag = "json-field"

// fieldFlags returns the flags that make a text records, and choose their fields.
func fieldFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: jsonFieldFlag, KeepSpace: true, Usage: "search only the member `NAME` of JSON Lines, or a pointer such as /messages/*/content; may be repeated"},
		&cli.StringSliceFlag{Name: "csv-column", KeepSpace: true, Usage: "search only column `N` of CSV: a number from 1, or a name in the header; may be repeated"},
		&cli.BoolFlag{Name: "header", Usage: "with a column's number: the first row is a header"},
		&cli.StringFlag{Name: "delimiter", DefaultText: "detected", Usage: "split CSV at `C`, which may be the word tab"},
		&cli.IntFlag{Name: "skip-lines", Usage: "the first `N` lines are titles above the records"},
	}
}

// fields returns what those flags say, which is zero for a plain text.
func (q *query) fields() (record.Fields, error) {
	c := q.ctx
	f := record.Fields{Header: c.Bool("header"), Delimiter: c.String("delimiter"), SkipLines: c.Int("skip-lines")}
	if f.Delimiter == "tab" || f.Delimiter == `\t` {
		f.Delimiter = "\t"
	}
	switch {
	case c.IsSet(jsonFieldFlag) && c.IsSet("csv-column"):
		return f, cliapp.Usagef("give --json-field or --csv-column, not both")
	case !c.IsSet("csv-column") && (f.Header || f.Delimiter != ""):
		return f, cliapp.Usagef("--header and --delimiter need --csv-column")
	case c.IsSet(jsonFieldFlag):
		f.JSON = c.StringSlice(jsonFieldFlag)
	case c.IsSet("csv-column"):
		f.Columns = c.StringSlice("csv-column")
	case f.SkipLines != 0:
		return f, cliapp.Usagef("--skip-lines needs --json-field or --csv-column")
	default:
		return f, nil
	}
	if err := new(record.Reader).Reset(nil, f); err != nil {
		return f, cliapp.Usagef("%v", err)
	}
	return f, nil
}

func (q *query) hasField() bool { return q.ctx.IsSet(jsonFieldFlag) || q.ctx.IsSet("csv-column") }

// lacksField reports whether the command could have been given a field, and was not.
func (q *query) lacksField() bool {
	return !q.hasField() && slices.ContainsFunc(q.ctx.Command.Flags, func(f cli.Flag) bool { return f.Names()[0] == jsonFieldFlag })
}

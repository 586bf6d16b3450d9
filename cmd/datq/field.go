package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/internal/textio/record"
	"github.com/datdict/datdict/loader"
)

const jsonFieldFlag = "json-field"

// fieldFlags returns the flags that make a text records, and choose their field.
func fieldFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: jsonFieldFlag, Usage: "search only the member `NAME` of JSON Lines, or a pointer such as /user/name"},
		&cli.StringFlag{Name: "csv-column", Usage: "search only column `N` of CSV: a number from 1, or a name in the header"},
		&cli.BoolFlag{Name: "header", Usage: "with a column's number: the first row is a header"},
		&cli.StringFlag{Name: "delimiter", DefaultText: "detected", Usage: "split CSV at `C`, which may be the word tab"},
	}
}

// field returns what those flags say, which is zero for a plain text.
func (q *query) field() (loader.Field, error) {
	c := q.ctx
	f := loader.Field{JSON: c.String(jsonFieldFlag), Column: c.String("csv-column"), Header: c.Bool("header"), Delimiter: c.String("delimiter")}
	if f.Delimiter == "tab" || f.Delimiter == `\t` {
		f.Delimiter = "\t"
	}
	switch {
	case c.IsSet(jsonFieldFlag) && c.IsSet("csv-column"):
		return f, cliapp.Usagef("give --json-field or --csv-column, not both")
	case !c.IsSet("csv-column") && (f.Header || f.Delimiter != ""):
		return f, cliapp.Usagef("--header and --delimiter need --csv-column")
	case !q.hasField():
		return f, nil
	}
	if err := new(record.Reader).Reset(nil, record.Field(f)); err != nil {
		return f, cliapp.Usagef("%v", err)
	}
	return f, nil
}

func (q *query) hasField() bool { return q.ctx.IsSet(jsonFieldFlag) || q.ctx.IsSet("csv-column") }

// lacksField reports whether the command could have been given a field, and was not.
func (q *query) lacksField() bool {
	return !q.hasField() && slices.ContainsFunc(q.ctx.Command.Flags, func(f cli.Flag) bool { return f.Names()[0] == jsonFieldFlag })
}

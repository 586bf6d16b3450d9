package main

import (
	"cmp"
	"io"
	"runtime"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/cmd/internal/search"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
)

// pieceSize is the most of a file that one job takes at a time; tests lower it.
// Larger pieces cost less to start, smaller ones keep all cores busy to the end.
var pieceSize int64 = 1 << 20

// textFlags returns flags, followed by those of every command that reads text.
func textFlags(flags ...cli.Flag) []cli.Flag {
	others := cliapp.Under("Other dictionaries",
		&cli.StringFlag{Name: "also", Usage: "find the words of `DICT` too, as if it were merged in"},
		&cli.StringFlag{Name: "allow", Usage: "pass over matches that lie inside a word of `DICT`"})
	return slices.Concat(flags, others, cliapp.Under("JSON Lines and CSV", fieldFlags()...), readingFlags())
}

// readingFlags are those of every command that reads a text.
func readingFlags() []cli.Flag {
	return []cli.Flag{encodingFlag(), &cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, DefaultText: "all cores", Usage: "use `N` cores; the output is the same"}}
}

func encodingFlag() cli.Flag {
	return &cli.StringFlag{Name: "encoding", Usage: "convert the input from encoding `E`, such as gbk; binary converts nothing"}
}

func (q *query) encoding() (textio.Encoding, error) { return textio.Lookup(q.ctx.String("encoding")) }

func wordsFlag() cli.Flag {
	return &cli.BoolFlag{Name: "words", Aliases: []string{"w"}, Usage: "match whole words only"}
}

func modeFlag() cli.Flag {
	return &cli.StringFlag{Name: "mode", Value: "all", Usage: "find matches by `MODE`: all, or longest at each leftmost start"}
}

func (q *query) scanOptions() (loader.ScanOptions, error) {
	opts := loader.ScanOptions{Words: q.ctx.Bool("words"), Allow: q.allow, Also: q.also}
	switch unit := q.ctx.String("offsets"); unit {
	case "", "bytes":
	case "chars":
		opts.Offsets = loader.Chars
	case "utf16":
		opts.Offsets = loader.UTF16
	default:
		return opts, cliapp.Usagef("--offsets must be bytes, chars or utf16, not %q", unit)
	}
	switch mode := q.ctx.String("mode"); mode {
	case "all":
	case "longest":
		opts.Mode = loader.Longest
	default:
		return opts, cliapp.Usagef("--mode must be all or longest, not %q", mode)
	}
	return opts, nil
}

// folds reports whether a word may be spelled unlike the text that matches it.
func (q *query) folds() bool {
	return q.hasRules() || slices.ContainsFunc([]loader.Info{q.info, q.alsoInfo}, func(info loader.Info) bool {
		return info.FoldCase || info.FoldWidth || slices.ContainsFunc(info.Sections, func(s loader.Section) bool { return s.Name == symbols.FoldingSection })
	})
}

func (q *query) hasRules() bool { return q.info.Domains || q.info.Addresses }

// spansLines reports whether a match, or a word that allows one, may hold a newline.
func (q *query) spansLines() bool {
	return q.info.Multiline || q.alsoInfo.Multiline || q.allow != nil && q.allow.Info().Multiline
}

// warnOfStars says so if --words keeps some word's wildcard from matching.
func (q *query) warnOfStars(dict *loader.Dict, info loader.Info, path string) {
	if !q.ctx.Bool("words") || q.ctx.Bool("line-regexp") || !info.Wildcards || q.ctx.Command.Name == "segment" {
		return
	}
	for id := range info.Words {
		if c, err := dict.Condition(id); err != nil { // which the search itself meets
			return
		} else if c&format.WholeWord != format.WholeWord {
			cliapp.Warnf(q.ctx.App, "warning: --words overrides the stars of %s, so darn* does not match darned; leave it out, since a word with no star matches whole anyway", path)
			return
		}
	}
}

// search runs job over the texts that the arguments name, and prints to w.
// If a text could not be read, it goes on and returns cliapp.ErrReported.
func (q *query) search(w io.Writer, job search.Job) (found int64, err error) {
	encoding, err := q.encoding()
	if err != nil {
		return 0, err
	}
	fields, err := q.fields()
	if err != nil {
		return 0, err
	}
	opts := search.Options{
		Fields:    fields,
		WatchJSON: q.lacksField(),
		Jobs:      cmp.Or(q.ctx.Int("jobs"), runtime.GOMAXPROCS(0)),
		Encoding:  encoding,
		Recursive: q.ctx.Bool("recursive"),
		Eager:     q.terminal || q.ctx.Bool("line-buffered"),
		Binary:    q.info.Binary,
		Warn:      func(err error) { cliapp.Warnf(q.ctx.App, "%v", withLimitFlag(err)) },
	}
	if opts.Jobs < 0 {
		return 0, cliapp.Usagef("--jobs must not be negative")
	}
	// Pieces know their offset only in bytes. A field needs none.
	if unit := q.ctx.String("offsets"); q.hasField() || (job.ByLine || !q.spansLines()) && (unit == "" || unit == "bytes") {
		opts.PieceSize = pieceSize
	}
	if len(q.args) == 0 && !opts.Recursive || slices.Contains(q.args, search.Stdin) {
		if err := q.claimStdin(); err != nil {
			return 0, err
		}
	}
	if !q.ctx.Bool("line-regexp") { // whole lines are only looked up
		// The loader's own refusal, before any text is waited for.
		for _, err := range q.dict.Scan(nil, loader.ScanOptions{Allow: q.allow, Also: q.also}) {
			return 0, err
		}
	}
	q.warnOfStars(q.dict, q.info, q.path)
	q.warnOfStars(q.also, q.alsoInfo, q.ctx.String("also"))
	result, err := search.Run(w, q.args, job, opts)
	if err == nil && result.Failed {
		err = cliapp.ErrReported
	}
	return result.Found, withLimitFlag(err)
}

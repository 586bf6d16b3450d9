package main

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist"
)

// flags holds the command line as it was typed.
type flags struct {
	output, format, keys, memory string
	quiet, force                 bool
	read                         wordlist.Options
	build                        builder.Options
}

func (f *flags) define() []cli.Flag {
	text := func(to *string, name, usage string) cli.Flag {
		return &cli.StringFlag{Name: name, Usage: usage, Destination: to}
	}
	toggle := func(to *bool, name, usage string) cli.Flag {
		return &cli.BoolFlag{Name: name, Usage: usage, Destination: to}
	}
	// The library trims a repeated flag's values, and a file's name may end in a space.
	list := func(name, usage string) cli.Flag {
		return &cli.StringSliceFlag{Name: name, Usage: usage, KeepSpace: true}
	}
	return []cli.Flag{
		&cli.StringFlag{
			Name: "output", Aliases: []string{"o"}, Destination: &f.output,
			Usage: "write `FILE`, compressed if it ends in .zst (default: the input's name with .dat)",
		},
		toggle(&f.force, "force", "replace the output even if it is no dictionary"),
		text(&f.format, "format", "read wordlists as `F`: lines, csv, fields, hunspell, hosts, json, adblock or dnsmasq (default: csv for .csv, hunspell for .dic, json for .json and .jsonl, else lines)"),
		text(&f.keys, "keys", "take entries as `KIND`: words, or rules for a domain or an ip (default: as a compiled input does, else words)"),
		text(&f.read.WordColumn, "word-column", "take the word from column `N`, counted from 1 or named in the header; 2- is column 2 and the rest of the row (default: 1)"),
		text(&f.read.ValueColumn, "value-column", "take the value from column `N`, or none (default: the rest of the row)"),
		text(&f.read.WeightColumn, "weight-column", "take a 64-bit weight from column `N`"),
		text(&f.read.EndColumn, "end-column", "under --keys ip, take the last address of a range from column `N`"),
		toggle(&f.read.Header, "header", "the first row names the columns"),
		toggle(&f.read.Footer, "footer", "the last row is no entry, such as one of totals"),
		&cli.IntFlag{Name: "skip-lines", Usage: "pass over the first `N` lines of each wordlist", Destination: &f.read.SkipLines},
		text(&f.read.Delimiter, "delimiter", "split columns at the character `C` (default: tab for lines, detected for csv)"),
		toggle(&f.read.Split, "split", "take every cell as a word of its own"),
		toggle(&f.read.RowNumbers, "row-numbers", "give each word its row's number, from 0, as its first value"),
		list("comment", "pass over lines that start with `PREFIX`; may be repeated"),
		text(&f.read.Encoding, "encoding", "read wordlists in encoding `E`, or binary for raw bytes (default: UTF-8, UTF-16 or UTF-32)"),
		toggle(&f.read.NoTrim, "no-trim", "keep the spaces around words and values"),
		text(&f.read.Strip, "strip", "drop the characters in `CHARS` from both ends of each word"),
		toggle(&f.read.SkipBadLines, "skip-bad-lines", "drop rows that cannot be read, and report how many; fail if most are bad"),
		list("fold", "match without regard to `WHAT`: any of case,width,unicode,accents,space,punct, or none (default: as a compiled input does)"),
		list("fold-map", "make each character in `FILE` equal to what follows its tab; may be repeated"),
		list("ignore", "drop these `CLASSES` from words and texts: any of space,punct,symbol,digit, or none"),
		text(&f.build.IgnoreChars, "ignore-chars", "drop the characters of `TEXT` from words and texts"),
		list("exclude", "leave out the words in `FILE`, a wordlist or dictionary; may be repeated"),
		list("only", "keep only the words in `FILE`, or in any of several"),
		toggle(&f.build.Compact, "compact", "write a file about a tenth as large, which is slower to query"),
		toggle(&f.build.NoScan, "no-scan", "leave out what only text scans need, for a smaller file"),
		&cli.StringFlag{Name: "memory", Value: "256MiB", Usage: "build in `SIZE` of memory, and the rest on disk", Destination: &f.memory},
		text(&f.build.TempDir, "temp-dir", "keep temporary files in `DIR` (default: the output's directory)"),
		&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, Usage: "sort on `N` cores (default: all)", Destination: &f.build.Jobs},
		&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "show no summary and no progress", Destination: &f.quiet},
	}
}

// job checks the command line. Its errors are usage errors.
func (f *flags) job(c *cli.Context) (j *job, err error) {
	j = &job{
		inputs: c.Args().Slice(), exclusions: c.StringSlice("exclude"), selections: c.StringSlice("only"), foldMaps: c.StringSlice("fold-map"), output: f.output,
		read: f.read, build: f.build, force: f.force,
	}
	paths := j.paths()
	switch stdin := slices.Index(paths, stdinName); {
	case len(j.inputs) == 0:
		return nil, errors.New("name a wordlist to compile, or - for standard input")
	case stdin >= 0 && slices.Contains(paths[stdin+1:], stdinName):
		return nil, errors.New("standard input can be read only once")
	case j.output == "-" || j.output == "" && c.IsSet("output"):
		return nil, errors.New("-o needs the name of a file; a dictionary is not written to standard output")
	case j.output == "" && (len(j.inputs) > 1 || stdin == 0):
		return nil, errors.New("name the dictionary to write with -o OUT.dat")
	case slices.Contains([]string{".gz", ".xz", ".bz2", ".zip"}, strings.ToLower(filepath.Ext(j.output))):
		return nil, errors.New("a dictionary can be compressed only with zstd; end its name in .zst")
	case j.output == "":
		j.output = textio.Stem(j.inputs[0]) + ".dat"
	}
	if j.build.Jobs < 0 {
		return nil, errors.New("--jobs cannot be negative")
	}
	if j.build.Memory, err = parseMemory(f.memory); err != nil {
		return nil, err
	}
	encoding, err := textio.Lookup(j.read.Encoding)
	if err != nil {
		return nil, fmt.Errorf("--encoding: %w", err)
	}
	if j.given, err = parseFolding(c, &j.build); err != nil {
		return nil, err
	}
	j.read.Comments, j.read.OneOfMany = c.StringSlice("comment"), len(paths) > 1
	j.build.Binary, j.build.Only = encoding.IsBinary(), len(j.selections) > 0
	j.build.Compress = strings.HasSuffix(strings.ToLower(j.output), ".zst")
	j.read.Format = wordlist.Format(strings.ToLower(f.format))
	if j.build.Keys, j.keysGiven, err = parseKeys(f.keys, j.read.Format); err != nil {
		return nil, err
	}
	j.read.Keys = j.build.Keys
	if j.read.Delimiter == `\t` || strings.EqualFold(j.read.Delimiter, "tab") {
		j.read.Delimiter = "\t"
	}
	return j, j.read.Check()
}

func parseKeys(given string, format wordlist.Format) (_ builder.Keys, settled bool, _ error) {
	implied := format == wordlist.Adblock || format == wordlist.Dnsmasq
	keys, known := map[string]builder.Keys{"": builder.Words, "words": builder.Words, "domain": builder.Domains, "ip": builder.Addresses}[strings.ToLower(given)]
	switch {
	case !known:
		return 0, false, fmt.Errorf("--keys takes words, domain or ip, not %q", given)
	case implied && given != "" && keys != builder.Domains:
		return 0, false, fmt.Errorf("--format %s holds rules for names, so --keys can only be domain", format)
	case implied:
		return builder.Domains, true, nil
	}
	return keys, given != "", nil
}

func parseMemory(given string) (int64, error) {
	size := strings.ToLower(given)
	if strings.TrimRight(size, "kmgt") != size {
		size += "ib" // 64M is binary, as it is to sort and to Java
	}
	n, err := humanize.ParseBytes(size)
	if err != nil || n < builder.MinMemory || n > math.MaxInt64 {
		return 0, fmt.Errorf("--memory needs a size of 1MiB or more, such as 512MiB or 2GiB, not %q", given)
	}
	return int64(n), nil
}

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
	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/internal/textio"
)

// flags holds the command line as it was typed.
type flags struct {
	listFlags
	output, memory string
	quiet, force   bool
	build          builder.Options
}

func (f *flags) define() []cli.Flag {
	return slices.Concat(
		cliapp.Under("Output",
			&cli.StringFlag{
				Name: "output", Aliases: []string{"o"}, Destination: &f.output,
				Usage: "write `FILE`, compressed if it ends in .zst (default: the input's name with .dat)",
			},
			toggle(&f.build.Compact, "compact", "write a file about a tenth as large, which is slower to query"),
			toggle(&f.build.NoScan, "no-scan", "leave out what only text scans need, for a smaller file"),
			list("meta", "store `KEY=VALUE` in the file, or remove KEY if VALUE is empty; may be repeated"),
			toggle(&f.force, "force", "replace the output even if it is no dictionary"),
		),
		cliapp.Under("Matching",
			list("fold", "match without regard to `WHAT`: any of case,width,unicode,accents,space,punct, or none (default: as a compiled input does)"),
			list("fold-map", "make each character in `FILE` equal to what follows its tab; may be repeated"),
			list("ignore", "drop these `CLASSES` from words and texts: any of space,punct,symbol,digit, or none"),
			text(&f.build.IgnoreChars, "ignore-chars", "drop the characters of `TEXT` from words and texts"),
			toggle(&f.build.Wildcards, "wildcards", "match words whole, except on a side that has a *, as in darn* (default: as a compiled input does)"),
			toggle(&f.build.ExactCapitals, "exact-capitals", "under --fold case, match a word that is listed only in capitals, as US is, only in capitals (default: as a compiled input does)"),
		),
		cliapp.Under("Changing a dictionary",
			list("exclude", "leave out the words in `FILE`, a wordlist or dictionary; may be repeated"),
			list("only", "keep only the words in `FILE`, or in any of several"),
			list("patch", "apply the patch in `FILE`, from datq diff or by hand, to a dictionary; may be repeated for a chain"),
		),
		f.listFlags.define(),
		cliapp.Under("Running",
			&cli.StringFlag{Name: "memory", Value: "256MiB", Usage: "build in `SIZE` of memory, and the rest on disk", Destination: &f.memory},
			text(&f.build.TempDir, "temp-dir", "keep temporary files in `DIR` (default: the output's directory)"),
			&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, Usage: "sort on `N` cores (default: all)", Destination: &f.build.Jobs},
			&cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "show no summary and no progress", Destination: &f.quiet},
		),
	)
}

func text(to *string, name, usage string) cli.Flag {
	return &cli.StringFlag{Name: name, Usage: usage, Destination: to}
}

func toggle(to *bool, name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, Destination: to}
}

// list is a flag that may be repeated. The library would trim its values, and a file's
// name may end in a space.
func list(name, usage string) cli.Flag {
	return &cli.StringSliceFlag{Name: name, Usage: usage, KeepSpace: true}
}

// job checks the command line. Its errors are usage errors.
func (f *flags) job(c *cli.Context) (j *job, err error) {
	j = &job{
		inputs: c.Args().Slice(), exclusions: c.StringSlice("exclude"), selections: c.StringSlice("only"), foldMaps: c.StringSlice("fold-map"), output: f.output,
		read: f.read, build: f.build, force: f.force, patches: c.StringSlice("patch"),
	}
	paths := append(j.paths(), j.patches...)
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
	if err := j.checkPatching(c); err != nil {
		return nil, err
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
	if j.build.Meta, err = parseMeta(c.StringSlice("meta")); err != nil {
		return nil, err
	}
	j.build.Binary, j.build.Only = encoding.IsBinary(), len(j.selections) > 0
	j.build.Compress = strings.HasSuffix(strings.ToLower(j.output), ".zst")
	return j, f.chooseLists(c, j)
}

func parseMeta(given []string) (map[string]string, error) {
	pairs := map[string]string{}
	for _, pair := range given {
		key, value, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, fmt.Errorf("--meta needs KEY=VALUE, or KEY= to remove one, not %.40q", pair)
		}
		pairs[key] = value
	}
	return pairs, nil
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

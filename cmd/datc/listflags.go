package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/cmd/internal/cliapp"
	"github.com/datdict/datdict/wordlist"
)

// listFlags say how wordlists are read.
type listFlags struct {
	format, keys string
	read         wordlist.Options
}

func (f *listFlags) define() []cli.Flag {
	return slices.Concat(
		cliapp.Under("Format",
			text(&f.format, "format", "read wordlists as `F`: lines, csv, fields, hunspell, hosts, json, adblock, dnsmasq, rpz, unbound, clash or rir (default: csv for .csv, hunspell for .dic, json for .json and .jsonl, else lines)"),
			text(&f.keys, "keys", "take entries as `KIND`: words, or rules for a domain or an ip (default: as a compiled input does, else words)"),
			text(&f.read.Encoding, "encoding", "read wordlists in encoding `E`, or binary for raw bytes (default: UTF-8, UTF-16 or UTF-32)"),
			text(&f.read.Pattern, "pattern", "read each row with `REGEX`, whose groups are named word, value and weight; with no names, the first is the word"),
			toggle(&f.read.Extract, "extract", "under --keys ip, take every network, range and address outside comments, wherever it stands"),
			toggle(&f.read.Affixes, "affixes", "give every form of a Hunspell dictionary's stems, with its stems as values"),
			toggle(&f.read.Suggestible, "suggestible", "with --affixes, leave out the forms that Hunspell accepts but never suggests"),
			&cli.Int64Flag{Name: "max-forms", Usage: "let --affixes give up to `N` forms (default: 200000000)", Destination: &f.read.MaxForms},
		),
		cliapp.Under("Columns",
			text(&f.read.WordColumn, "word-column", "take the word from column `N`, counted from 1 or named in the header; 2- is column 2 and the rest of the row (default: 1)"),
			text(&f.read.ValueColumn, "value-column", "take the value from column `N`, or none (default: the rest of the row)"),
			text(&f.read.WeightColumn, "weight-column", "take a 64-bit weight from column `N`"),
			text(&f.read.EndColumn, "end-column", "under --keys ip, take the last address of a range from column `N`"),
			text(&f.read.MaskColumn, "mask-column", "under --keys ip, take a netmask or a prefix length from column `N`"),
			text(&f.read.Delimiter, "delimiter", "split columns at the character `C` (default: tab for lines, detected for csv)"),
			toggle(&f.read.Split, "split", "take every cell as a word of its own"),
			toggle(&f.read.RowNumbers, "row-numbers", "give each word its row's number, from 0, as its first value"),
		),
		cliapp.Under("Rows",
			toggle(&f.read.Header, "header", "the first row names the columns"),
			toggle(&f.read.Footer, "footer", "the last row is no entry, such as one of totals"),
			&cli.IntFlag{Name: "skip-lines", Usage: "pass over the first `N` lines of each wordlist", Destination: &f.read.SkipLines},
			list("comment", "pass over lines that start with `PREFIX`; may be repeated"),
			toggle(&f.read.NoTrim, "no-trim", "keep the spaces around words and values"),
			text(&f.read.Strip, "strip", "drop the characters in `CHARS` from both ends of each word"),
			toggle(&f.read.SkipBadLines, "skip-bad-lines", "drop rows that cannot be read, and report how many; fail if most are bad"),
		),
	)
}

// chooseLists completes a job's options for reading.
func (f *listFlags) chooseLists(c *cli.Context, j *job) (err error) {
	j.read.Comments, j.read.OneOfMany = c.StringSlice("comment"), len(j.paths()) > 1
	j.read.Format = wordlist.Format(strings.ToLower(f.format))
	if j.build.Keys, j.keysGiven, err = parseKeys(f.keys, j.read.Format); err != nil {
		return err
	}
	j.read.Keys = j.build.Keys
	if j.read.Delimiter == `\t` || strings.EqualFold(j.read.Delimiter, "tab") {
		j.read.Delimiter = "\t"
	} else if strings.EqualFold(j.read.Delimiter, "nbsp") {
		j.read.Delimiter = "\u00a0"
	}
	return j.read.Check()
}

func parseKeys(given string, format wordlist.Format) (_ builder.Keys, settled bool, _ error) {
	keys, known := map[string]builder.Keys{"": builder.Words, "words": builder.Words, "domain": builder.Domains, "ip": builder.Addresses}[strings.ToLower(given)]
	switch implied := format.KeysFor(keys); {
	case !known:
		return 0, false, fmt.Errorf("--keys takes words, domain or ip, not %q", given)
	case given != "" && implied != keys:
		return 0, false, fmt.Errorf("--format %s cannot give --keys %s; drop --keys", format, given)
	default:
		return implied, given != "" || implied != keys, nil
	}
}

package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/internal/escape"
)

func infoCommand() *cli.Command {
	return subcommand(&cli.Command{
		Name:      "info",
		Usage:     "print a dictionary's version, options, counts, sizes and metadata",
		ArgsUsage: "DICT",
		Description: `Sizes are in bytes, before any compression. The engine and the kernel are those
that scans use on this machine.

Examples:
  datq info words.dat
  datq info words.dat --json`,
		Flags: []cli.Flag{jsonFlag()},
	}, noArgs, info)
}

func info(q *query) error {
	in := q.info
	dst := q.begin(q.out.Data)
	field := func(key, plain, inJSON string) {
		if q.json {
			dst = fmt.Appendf(dst, "%q:%s,", key, inJSON)
		} else {
			dst = fmt.Appendf(dst, "%s\t%s\n", key, plain)
		}
	}
	text := func(key, value string) { field(key, value, `"`+value+`"`) }
	number := func(key string, n int64) { field(key, fmt.Sprint(n), fmt.Sprint(n)) }
	option := func(key string, on bool) { field(key, map[bool]string{true: "yes", false: "no"}[on], fmt.Sprint(on)) }

	shown := func(s string) string { return string(escape.TerminalField(nil, []byte(s))) }
	quoted := func(s string) string {
		inJSON, _ := escape.JSON(nil, []byte(s)) // the builder takes only UTF-8
		return string(inJSON)
	}

	text("version", fmt.Sprintf("%d.%d", in.Major, in.Minor))
	text("fold", names("case width unicode accents space punct", in.FoldCase, in.FoldWidth, in.FoldUnicode, in.FoldAccents, in.FoldSpace, in.FoldPunct))
	option("binary", in.Binary)
	option("scan", !in.NoScan)
	option("values", in.HasValues)
	option("weights", in.HasWeights)
	option("compressed", in.Compressed)
	number("words", int64(in.Words))
	number("states", int64(in.States))
	number("slots", int64(in.Slots))
	number("symbols", int64(in.Symbols))
	fill := 1.0 // a layout without slots has none empty
	if in.Slots > 0 {
		fill = float64(in.States) / float64(in.Slots)
	}
	field("fill", fmt.Sprintf("%.1f%%", 100*fill), fmt.Sprintf("%.4f", fill))
	text("engine", in.Engine)
	text("kernel", in.Kernel)
	text("checksum", fmt.Sprintf("%08x", in.Checksum))
	number("size", in.Size)
	text("keys", names("words domain ip", !q.hasRules(), in.Domains, in.Addresses))
	option("compact", in.Compact)
	number("fold-map", int64(len(in.FoldMap)))
	text("ignore", names("space punct symbol digit", in.IgnoreSpace, in.IgnorePunct, in.IgnoreSymbol, in.IgnoreDigit))
	field("ignore-chars", shown(in.IgnoreChars), quoted(in.IgnoreChars))
	option("mapped", in.Mapped)
	option("wildcards", in.Wildcards)
	option("exact-capitals", in.ExactCapitals)
	option("conditions", in.HasConditions)
	var members []string
	for _, key := range slices.Sorted(maps.Keys(in.Meta)) {
		if members = append(members, quoted(key)+":"+quoted(in.Meta[key])); !q.json {
			field("meta", shown(key)+"\t"+shown(in.Meta[key]), "")
		}
	}

	if !q.json {
		for _, s := range in.Sections {
			dst = q.end(q.number(q.text(append(dst, "section\t"...), "", []byte(s.Name)), "", s.Size))
		}
		q.out.Data = dst
		return nil
	}
	dst = append(dst, `"meta":{`+strings.Join(members, ",")+`},"sections":[`...)
	for i, s := range in.Sections {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = fmt.Appendf(q.text(q.begin(dst), "name", []byte(s.Name)), `"size":%d}`, s.Size)
	}
	return q.print(append(dst, ']', ','))
}

// names returns some options as datc spells them, given which are on.
func names(all string, on ...bool) string {
	var chosen []string
	for i, name := range strings.Fields(all) {
		if on[i] {
			chosen = append(chosen, name)
		}
	}
	return cmp.Or(strings.Join(chosen, ","), "none")
}

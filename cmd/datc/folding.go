package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
)

// choice is a name that a flag takes, and the option that it turns on.
type choice struct {
	name string
	on   *bool
}

func folds(o *builder.Options) []choice {
	return []choice{
		{"case", &o.FoldCase}, {"width", &o.FoldWidth}, {"unicode", &o.FoldUnicode},
		{"accents", &o.FoldAccents}, {"space", &o.FoldSpace}, {"punct", &o.FoldPunct},
	}
}

func ignores(o *builder.Options) []choice {
	return []choice{{"space", &o.IgnoreSpace}, {"punct", &o.IgnorePunct}, {"symbol", &o.IgnoreSymbol}, {"digit", &o.IgnoreDigit}}
}

// choose turns on what a flag names, and reports whether it ends with none.
func choose(c *cli.Context, flag string, choices []choice) (none bool, err error) {
	var names []string
	for _, choice := range choices {
		names = append(names, choice.name)
	}
	for _, list := range c.StringSlice(flag) {
		if none = list == "none"; none {
			set(choices, nil)
			continue
		}
		for name := range strings.SplitSeq(list, ",") {
			i := slices.Index(names, strings.TrimSpace(name))
			if i < 0 {
				return false, fmt.Errorf("--%s takes none, or any of %s, not %q", flag, strings.Join(names, ","), list)
			}
			*choices[i].on = true
		}
	}
	return none, nil
}

// set copies choices, or clears them if from is nil.
func set(to, from []choice) {
	for i := range to {
		*to[i].on = from != nil && *from[i].on
	}
}

// foldingGiven says which parts of the folding the command line settles. A compiled
// input settles the others.
type foldingGiven struct{ folds, foldMap, ignores bool }

func parseFolding(c *cli.Context, o *builder.Options) (given foldingGiven, err error) {
	none, err := choose(c, "fold", folds(o))
	if err == nil {
		_, err = choose(c, "ignore", ignores(o))
	}
	return foldingGiven{c.IsSet("fold"), none || c.IsSet("fold-map"), none || c.IsSet("ignore") || c.IsSet("ignore-chars")}, err
}

// foldingOf returns the options that give a dictionary's folding.
func foldingOf(in loader.Info) *builder.Options {
	return &builder.Options{
		FoldCase: in.FoldCase, FoldWidth: in.FoldWidth, FoldUnicode: in.FoldUnicode, FoldAccents: in.FoldAccents,
		FoldSpace: in.FoldSpace, FoldPunct: in.FoldPunct, FoldMap: in.FoldMap, IgnoreChars: in.IgnoreChars,
		IgnoreSpace: in.IgnoreSpace, IgnorePunct: in.IgnorePunct, IgnoreSymbol: in.IgnoreSymbol, IgnoreDigit: in.IgnoreDigit,
	}
}

// fill takes the parts that are not given from other options.
func (given foldingGiven) fill(o, from *builder.Options) {
	if !given.folds {
		set(folds(o), folds(from))
	}
	if !given.foldMap {
		o.FoldMap = from.FoldMap
	}
	if !given.ignores {
		set(ignores(o), ignores(from))
		o.IgnoreChars = from.IgnoreChars
	}
}

// foldingDiffers returns the flag for a part in which two foldings differ, if any.
func foldingDiffers(a, b *builder.Options) string {
	same := func(x, y choice) bool { return *x.on == *y.on }
	switch {
	case !slices.EqualFunc(folds(a), folds(b), same):
		return "--fold"
	case !maps.Equal(a.FoldMap, b.FoldMap):
		return "--fold-map"
	case !slices.EqualFunc(ignores(a), ignores(b), same) || a.IgnoreChars != b.IgnoreChars:
		return "--ignore"
	}
	return ""
}

// readFoldMaps reads rows of a character, a tab, and what it becomes up to the first
// space. Of two rows for one character the first holds, as in OpenCC's tables.
func readFoldMaps(paths []string) (rows map[rune]string, err error) {
	rows = map[rune]string{}
	for _, path := range paths {
		if err := readFoldMap(path, rows); err != nil {
			return nil, fmt.Errorf("--fold-map %s: %w", path, err)
		}
	}
	return rows, nil
}

func readFoldMap(path string, rows map[rune]string) error {
	return textio.EachLine(path, func(line string, lines *textio.Lines) error {
		from, to, hasTab := strings.Cut(line, "\t")
		to, _, _ = strings.Cut(to, "\t")
		from, to = unquote(from), unquote(to)
		if to != " " || !strings.Contains(line, `" "`) { // only quotes can make a space the target
			to, _, _ = strings.Cut(to, " ")
		}
		char, size := utf8.DecodeRuneInString(from)
		switch isRow := hasTab && size > 0 && size == len(from); {
		case !lines.Sound():
			return fmt.Errorf("line %d: the row is not UTF-8; convert the file", lines.Number())
		case !isRow && (strings.TrimSpace(line) == "" || char == '#'):
		case !isRow || to == "":
			return fmt.Errorf("line %d: %.40q is not one character, a tab and what it becomes; to drop a character, give --ignore-chars", lines.Number(), line)
		default:
			rows[char] = cmp.Or(rows[char], to)
		}
		return nil
	})
}

// unquote returns what a cell holds, if a spreadsheet has put it in quotes. A lone quote
// is a character like any other.
func unquote(cell string) string {
	if len(cell) < len(`"x"`) || cell[0] != '"' || cell[len(cell)-1] != '"' {
		return cell
	}
	return strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
}

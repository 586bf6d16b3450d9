package wordlist

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
)

// This file holds the one check for misread lists. It reads a sample of the list
// with the options given, and looks for a shape that many rows share. It reads
// the sample again with each cure that the shape proposes, keeps the one that
// works, and goes on until no shape is left. So the flags in its warning have
// been tried, together.

// A shape looks at a trial for one way of being misread, and returns nil if it is not.
type shape func(*trial) *finding

// shapes are in the order in which to cure them: what is no row hides the shape
// of the rows, and their format hides their header.
var shapes = []shape{
	blocklistRows, markup, frontMatter, networkRows, spacedRules, hostsRows, hunspellRows, remarks, quotedWords, wordsInARow,
	trailingMark, leadingMark, cutPhrases, separatedValue, spacedValue, trailingNumber, titleOrHeader, totalsRow,
	ruleHeader, rangeRows,
}

// soundRuleShapes are those that a list of rules can have although every row is a rule.
var soundRuleShapes = []shape{ruleHeader, rangeRows}

// finding is a shape that a trial shows.
type finding struct {
	line    int64
	problem string
	cures   []cure // to try, the likeliest first
	untried string // what to say instead, if no trial can settle it
}

// cure is flags to add to the command line.
type cure []flag

// flag is a datc flag without its dashes. The value is empty if it takes none.
type flag struct{ name, value string }

func (f flag) apply(o *Options) {
	switch f.name {
	case "format":
		o.Format = Format(f.value)
	case "delimiter":
		o.Delimiter = f.value
	case "word-column":
		o.WordColumn = f.value
	case "value-column":
		o.ValueColumn = f.value
	case "end-column":
		o.EndColumn = f.value
	case "keys":
		o.Keys = builder.Addresses // the only kind that a shape proposes
	case "weight-column":
		o.WeightColumn = f.value
	case "comment":
		o.Comments = append(slices.Clip(o.Comments), f.value)
	case "strip":
		o.Strip = f.value
	case "skip-lines":
		o.SkipLines, _ = strconv.Atoi(f.value) // a shape wrote it
	case "header":
		o.Header = true
	case "footer":
		o.Footer = true
	case "split":
		o.Split = true
	}
}

// String spells the flag for a shell.
func (f flag) String() string {
	switch v := f.value; {
	case v == "":
		return "--" + f.name
	case v == "\t":
		return "--" + f.name + " tab"
	case strings.Trim(v, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_") == "", f.name == "word-column" && isRange(v):
		return "--" + f.name + " " + v
	case v == "'":
		return "--" + f.name + ` "'"`
	default:
		return "--" + f.name + " '" + strings.ReplaceAll(v, "'", `'\''`) + "'"
	}
}

// trial is the sample as some options read it.
type trial struct {
	*parser
	rows []line // that are neither blank nor comments
	// bare holds the words that may hide more than a word. It leaves out those that a
	// delimiter has split from a value.
	bare   []line
	words  int
	failed bool
}

// try reads the sample with other options.
func (p *parser) try(o Options, nothing *textio.Lines) *trial {
	o.Warn, o.SkipBadLines = nil, true
	t := &trial{parser: &parser{
		Options: o, name: p.name, text: p.text, binary: p.binary, declared: p.declared,
		start: p.sample.all(), lines: nothing, tally: nothing.Tally(),
	}}
	t.add = func(e builder.Entry) error {
		if t.words++; t.Format == Fields || t.Delimiter == "" && len(e.Values) == 0 && !e.HasWeight || t.Split {
			t.bare = append(t.bare, line{text: e.Word, number: t.number})
		}
		return nil
	}
	t.RowNumbers = false
	t.implyKeys()
	t.skipPreamble()
	t.rows = t.startRows()
	// The sample may end inside a quoted cell.
	t.failed = t.readRows() != nil && t.words == 0
	return t
}

// find returns the first of some shapes that the trial shows.
func (t *trial) find(shapes []shape) (shape, *finding) {
	if len(t.rows) == 0 || t.Format == Hunspell || t.Format == Adblock || t.Format == Dnsmasq {
		return nil, nil
	}
	for _, s := range shapes {
		if f := s(t); f != nil {
			return s, f
		}
		if t.Format == Hosts { // whose rows are checked as they are read
			break
		}
	}
	return nil, nil
}

// maxCures bounds the shapes that one warning cures.
const maxCures = 6

// advise warns if the list has one of some shapes, and reports whether it did.
func (p *parser) advise(shapes []shape) bool {
	empty, err := textio.NewReader(strings.NewReader(""), textio.Options{})
	if p.Warn == nil || err != nil {
		return false
	}
	nothing := textio.NewLines(empty)
	var cured []*finding
	var flags cure
	t := p.try(p.Options, nothing)
	s, f := t.find(shapes)
	for ; f != nil && len(cured) < maxCures; s, f = t.find(shapes) {
		c, next := p.bestCure(t, s, f, nothing)
		if next == nil {
			break
		}
		cured, flags, t = append(cured, f), flags.with(c), next
	}
	if len(cured) > 0 {
		var problems, typed []string
		for _, f := range cured {
			problems = append(problems, f.problem)
		}
		for _, f := range flags {
			if f != (flag{"format", string(p.Format)}) {
				typed = append(typed, f.String())
			}
		}
		p.warnf(cured[0].line, "%s; if so, give %s", strings.Join(problems, ", and "), strings.Join(typed, " "))
	}
	if f != nil {
		p.warnf(f.line, "%s; %s", f.problem, cmp.Or(f.untried, "if so, save the list with one word a line"))
	}
	return f != nil || len(cured) > 0
}

// bestCure returns the cure that removes a shape and leaves the fewest bad rows.
func (p *parser) bestCure(t *trial, s shape, f *finding, nothing *textio.Lines) (best cure, result *trial) {
	most := t.skipped + 1 + int64(len(t.rows)/20) // one may be a header
	for _, c := range f.cures {
		o := t.Options
		for _, f := range c {
			f.apply(&o)
		}
		if o.Check() != nil {
			continue
		}
		next := p.try(o, nothing)
		if next.failed || next.words == 0 && next.passed == nil || next.skipped > most {
			continue
		}
		if left := s(next); left == nil || left.problem != f.problem {
			best, result, most = c, next, next.skipped-1
		}
	}
	return best, result
}

// with adds flags, which replace earlier ones that cannot be repeated.
func (c cure) with(more cure) cure {
	for _, f := range more {
		c = append(slices.DeleteFunc(c, func(old flag) bool { return old.name == f.name && f.name != "comment" }), f)
	}
	return c
}

// found returns a finding about a row, which the problem quotes at its %s.
func found(l line, problem string, cures ...cure) *finding {
	return &finding{line: l.number, problem: fmt.Sprintf(problem, quote(l.text)), cures: cures}
}

// most returns the first row that fits, if more than a share of at least two do.
func most(rows []line, share float64, fits func(text string) bool) (first line, ok bool) {
	hits, misses := 0, 0
	for _, l := range rows {
		if !fits(l.text) {
			if misses++; float64(misses) >= (1-share)*float64(len(rows)) {
				return first, false
			}
		} else if hits++; hits == 1 {
			first = l
		}
	}
	return first, hits >= 2
}

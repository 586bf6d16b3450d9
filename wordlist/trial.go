package wordlist

import (
	"bufio"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/wordlist/internal/advice"
)

// Package advice judges a list by how its sample reads under datc's flags. This file does
// that reading, with the parsers that read the list itself.

var keyNames = []string{builder.Words: "words", builder.Domains: "domain", builder.Addresses: "ip"}

// flags returns the options that advice may set or ask about, by their names in datc.
func (o *Options) flags() (texts map[string]*string, toggles map[string]*bool) {
	return map[string]*string{
		"format": (*string)(&o.Format), "delimiter": &o.Delimiter, "strip": &o.Strip, "pattern": &o.Pattern, "word-column": &o.WordColumn,
		"value-column": &o.ValueColumn, "weight-column": &o.WeightColumn, "end-column": &o.EndColumn, "mask-column": &o.MaskColumn,
	}, map[string]*bool{"header": &o.Header, "footer": &o.Footer, "split": &o.Split, "extract": &o.Extract}
}

func (o *Options) apply(f advice.Flag) {
	switch texts, toggles := o.flags(); f.Name {
	case "keys":
		o.Keys = builder.Keys(slices.Index(keyNames, f.Value))
	case "comment":
		o.Comments = append(slices.Clip(o.Comments), f.Value)
	case "skip-lines":
		o.SkipLines, _ = strconv.Atoi(f.Value) // a check wrote it
	default:
		if text := texts[f.Name]; text != nil {
			*text = f.Value
		} else {
			*toggles[f.Name] = true
		}
	}
}

// try reads the sample with more flags than were given. It returns nil if they clash.
func (p *parser) try(flags advice.Flags) *advice.Trial {
	o := p.given
	for _, f := range flags {
		o.apply(f)
	}
	o.Warn, o.SkipBadLines, o.RowNumbers = nil, true, false
	nothing, err := textio.NewReader(strings.NewReader(""), textio.Options{})
	if err != nil || o.Check() != nil {
		return nil
	}
	defer nothing.Close()
	result := &advice.Trial{Name: p.name, Selection: p.Filter, Flags: map[string]string{}}
	t := &parser{name: p.name, text: p.text, binary: p.binary, declared: p.declared, start: p.sample.all(), lines: textio.NewLines(nothing)}
	if t.tally = t.lines.Tally(); t.adopt(o) != nil {
		return nil
	}
	if len(flags) == 0 {
		t.Format = p.Format
	}
	t.add = func(e builder.Entry) error {
		result.Entries = append(result.Entries, advice.Entry{Row: advice.Row{Text: e.Word, Number: t.number}, Values: slices.Clone(e.Values), Weighted: e.HasWeight})
		return nil
	}
	t.skipPreamble()
	t.detectRules()
	result.Rows = rowsOf(t.startRows())
	// An error is no failure by itself, since the sample may end inside a quoted cell.
	if t.Format == JSON {
		err = t.readJSON(bufio.NewReader(strings.NewReader(p.sample.json())))
	} else {
		err = t.readRows()
	}
	result.Format, result.Keys, result.Delimiter, result.Headed = string(t.Format), keyNames[t.Keys], t.delimiter, t.headed
	result.Bad, result.Unnamed = int(t.skipped), errors.Is(err, errUnnamed)
	if t.Pattern != "" && t.passed != nil {
		result.Bad += int(t.passed[0].rows)
	}
	if result.Total = t.taken; len(flags) == 0 {
		result.Total = p.taken
	}
	texts, toggles := t.flags()
	for name, text := range texts {
		result.Flags[name] = *text
	}
	for name, on := range toggles {
		if *on {
			result.Flags[name] = "on"
		}
	}
	return result
}

func rowsOf(lines []line) []advice.Row {
	rows := make([]advice.Row, len(lines))
	for i, l := range lines {
		rows[i] = advice.Row{Text: l.text, Number: l.number}
	}
	return rows
}

// advise warns if the list seems to be misread, and returns the error that reading gave.
// Advice comes even with an error, whose cause it may be.
func (p *parser) advise(err error) error {
	if errors.Is(err, errUnnamed) {
		if v := advice.Judge(p.try); v != nil && v.Flags != nil {
			return p.errorf("%v; to name the member that holds the word, give %s", errUnnamed, v.Flags)
		}
		return p.errorf("%v; name the member that holds the word with --word-column", errUnnamed)
	}
	if p.Warn == nil || errors.Is(err, context.Canceled) {
		return err
	}
	if v := advice.Judge(p.try); v != nil {
		p.warnf(v.Line, "%s", v)
	} else if p.doubted != "" {
		p.Warn(p.doubted)
	}
	return err
}

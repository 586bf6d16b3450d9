package wordlist

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist/internal/advice"
	"github.com/datdict/datdict/wordlist/internal/entries"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// Package advice judges a list by how its sample reads under datc's flags. This file does
// that reading, with the formats that read the list itself.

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

// watcher samples a list as it is read.
type watcher struct {
	*list
	given  Options // before the list's name and rows settled the format
	sample *advice.Sample
}

// try reads the sample with more flags than were given. It returns nil if they clash.
func (w *watcher) try(flags advice.Flags) *advice.Trial {
	o := w.given
	for _, f := range flags {
		o.apply(f)
	}
	o.RowNumbers = false
	t, log := &advice.Trial{Name: w.out.Name, Selection: o.Filter, Flags: map[string]string{}}, &report.Log{Name: w.out.Name, SkipBad: true}
	l := &list{in: w.in.Replay(w.sample.Lines(), w.sample.JSON(), log), declared: w.declared}
	l.out = entries.NewWriter(log, w.in.Binary(), func(e builder.Entry) error {
		t.Entries = append(t.Entries, advice.Entry{Row: advice.Row{Text: e.Word, Number: log.Line}, Values: slices.Clone(e.Values), Weighted: e.HasWeight})
		return nil
	})
	if o.Check() != nil || l.adopt(o) != nil {
		return nil
	} else if len(flags) == 0 {
		l.Format = w.Format
	}
	l.begin()
	t.Rows, t.Recognized = l.in.Among(l.in.Ahead()), string(recognize(l.in.First()))
	texts, toggles := l.flags()
	for name, text := range texts {
		t.Flags[name] = *text
	}
	for name, on := range toggles {
		if *on {
			t.Flags[name] = "on"
		}
	}
	err := l.read()
	t.Bad, t.Failed, t.Unnamed = int(log.Skipped), err != nil, errors.Is(err, errUnnamed)
	t.Format, t.Keys, t.Delimiter, t.Headed = string(l.Format), keyNames[l.Keys], l.Delimiter, l.Header
	if t.Total = log.Taken; len(flags) == 0 {
		t.Total = w.out.Taken
	}
	return t
}

// watch reads a list, and warns if it seems to be misread. Advice comes even with an error,
// whose cause it may be.
func watch(l *list, given Options) error {
	w := &watcher{list: l, given: given}
	if l.Format.layout().stream {
		start, err := l.in.Stream().Peek(rows.StartBytes)
		if err != nil && !errors.Is(err, io.EOF) {
			return report.FileError(l.out.Name, err)
		}
		w.sample = advice.SampleJSON(string(start))
	} else {
		w.sample = advice.NewSample(l.in.Ahead(), l.in.IsRow)
		l.in.Tap = w.sample.Offer
	}
	err := l.read()
	unnamed := errors.Is(err, errUnnamed)
	if l.Warn == nil && !unnamed && !l.out.Stopped || errors.Is(err, context.Canceled) {
		return err
	}
	own := w.try(nil)
	if own == nil {
		return err
	}
	switch f := advice.Judge(own, w.try); {
	case unnamed && f != nil && f.Offer() != "":
		return l.out.Errorf("%v; to name the member that holds the word, give %s", errUnnamed, f.Offer())
	case unnamed:
		return l.out.Errorf("%v; name the member that holds the word with --word-column", errUnnamed)
	case f != nil:
		l.out.Warnf(f.Line, "%s", f)
	case l.out.Stopped && own.Bad <= min(len(own.Entries), 1+len(own.Entries)/10):
		return fmt.Errorf("%w, or drop such rows with --skip-bad-lines", err)
	case l.out.Doubted != "" && l.Warn != nil:
		l.Warn(l.out.Doubted)
	}
	return err
}

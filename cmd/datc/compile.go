package main

import (
	"errors"
	"fmt"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/text/wildcard"
	"github.com/datdict/datdict/wordlist"
)

// compile reads the sources into b, finishes it, and tells what was read.
func (j *job) compile(b *builder.Builder, inputs, selections []*input, fb *feedback) error {
	for i, s := range selections {
		mark := b.Keep
		if i < len(j.exclusions) {
			mark = b.Exclude
		}
		if err := j.readSelection(s, mark, fb); err != nil {
			return err
		}
	}
	var read examples
	for _, s := range inputs {
		j.reading = s.name + ": "
		add := b.Add
		if s.Format() != "" {
			add = func(e builder.Entry) error { read.offer(&e); return b.Add(e) }
		}
		if err := s.read(add, fb); err != nil {
			return err
		}
	}
	if len(inputs) > 1 {
		j.reading = ""
	}
	stats, err := b.Finish()
	if err != nil {
		return err
	}
	hasStems := func(s *input) bool { return s.Format() == wordlist.Hunspell }
	switch stems := slices.ContainsFunc(inputs, hasStems); {
	case stems && !j.read.Affixes:
		fb.note("a Hunspell dictionary holds only stems, and its affixes are not expanded; for every form, give --affixes")
	case !stems && j.read.Affixes && !slices.ContainsFunc(selections, hasStems):
		fb.warn("--affixes did nothing, since no input is a Hunspell dictionary; name its .dic file, or give --format hunspell")
	}
	if i := slices.IndexFunc(inputs, isCompact); i >= 0 && !j.build.Compact {
		fb.note(inputs[i].name + " is compact, and the output is not, so it is much larger; to keep it small, give --compact")
	}
	fb.show(read.three())
	fb.summarize(j.output, stats, j.build.Keys, len(selections) > 0)
	return nil
}

func isCompact(s *input) bool {
	info, _ := s.Dictionary()
	return info.Compact
}

// readSelection marks the words of an --exclude or --only file. It warns if one is
// decomposed, as some systems save them, and so misses the word that it looks like.
func (j *job) readSelection(s *input, mark func(word string) error, fb *feedback) error {
	o := &j.build
	checking := o.Keys == builder.Words && !o.Binary && !o.FoldUnicode && !o.FoldAccents && s.Format() != ""
	return s.read(func(e builder.Entry) error {
		if checking && !norm.NFC.IsNormalString(e.Word) {
			checking = false
			fb.warn(fmt.Sprintf("%s: a word is decomposed: %s is written as %+.40q, which selects only a word that is written so; use --fold unicode",
				s.name, quote(norm.NFC.String(e.Word)), e.Word))
		}
		if o.Wildcards && e.HasCondition { // a compiled word's stars are its own
			e.Word = wildcard.Quote(e.Word)
		}
		return j.ignoreBadWord(mark(e.Word))
	}, fb)
}

func (j *job) ignoreBadWord(err error) error {
	if !errors.Is(err, builder.ErrBadWord) || j.build.Keys != builder.Words {
		return err
	}
	return nil // raw bytes from a binary dictionary, which this one cannot hold
}

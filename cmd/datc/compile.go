package main

import (
	"errors"
	"slices"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist"
)

// compile reads the sources into b, finishes it, and tells what was read.
func (j *job) compile(b *builder.Builder, inputs, filters []*input, fb *feedback) error {
	for i, s := range filters {
		mark := b.Keep
		if i < len(j.exclusions) {
			mark = b.Exclude
		}
		if err := s.Read(func(e builder.Entry) error { return j.ignoreBadWord(mark(e.Word)) }); err != nil {
			return err
		}
	}
	for _, s := range inputs {
		j.reading = s.name + ": "
		if err := s.Read(b.Add); err != nil {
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
	if slices.ContainsFunc(inputs, func(s *input) bool { return s.Format() == wordlist.Hunspell }) {
		fb.note("only the stems of a Hunspell dictionary are compiled; affixes are not expanded")
	}
	fb.summarize(j.output, stats, j.build.Keys, len(filters) > 0)
	return nil
}

func (j *job) ignoreBadWord(err error) error {
	if !errors.Is(err, builder.ErrBadWord) || j.build.Keys != builder.Words {
		return err
	}
	return nil // raw bytes from a binary dictionary, which this one cannot hold
}

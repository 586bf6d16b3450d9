package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/wordlist"
)

// job is one build.
type job struct {
	inputs, exclusions []string
	output             string
	read               wordlist.Options
	build              builder.Options
	foldGiven, force   bool
}

func (j *job) run(ctx context.Context, fb *feedback) error {
	defer fb.clear()
	j.limitMemory()
	dir, _ := filepath.Split(j.output) // Dir would take link/.. for the current directory
	j.read.TempDir = cmp.Or(j.build.TempDir, dir, ".")
	j.read.Warn = fb.warn
	j.read.Progress = func(done, total int64) { fb.progress("reading", done, total) }
	j.build.Progress = fb.progress

	var sources []*input
	for i, path := range slices.Concat(j.inputs, j.exclusions) {
		o := j.read
		o.Filter = i >= len(j.inputs)
		s, err := openInput(ctx, path, o)
		if err != nil {
			return err
		}
		defer s.Close() //nolint:errcheck // Read reports it; here there is an earlier error
		sources = append(sources, s)
	}
	inputs, exclusions := sources[:len(j.inputs)], sources[len(j.inputs):]
	if err := j.protect(sources); err != nil {
		return err
	}
	if err := j.inherit(inputs); err != nil {
		return err
	}

	b, err := builder.New(ctx, j.output, j.build)
	if err != nil {
		return err
	}
	defer b.Close() //nolint:errcheck // Finish reports it; here there is an earlier error
	for _, s := range exclusions {
		if err := s.Read(func(e builder.Entry) error { return exclude(b, e.Word) }); err != nil {
			return err
		}
	}
	for _, s := range inputs {
		if err := s.Read(b.Add); err != nil {
			return err
		}
	}
	stats, err := b.Finish()
	if err != nil {
		return err
	}
	if slices.ContainsFunc(inputs, func(s *input) bool { return s.Format() == wordlist.Hunspell }) {
		fb.note("only the stems of a Hunspell dictionary are compiled; affixes are not expanded")
	}
	fb.summarize(j.output, stats, len(exclusions) > 0)
	return nil
}

func exclude(b *builder.Builder, word string) error {
	if err := b.Exclude(word); !errors.Is(err, builder.ErrBadWord) {
		return err
	}
	return nil // raw bytes from a binary dictionary, which this one cannot hold
}

// limitMemory bounds the Go heap, which holds what reading needs: the builder's
// arrays are outside it. The limit keeps garbage from doubling a large zstd window.
func (j *job) limitMemory() {
	const (
		commonWindow = 8 << 20 // the most that zstd uses without --long or --ultra
		slack        = 24 << 20
	)
	j.read.MaxWindow = max(commonWindow, j.build.Memory/2)
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(j.read.MaxWindow + slack)
	}
}

// inherit takes over the options of compiled inputs.
func (j *job) inherit(inputs []*input) error {
	o := &j.build
	var first *input
	for _, s := range inputs {
		info, compiled := s.Dictionary()
		if !compiled {
			continue
		}
		sameFold := info.FoldCase == o.FoldCase && info.FoldWidth == o.FoldWidth
		switch {
		case j.foldGiven || sameFold:
		case first == nil:
			o.FoldCase, o.FoldWidth, sameFold = info.FoldCase, info.FoldWidth, true
		default:
			return fmt.Errorf("%s and %s fold differently; choose with --fold case, width, case,width or none", first.name, s.name)
		}
		first = cmp.Or(first, s)
		onlyRepacked := len(inputs) == 1 && len(j.exclusions) == 0 && sameFold && info.Compressed != o.Compress && (info.Binary || !o.Binary)
		o.NoScan = o.NoScan || info.NoScan && onlyRepacked
		o.Binary = o.Binary || info.Binary
	}
	return nil
}

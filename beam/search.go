// Package datbeam searches text with a compiled dictionary in Apache Beam pipelines.
//
// [New] pins a dictionary, and the methods of [Search] add transforms. Each takes one
// of two kinds of PCollection:
//
//   - Of [File], as [Files] gives. Large files are split among workers, and the results
//     are those of reading each from start to end.
//   - Of string. Each element is a text of its own, whatever newlines it holds.
//
// Each also returns a PCollection of [Reject], which is empty without
// [Options.JSONField]. The metric "rejected_lines" in the namespace "datbeam" counts
// its elements.
//
// URLs are those of Beam's file systems, of which a program imports the ones it needs.
// Paths and file:// URLs always work. Like Beam's own, the transforms panic during
// construction if their input has another type.
//
// Beam's local runner, Prism, accepts jobs on every network interface with no
// authentication. Run it where there is only loopback.
package datbeam

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/datdict/datdict/beam/internal/pinned"
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/loader"
)

// Options say what to search for, and how to read it. Only Dict is required.
type Options struct {
	// Dict is the URL of the dictionary, which may be compressed.
	Dict string
	// Allow is the URL of a dictionary of allowed words: see [loader.ScanOptions].
	Allow string

	// Mode, Words and Offsets are as in [loader.ScanOptions]. In a file, any unit but
	// bytes costs a first pass over the text.
	Mode    loader.Mode
	Words   bool
	Offsets loader.Unit
	// WholeLine makes Keep and Drop count only a word that is the entire line, as in
	// [loader.GrepOptions]. It is for files, without JSONField.
	WholeLine bool
	// LineNumbers numbers the lines of files, at the cost of a first pass over the
	// text. Without it their numbers are 0.
	LineNumbers bool

	// JSONField takes each line of a file, or each string, for a JSON object, and
	// searches only its string member of this name, unescaped.
	JSONField string
	// Encoding converts files from a WHATWG or IANA encoding; "binary" converts nothing.
	// By default they are UTF-8, unless a byte-order mark says otherwise.
	Encoding string
	// SplitSize is about how many bytes of a file make a task, which the runner may
	// divide further. Zero means 128 MiB. A file that is compressed or converted, or
	// whose file system cannot seek, is one task.
	SplitSize int64
}

// defaultSplit makes the cost of starting a task small beside its work.
const defaultSplit = 128 << 20

// Search is a set of options, with their dictionaries pinned. It may serve many
// transforms and pipelines.
type Search struct {
	job  job
	info loader.Info
}

// New reads the dictionaries and notes their checksums. Each worker process later
// fetches them once, verifies and maps them, and keeps them until it ends. A worker
// that finds other content fails, so no result mixes two versions.
func New(ctx context.Context, o Options) (*Search, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	o.SplitSize = cmp.Or(o.SplitSize, defaultSplit)
	s := &Search{job: job{Options: o}}
	var dict, allow pinned.Facts
	var err error
	if s.job.Dict, dict, err = o.pin(ctx, o.Dict); err != nil {
		return nil, err
	}
	if o.Allow != "" {
		if s.job.Allow, allow, err = o.pin(ctx, o.Allow); err != nil {
			return nil, err
		}
	}
	if s.info, s.job.Binary = dict.Info, dict.Binary; dict.Multiline || allow.Multiline {
		s.job.Reach = reach(dict) + reach(allow)
	}
	return s, nil
}

// Info describes the dictionary.
func (s *Search) Info() loader.Info { return s.info }

func (o Options) check() error {
	switch {
	case o.Dict == "":
		return errors.New("no dictionary is named; give the URL of one")
	case uint(o.Mode) > uint(loader.Longest) || uint(o.Offsets) > uint(loader.UTF16):
		return fmt.Errorf("unknown scan mode %d or unit %d", o.Mode, o.Offsets)
	case o.SplitSize < 0:
		return errors.New("the size of a split must not be negative")
	case o.WholeLine && o.JSONField != "":
		return errors.New("whole lines cannot be matched in a JSON member; choose one of the two")
	}
	_, err := textio.Lookup(o.Encoding)
	return err
}

func (o Options) pin(ctx context.Context, url string) (pinned.Ref, pinned.Facts, error) {
	ref, facts, err := pinned.Pin(ctx, url)
	if err == nil && facts.NoScan && !o.WholeLine { // whole lines are only looked up
		err = fmt.Errorf("%s: %w; compile it again without --no-scan", url, loader.ErrNoScan)
	}
	return ref, facts, err
}

// reach bounds the bytes that decide a match. Each symbol may come from a character
// with a run of marks, and be followed by a run that is dropped. A test for whole
// words looks as far on each side, and a word's own condition may ask for one whatever
// the options are.
func reach(dict pinned.Facts) int64 {
	const perSymbol = 2 * (chars.MaxRun + 1) * utf8.UTFMax
	const longestName = 4 << 10 // with room for its Unicode spelling and what surrounds it
	if dict.Domains || dict.Addresses {
		return longestName
	}
	return (dict.Depth + 2) * perSymbol
}

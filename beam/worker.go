package datbeam

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/datdict/datdict/beam/internal/pinned"
	"github.com/datdict/datdict/internal/textio/record"
	"github.com/datdict/datdict/loader"
)

// question is what a job finds out about a text.
type question int

const (
	findMatches question = iota
	countWords
	keepLines
	dropLines
	maskText
)

// job is all that a worker is told. It travels as JSON.
type job struct {
	Options     Options
	Dict, Allow pinned.Ref
	// Reach is how many bytes on each side decide whether a match crosses the end of a
	// line. It is 0 if none can.
	Reach    int64
	Binary   bool // the words are bytes, so text need not be UTF-8
	Question question
	Mask     string
}

func (j job) asking(q question) job {
	j.Question = q
	if q == keepLines || q == dropLines || j.Options.JSONField != "" {
		j.Reach = 0
	}
	if (q == countWords || q == maskText) && j.Options.JSONField == "" {
		j.Options.LineNumbers = false // no result has one
	}
	return j
}

// unit returns what offsets in a file count.
func (j job) unit() loader.Unit {
	if j.Question != findMatches || j.Options.JSONField != "" {
		return loader.Bytes
	}
	return j.Options.Offsets
}

// worker does a job for one DoFn, and so on one goroutine.
type worker struct {
	job
	dict   *loader.Dict
	scan   loader.ScanOptions
	emit   func(beam.T)
	reject func(Reject)

	member  record.Finder
	entries map[int]entry // of recent matches
	counts  map[int]int64 // by ID, not yet emitted
}

// begin readies the worker for an element.
func (w *worker) begin(ctx context.Context, j job, emit func(beam.T), reject func(Reject)) (err error) {
	w.emit, w.reject, w.counts = emit, reject, nil
	if w.dict != nil {
		return nil
	}
	o := j.Options
	w.job, w.member.Name, w.entries = j, topLevel(o.JSONField), map[int]entry{}
	w.scan = loader.ScanOptions{Mode: o.Mode, Words: o.Words}
	if j.Question == findMatches {
		w.scan.Offsets = o.Offsets
	}
	if o.Allow != "" {
		if w.scan.Allow, err = j.Allow.Open(ctx); err != nil {
			return err
		}
	}
	w.dict, err = j.Dict.Open(ctx)
	return err
}

// topLevel returns what makes a Finder look for a member of the outermost object. It would
// take a name that starts with a slash for a JSON Pointer.
func topLevel(name string) string {
	if !strings.HasPrefix(name, "/") {
		return name
	}
	return "/" + strings.NewReplacer("~", "~0", "/", "~1").Replace(name)
}

// entry is what the dictionary says of a match.
type entry struct {
	word   []byte
	values [][]byte
}

// maxEntries bounds the memory spent on not spelling a common word twice.
const maxEntries = 1 << 16

func (w *worker) entry(id int) (e entry, err error) {
	if e, ok := w.entries[id]; ok {
		return e, nil
	}
	if e.word, err = w.dict.AppendWord(nil, id); err != nil {
		return e, err
	}
	for value, err := range w.dict.Values(id) {
		if err != nil {
			return e, err
		}
		e.values = append(e.values, bytes.Clone(value))
	}
	if len(w.entries) == maxEntries {
		clear(w.entries)
	}
	w.entries[id] = e
	return e, nil
}

// emitMatches emits the matches in a text that starts at a place in a file. number
// gives a match's line.
func (w *worker) emitMatches(file string, offset int64, text io.Reader, number func(loader.StreamMatch) int64) error {
	for m, err := range w.dict.ScanReader(text, w.scan) {
		if err != nil {
			return err
		}
		e, err := w.entry(m.ID)
		if err != nil {
			return err
		}
		matched := e.word
		if !bytes.Equal(matched, m.Text()) {
			matched = bytes.Clone(m.Text())
		}
		w.emit(Match{
			File: file, Line: number(m), Start: offset + m.Start, End: offset + m.End, Text: matched,
			ID: m.ID, Word: e.word, Values: e.values,
		})
	}
	return nil
}

func (w *worker) mask(out io.Writer, text io.Reader) (replaced int64, err error) {
	return w.dict.Replace(out, text, loader.ReplaceOptions{
		Words: w.scan.Words, Allow: w.scan.Allow, Mask: cmp.Or(w.Mask, "*"), All: w.scan.Mode == loader.All,
	})
}

// safeToCut reports whether the two sides of text[at] have, each alone, just the
// matches that the text has there. The longest matches are chosen among all, so they
// are then the same too.
func (w *worker) safeToCut(text []byte, at int) (bool, error) {
	var err error
	find := func(matches []loader.Match, from, to int) []loader.Match {
		for m, scanErr := range w.dict.Scan(text[from:to], loader.ScanOptions{Words: w.scan.Words, Allow: w.scan.Allow}) {
			matches = append(matches, loader.Match{Start: int64(from) + m.Start, End: int64(from) + m.End, ID: m.ID})
			err = cmp.Or(err, scanErr)
		}
		return matches
	}
	before := find(nil, 0, at)
	// Masking a match that ends with the newline joins the lines on both sides.
	if n := len(before); n > 0 && before[n-1].End == int64(at) {
		return false, err
	}
	same := slices.Equal(find(before, at, len(text)), find(nil, 0, len(text)))
	return same, err
}

package search

import (
	"bytes"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/textio"
	"github.com/datdict/datdict/internal/textio/record"
)

// checkStart gives the warnings that a text's first bytes call for.
func (t *task) checkStart(text *textio.Reader) {
	t.checkEncoding(text)
	t.checkField(text)
}

// checkEncoding warns of a text whose start is plainly not UTF-8.
func (t *task) checkEncoding(text *textio.Reader) {
	if t.opts.Encoding.IsBinary() || t.warnedOfEncoding.Load() {
		return
	}
	if bytes.HasPrefix(text.Sample(), []byte(format.Magic)) {
		t.warnOnce(&t.warnedOfEncoding, errors.New("warning: this is a compiled dictionary, so its words will be missed; 'datq list' prints them, and datc merges dictionaries"))
	} else if t.opts.Binary {
		return
	} else if kind, cure := textio.Packed(text.Sample()); kind != "" {
		t.warnOnce(&t.warnedOfEncoding, fmt.Errorf("warning: this is %s, so its words will be missed; %s", kind, cure))
	} else if t.opts.Encoding.String() != "" || text.Marked() {
		return
	} else if likely := textio.Suspect(text.Sample()); len(likely) > 0 {
		t.warnOnce(&t.warnedOfEncoding, fmt.Errorf("warning: this text is not UTF-8, so words may be missed; try --encoding %s", likely[0]))
	}
}

// checkField warns if the first records all lack the JSON member that is searched. A mistyped
// name would otherwise redact nothing, in silence.
func (t *task) checkField(text *textio.Reader) {
	name, sample := t.opts.Field.JSON, text.Sample()
	if name == "" || t.warnedOfField.Load() {
		return
	}
	finder, lacking := record.Finder{Name: name}, 0
	for line := range bytes.Lines(sample[:bytes.LastIndexByte(sample, '\n')+1]) {
		if _, err := finder.Find(line); errors.Is(err, record.ErrMissing) {
			lacking++
		} else if len(bytes.TrimSpace(line)) > 0 {
			return
		}
	}
	if lacking > 0 {
		t.warnOnce(&t.warnedOfField, fmt.Errorf("warning: none of the first records has a string at %q, so nothing in them can match; check --json-field", name))
	}
}

// warnOnce gives a warning about a text's content, unless the run has given one of its kind.
func (t *task) warnOnce(warned *atomic.Bool, warning error) {
	if t.awaitTurn(); !t.unwanted() && !warned.Swap(true) {
		t.warn(warning)
	}
}

// watch says what a text is watched for as it is read.
type watch struct{ encoding, escapes bool }

// chooseWatch judges a text by its start. One that does not start as JSON costs nothing to watch
// for escapes. Whoever names an encoding is taken to know their text.
func (r *run) chooseWatch(text *textio.Reader) watch {
	if r.opts.Binary || r.opts.Encoding.String() != "" {
		return watch{}
	}
	return watch{
		encoding: text.Encoding().IsUTF8() && bytes.IndexByte(text.Sample(), 0) < 0,
		escapes:  r.opts.WatchJSON && textio.StartsAsJSON(text.Sample()),
	}
}

// watch warns of another encoding, or of escapes, in the bytes that were just read.
func (r *taskReader) watch(p []byte, last bool) {
	t := r.task
	if t.text.watch.escapes && !t.warnedOfEscapes.Load() && bytes.IndexByte(p, '\\') >= 0 {
		t.warnOnce(&t.warnedOfEscapes, errors.New("warning: this is JSON with escapes, which may hide words; search one member, unescaped, with --json-field NAME"))
	}
	if r.watcher == nil || t.warnedOfEncoding.Load() {
		return
	}
	if sample := r.watcher.Feed(p, last); sample != nil {
		cure := "give its --encoding"
		if likely := textio.Guess(sample); len(likely) > 0 {
			cure = "try --encoding " + likely[0]
		}
		t.warnOnce(&t.warnedOfEncoding, fmt.Errorf("warning: some of this text is not UTF-8, so words may be missed; if none of it is, %s", cure))
	}
}

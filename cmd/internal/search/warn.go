package search

import (
	"bytes"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/textio"
)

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

// doubt passes on a warning about a text's fields, unless the run has given the same.
func (t *task) doubt(warning error) {
	if t.awaitTurn(); !t.unwanted() && !t.doubts[warning.Error()] {
		t.doubts[warning.Error()] = true
		t.warn(fmt.Errorf("warning: %w", warning))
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

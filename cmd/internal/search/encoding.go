package search

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/textio"
)

// checkEncoding warns of a text whose start is plainly not UTF-8.
func (t *task) checkEncoding(text *textio.Reader) {
	if t.opts.Encoding.IsBinary() || t.warned.Load() {
		return
	}
	if bytes.HasPrefix(text.Sample(), []byte(format.Magic)) {
		t.warnOnce(errors.New("warning: this is a compiled dictionary, so its words will be missed; 'datq list' prints them, and datc merges dictionaries"))
	} else if t.opts.Binary {
		return
	} else if kind, cure := textio.Packed(text.Sample()); kind != "" {
		t.warnOnce(fmt.Errorf("warning: this is %s, so its words will be missed; %s", kind, cure))
	} else if t.opts.Encoding.String() != "" || text.Marked() {
		return
	} else if likely := textio.Suspect(text.Sample()); len(likely) > 0 {
		t.warnOnce(fmt.Errorf("warning: this text is not UTF-8, so words may be missed; try --encoding %s", likely[0]))
	}
}

// warnOnce gives the run's one warning about a text's content.
func (t *task) warnOnce(warning error) {
	if t.awaitTurn(); !t.unwanted() && !t.warned.Swap(true) {
		t.warn(warning)
	}
}

// expectsUTF8 reports whether a text is searched as UTF-8 without the user having
// said that it is, and does not start as binary data does.
func (r *run) expectsUTF8(text *textio.Reader) bool {
	return !r.opts.Binary && r.opts.Encoding.String() == "" && text.Encoding().IsUTF8() && bytes.IndexByte(text.Sample(), 0) < 0
}

// watch warns of another encoding in the bytes that were just read.
func (r *taskReader) watch(p []byte, last bool) {
	if r.watcher == nil || r.task.warned.Load() {
		return
	}
	if sample := r.watcher.Feed(p, last); sample != nil {
		cure := "give its --encoding"
		if likely := textio.Guess(sample); len(likely) > 0 {
			cure = "try --encoding " + likely[0]
		}
		r.task.warnOnce(fmt.Errorf("warning: some of this text is not UTF-8, so words may be missed; if none of it is, %s", cure))
	}
}

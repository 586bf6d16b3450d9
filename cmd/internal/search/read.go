package search

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/internal/textio"
)

var errOwnOutput = errors.New("the output goes to this file, so it is not read; write to another")

var errDirectory = errors.New("is a directory; name the files in it, or search all below it with grep -r")

// read searches one text. only says that there is no other.
func (r *run) read(t Text, info fs.FileInfo, only bool) {
	if r.outFile != nil && os.SameFile(r.outFile, info) {
		r.refuse(t, errOwnOutput)
		return
	}
	text, regular := &progress{Text: t}, info.Mode().IsRegular()
	if t.IsStdin() {
		r.group.Wait() // it must not be consumed if an earlier text ends the run
	}
	large := r.opts.PieceSize > 0 && info.Size() > r.opts.PieceSize/4
	if regular && large && r.opts.Jobs > 1 && !r.stopped.Load() && r.readInPieces(text, info.Size()) {
		return
	}
	// What may block for ever is not opened ahead of its turn.
	r.start(text, only || !regular || t.IsStdin(), func(t *task) { t.readWhole(r.opts.Eager || !regular) })
}

func open(t Text) (file *os.File, release func(), err error) {
	if t.IsStdin() {
		return os.Stdin, func() {}, nil
	}
	file, err = os.Open(t.Name)
	return file, func() { _ = file.Close() }, err
}

// readWhole searches the task's text as one piece. If eager, it prints its
// results before each read.
func (t *task) readWhole(eager bool) {
	if t.unwanted() {
		return
	}
	file, release, err := open(t.text.Text)
	if err != nil {
		t.fail(err)
		return
	}
	defer release()
	defer t.endText()
	if t.text.IsStdin() {
		if start, err := file.Seek(0, io.SeekCurrent); err == nil {
			t.rewind = func(offset int64) { _, _ = file.Seek(start+offset, io.SeekStart) } // a courtesy
		}
	}
	decoded, err := textio.NewReader(file, textio.Options{Encoding: t.opts.Encoding})
	if err != nil {
		t.fail(err)
		return
	}
	defer decoded.Close()
	t.checkEncoding(decoded)
	if t.text.watch = t.chooseWatch(decoded); !decoded.Untouched() {
		t.rewind = nil
	}
	p := Piece{Reader: decoded, Field: t.firstField(), decoded: decoded}
	if eager {
		p.Reader = output.BeforeRead(decoded, t.out.Flush)
	}
	t.search(p)
	if decoded.Undecoded() > 0 {
		t.warnOnce(&t.warnedOfEncoding, fmt.Errorf("warning: some bytes are not valid %s, and were read as U+FFFD; check --encoding", decoded.Encoding()))
	}
}

// readInPieces searches a regular file in pieces. It does nothing and reports
// false if the file needs converting or gives an error, which readWhole reports.
func (r *run) readInPieces(text *progress, size int64) bool {
	file, release, err := open(text.Text)
	if err != nil {
		return false
	}
	// Standard input may have been read in part.
	if offset, err := file.Seek(0, io.SeekCurrent); err != nil || offset != 0 {
		release()
		return false
	}
	head, err := textio.NewReader(io.NewSectionReader(file, 0, size), textio.Options{Encoding: r.opts.Encoding})
	if err == nil {
		defer head.Close()
	}
	if err != nil || !head.Untouched() {
		release()
		return false
	}
	cuts, ok := newCutter(file, size, r.opts.Fields)
	if !ok {
		release()
		return false
	}
	text.file, text.watch = file, r.chooseWatch(head)
	r.start(text, false, func(t *task) { t.checkEncoding(head) })
	r.split(text, cuts)
	_, _ = file.Seek(0, io.SeekEnd) // as if it had been read, for whoever shares it
	r.start(text, false, func(t *task) {
		t.endText()
		release()
	})
	return true
}

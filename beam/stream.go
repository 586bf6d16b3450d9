package datbeam

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"math"

	"github.com/datdict/datdict/loader"
)

// searchStream answers the job's question about whole lines of a file.
func (w *worker) searchStream(ctx context.Context, file string, start place, text io.Reader) error {
	switch {
	case w.Options.JSONField != "":
		return w.searchRecords(ctx, file, start, text)
	case w.Question == findMatches:
		return w.emitMatches(file, start.in(w.unit()), text, func(m loader.StreamMatch) int64 {
			if !w.Options.LineNumbers {
				return 0
			}
			return start.Lines + m.Line()
		})
	case w.Question == countWords:
		tallies, err := w.dict.Count(text, w.scan)
		w.emitTallies(tallies)
		return err
	case w.Question == maskText:
		return w.maskLines(text)
	}
	return w.selectLines(file, start, text)
}

// line makes a line's number and offset, which are within a stream, the file's.
func (w *worker) line(file string, start place, l loader.Line) Line {
	line := Line{File: file, Offset: start.Bytes + l.Offset, Text: l.Text}
	if w.Options.LineNumbers {
		line.Number = start.Lines + l.Number
	}
	return line
}

func (w *worker) selectLines(file string, start place, text io.Reader) error {
	o := loader.GrepOptions{Words: w.scan.Words, Allow: w.scan.Allow, WholeLine: w.Options.WholeLine, Invert: w.Question == dropLines}
	for l, err := range w.dict.Grep(text, o) {
		if err != nil {
			return err
		}
		l.Text = bytes.Clone(l.Text)
		w.emit(w.line(file, start, l))
	}
	return nil
}

func (w *worker) searchRecords(ctx context.Context, file string, start place, text io.Reader) error {
	lines := bufio.NewScanner(text)
	lines.Buffer(make([]byte, 64<<10), math.MaxInt)
	lines.Split(func(data []byte, atEOF bool) (int, []byte, error) { // unlike ScanLines, it keeps a '\r'
		if line, _, ended := bytes.Cut(data, newline); ended || atEOF && len(data) > 0 {
			return min(len(line)+1, len(data)), line, nil
		}
		return 0, nil, nil
	})
	for l := (loader.Line{Number: 1}); lines.Scan() && lines.Err() == nil; l.Number++ {
		l.Text = lines.Bytes()
		if err := w.searchRecord(ctx, w.line(file, start, l)); err != nil {
			return err
		}
		l.Offset += int64(len(l.Text)) + 1
	}
	w.emitSums()
	return lines.Err()
}

var newline = []byte{'\n'}

func (w *worker) maskLines(text io.Reader) error {
	out := lineEmitter{worker: w}
	_, err := w.mask(&out, text)
	if err == nil && len(out.open) > 0 {
		w.emit(string(out.open))
	}
	return err
}

// lineEmitter emits each line that is written to it, as a string.
type lineEmitter struct {
	worker *worker
	open   []byte // a line that has not ended
}

func (e *lineEmitter) Write(p []byte) (int, error) {
	for part := range bytes.Lines(p) {
		part, ended := bytes.CutSuffix(part, newline)
		if e.open = append(e.open, part...); ended {
			e.worker.emit(string(e.open))
			e.open = e.open[:0]
		}
	}
	return len(p), nil
}

package datbeam

import (
	"bytes"
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/datdict/datdict/internal/textio/record"
	"github.com/datdict/datdict/loader"
)

var rejectedLines = beam.NewCounter("datbeam", "rejected_lines")

// searchRecord answers the job's question about a text that stands alone: a JSON line,
// or a string, which has no File. It does not keep the text.
func (w *worker) searchRecord(ctx context.Context, line Line) error {
	member := record.Member{Text: line.Text}
	if w.Options.JSONField != "" {
		var err error
		if member, err = w.member.Find(line.Text); err != nil {
			rejectedLines.Inc(ctx, 1)
			line.Text = bytes.Clone(line.Text)
			w.reject(Reject{Line: line, Reason: err.Error()})
			return nil
		}
	}
	switch w.Question {
	case findMatches:
		return w.emitMatches(line.File, 0, bytes.NewReader(member.Text), func(m loader.StreamMatch) int64 {
			if line.File == "" {
				return m.Line()
			}
			return line.Number
		})
	case countWords:
		return w.countRecord(member.Text)
	case maskText:
		return w.maskRecord(line.Text, member)
	}
	return w.selectRecord(line, member.Text)
}

func (w *worker) countRecord(text []byte) error {
	for m, err := range w.dict.Scan(text, w.scan) {
		if err != nil {
			return err
		}
		if w.counts == nil {
			w.counts = map[int]int64{}
		}
		w.counts[m.ID]++
	}
	return nil
}

func (w *worker) maskRecord(line []byte, member record.Member) error {
	var masked bytes.Buffer
	switch replaced, err := w.mask(&masked, bytes.NewReader(member.Text)); {
	case err != nil:
		return err
	case replaced == 0:
		w.emit(string(line))
	case w.Options.JSONField == "":
		w.emit(masked.String())
	default:
		w.emit(string(member.Replace(line, masked.Bytes())))
	}
	return nil
}

func (w *worker) selectRecord(line Line, text []byte) error {
	matched := false
	for _, err := range w.dict.Scan(text, w.scan) {
		if err != nil {
			return err
		}
		matched = true
		break
	}
	switch {
	case matched != (w.Question == keepLines):
	case line.File == "":
		w.emit(string(line.Text))
	default:
		line.Text = bytes.Clone(line.Text)
		w.emit(line)
	}
	return nil
}

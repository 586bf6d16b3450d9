package datbeam

import (
	"bytes"
	"context"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/datdict/datdict/beam/internal/jsonline"
	"github.com/datdict/datdict/loader"
)

var rejectedLines = beam.NewCounter("datbeam", "rejected_lines")

// searchRecord answers the job's question about a text that stands alone: a JSON line,
// or a string, which has no File. It does not keep the text.
func (w *worker) searchRecord(ctx context.Context, record Line) error {
	member := jsonline.Member{Text: record.Text}
	if w.Options.JSONField != "" {
		var err error
		if member, err = w.member.Find(record.Text); err != nil {
			rejectedLines.Inc(ctx, 1)
			record.Text = bytes.Clone(record.Text)
			w.reject(Reject{Line: record, Reason: err.Error()})
			return nil
		}
	}
	switch w.Question {
	case findMatches:
		return w.emitMatches(record.File, 0, bytes.NewReader(member.Text), func(m loader.StreamMatch) int64 {
			if record.File == "" {
				return m.Line()
			}
			return record.Number
		})
	case countWords:
		return w.countRecord(member.Text)
	case maskText:
		return w.maskRecord(record.Text, member)
	}
	return w.selectRecord(record, member.Text)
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

func (w *worker) maskRecord(record []byte, member jsonline.Member) error {
	var masked bytes.Buffer
	switch replaced, err := w.mask(&masked, bytes.NewReader(member.Text)); {
	case err != nil:
		return err
	case replaced == 0:
		w.emit(string(record))
	case w.Options.JSONField == "":
		w.emit(masked.String())
	default:
		w.emit(string(member.Replace(record, masked.Bytes())))
	}
	return nil
}

func (w *worker) selectRecord(record Line, text []byte) error {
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
	case record.File == "":
		w.emit(string(record.Text))
	default:
		record.Text = bytes.Clone(record.Text)
		w.emit(record)
	}
	return nil
}

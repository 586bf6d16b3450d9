package datbeam

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"reflect"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/io/rtrackers/offsetrange"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/datdict/datdict/beam/internal/ranges"
	"github.com/datdict/datdict/loader"
)

func init() {
	beam.RegisterType(reflect.TypeFor[measured]())
	register.DoFn3x1[context.Context, span, func(string, measured), error](&measureFn{})
	register.Emitter2[string, measured]()
	register.Function3x0(placeSpans)
	register.Iter1[measured]()
}

// place is how much text comes before some point.
type place struct {
	Bytes, Lines int64
	Units        int64 // unless the job's unit is bytes
}

func (p place) in(unit loader.Unit) int64 {
	if unit == loader.Bytes {
		return p.Bytes
	}
	return p.Units
}

// after returns the place that follows a text that starts at p.
func (p place) after(text io.Reader, unit loader.Unit) (place, error) {
	buffer := make([]byte, 64<<10)
	for held := 0; ; {
		n, err := text.Read(buffer[held:])
		p.Bytes += int64(n)
		p.Lines += int64(bytes.Count(buffer[held:held+n], newline))
		if unit != loader.Bytes {
			rest := buffer[:held+n]
			for len(rest) > 0 && (err != nil || utf8.FullRune(rest)) {
				char, size := utf8.DecodeRune(rest)
				if p.Units++; unit == loader.UTF16 {
					p.Units += int64(utf16.RuneLen(char) - 1)
				}
				rest = rest[size:]
			}
			held = copy(buffer, rest)
		}
		if errors.Is(err, io.EOF) {
			return p, nil
		} else if err != nil {
			return p, err
		}
	}
}

// number tells each span how much text comes before it: all are measured in parallel,
// and the lengths are summed file by file.
func (j job) number(scope beam.Scope, spans beam.PCollection) beam.PCollection {
	lengths := beam.ParDo(scope, &measureFn{Job: j}, beam.Reshuffle(scope, spans))
	return beam.ParDo(scope, placeSpans, beam.GroupByKey(scope, lengths))
}

// measured is a span and the length of its text.
type measured struct {
	Span   span
	Length place
}

type measureFn struct {
	Job job

	worker worker
}

func (f *measureFn) ProcessElement(ctx context.Context, s span, emit func(string, measured)) error {
	m, w := measured{Span: s}, &f.worker
	if s.Block > 0 && s.To*s.Block < s.Size { // nothing comes after a file's last span
		if err := w.begin(ctx, f.Job, nil, nil); err != nil {
			return err
		}
		all := new(spanFn).CreateTracker(offsetrange.Restriction{Start: s.From, End: s.To})
		err := w.readSpan(ctx, s, all, func(_ *ranges.File, _ int64, text io.Reader) (err error) {
			m.Length, err = place{}.after(text, w.unit())
			return err
		})
		if err != nil {
			return err
		}
	}
	emit(s.File, m)
	return nil
}

func placeSpans(_ string, next func(*measured) bool, emit func(span)) {
	var all []measured
	for m := (measured{}); next(&m); {
		all = append(all, m)
	}
	slices.SortFunc(all, func(a, b measured) int { return cmp.Compare(a.Span.Index, b.Span.Index) })
	var at place
	for i, m := range all {
		m.Span.Known = at
		emit(m.Span)
		// A file that the input holds twice has each span twice.
		if i+1 == len(all) || all[i+1].Span.Index != m.Span.Index {
			at = place{at.Bytes + m.Length.Bytes, at.Lines + m.Length.Lines, at.Units + m.Length.Units}
		}
	}
}

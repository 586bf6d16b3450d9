package loader_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// On a live pipe, each line's results must be out before the next Read.
func TestResultsDoNotWait(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d := newPair(t, opts, bare("err", "error", "errors")).dict
		results := 0
		live := func(each int) io.Reader {
			results = 0
			lines := 0
			return readerFunc(func(p []byte) (int, error) {
				if results != lines*each {
					t.Fatalf("%d results after %d lines of %d each", results, lines, each)
				}
				if lines++; lines > 5 {
					return 0, io.EOF
				}
				return copy(p, "an error\n"), nil
			})
		}
		eachEngine(d, func(string) {
			for _, o := range scanOptions {
				each := 1
				if o == (loader.ScanOptions{}) {
					each = 2
				}
				for _, err := range d.ScanReader(live(each), o) {
					check(err)
					results++
				}
			}
			for _, err := range d.Grep(live(1), loader.GrepOptions{}) {
				check(err)
				results++
			}
			must(d.Replace(writerFunc(func(p []byte) (int, error) {
				results += len(p)
				return len(p), nil
			}), live(len("an \n")), loader.ReplaceOptions{}))
		})
	})
}

// A last line that waits for its end must not hold back those before it.
func TestFinishedLinesDoNotWaitForTheLast(t *testing.T) {
	eachLayout(t, func(t *testing.T, opts builder.Options) {
		d, allow := newPair(t, opts, bare("rat", "rats")).dict, newPair(t, opts, bare("rat race")).dict
		for text, o := range map[string]loader.ScanOptions{
			"one rat\nno match\nthe rat": {Mode: loader.Longest, Allow: allow},
			"no match\none rat\n\u00AD":  {Mode: loader.Longest, Words: true},
		} {
			stalled := func() io.Reader { return io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrNoProgress)) }
			var results []error
			for _, err := range d.ScanReader(stalled(), o) {
				results = append(results, err)
			}
			equal(t, "ScanReader", results, []error{nil, io.ErrNoProgress}, text)
			var out strings.Builder
			_, err := d.Replace(&out, stalled(), loader.ReplaceOptions{Words: o.Words, Allow: o.Allow, Mask: "*"})
			if !errors.Is(err, io.ErrNoProgress) || !strings.Contains(out.String(), "one ***\n") || !strings.Contains(out.String(), "no match\n") {
				t.Errorf("%q: Replace wrote %q, then gave %v", text, &out, err)
			}
		}
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestEarlyStopOnAnEndlessStream(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("a")).dict
	reads := 0
	endless := readerFunc(func(p []byte) (int, error) { reads++; return copy(p, "a\na\n"), nil })
	for _, err := range d.ScanReader(endless, loader.ScanOptions{}) {
		check(err)
		break
	}
	for _, err := range d.Grep(endless, loader.GrepOptions{}) {
		check(err)
		break
	}
	if reads != 2 {
		t.Errorf("%d reads, want one each", reads)
	}
}

func TestStreamErrors(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("he")).dict
	broken := fmt.Errorf("connection lost: %w", io.EOF)
	reader := func() io.Reader {
		return iotest.DataErrReader(io.MultiReader(strings.NewReader("he\n"), iotest.ErrReader(broken)))
	}
	var got []error
	for _, err := range d.ScanReader(reader(), loader.ScanOptions{}) {
		got = append(got, err)
	}
	for _, err := range d.Grep(reader(), loader.GrepOptions{}) {
		got = append(got, err)
	}
	_, countErr := d.Count(reader(), loader.ScanOptions{})
	_, readErr := d.Replace(io.Discard, reader(), loader.ReplaceOptions{})
	_, writeErr := d.Replace(writerFunc(func([]byte) (int, error) { return 0, broken }), strings.NewReader("she"), loader.ReplaceOptions{})
	stuck := firstError(d.ScanReader(readerFunc(func([]byte) (int, error) { return 0, nil }), loader.ScanOptions{}))
	equal(t, "errors", append(got, countErr, readErr, writeErr, stuck), []error{nil, broken, nil, broken, broken, broken, broken, io.ErrNoProgress})
}

func TestKeptStreamMatchShowsNoOtherText(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("he")).dict
	kept := collect(d.ScanReader(strings.NewReader("he"), loader.ScanOptions{}))[0]
	for m, err := range d.ScanReader(strings.NewReader("PIN 1234 he"), loader.ScanOptions{}) {
		if check(err); kept.Text() != nil || kept.Line() != 0 || string(m.Text()) != "he" {
			t.Errorf("the kept match shows %q on line %d", kept.Text(), kept.Line())
		}
	}
}

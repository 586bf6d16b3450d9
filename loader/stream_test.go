package loader_test

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// On a live pipe, each line's results must be out before the next Read.
func TestResultsDoNotWait(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("err", "error", "errors")).dict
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
			for range d.ScanReader(live(each), o) {
				results++
			}
		}
		for range d.Grep(live(1), loader.GrepOptions{}) {
			results++
		}
		must(d.Replace(writerFunc(func(p []byte) (int, error) {
			results += len(p)
			return len(p), nil
		}), live(len("an \n")), loader.ReplaceOptions{}))
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestEarlyStopOnAnEndlessStream(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("a")).dict
	reads := 0
	endless := readerFunc(func(p []byte) (int, error) { reads++; return copy(p, "a\na\n"), nil })
	for range d.ScanReader(endless, loader.ScanOptions{}) {
		break
	}
	for range d.Grep(endless, loader.GrepOptions{}) {
		break
	}
	if reads != 2 {
		t.Errorf("%d reads, want one each", reads)
	}
}

func TestStreamErrors(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("he")).dict
	broken := errors.New("broken")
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

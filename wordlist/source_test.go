package wordlist

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
)

func wordsOf(s *Source) (words []string, err error) {
	err = s.Read(func(e builder.Entry) error {
		words = append(words, e.Word)
		return nil
	})
	return words, err
}

func TestSourceIsReadOnce(t *testing.T) {
	s := must(OpenReader(t.Context(), strings.NewReader("a,x\nb,y\n"), "w.csv", Options{}))
	if words, err := wordsOf(s); err != nil || !slices.Equal(words, []string{"a", "b"}) || s.Format() != CSV {
		t.Errorf("got %q, %v as %s", words, err, s.Format())
	}
	if words, err := wordsOf(s); err == nil || words != nil {
		t.Errorf("a second Read gave %q, %v", words, err)
	}
}

func TestOpenChecksOptions(t *testing.T) {
	for _, o := range []Options{{Format: "xml"}, {Encoding: "klingon"}, {WordColumn: "0"}, {MaxWindow: -1}} {
		if _, err := OpenReader(t.Context(), strings.NewReader("a"), "w", o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

func TestStalledStreamIsCancelled(t *testing.T) {
	r, w := io.Pipe()
	defer func() { _ = w.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		_, _ = io.WriteString(w, "a\n")
		cancel()
	}()
	if _, err := OpenReader(ctx, r, "w", Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestDictionaryFromStream(t *testing.T) {
	path := filepath.Join(t.TempDir(), "w.dat.zst")
	b := must(builder.New(t.Context(), path, builder.Options{FoldCase: true, Compress: true}))
	must(0, b.Add(builder.Entry{Word: "Apple"}))
	must(b.Finish())
	s := must(OpenReader(t.Context(), strings.NewReader(string(must(os.ReadFile(path)))), "download", Options{}))
	info, compiled := s.Dictionary()
	if words, err := wordsOf(s); err != nil || !compiled || !info.FoldCase || !slices.Equal(words, []string{"Apple"}) {
		t.Errorf("got %q, %v, %+v", words, err, info)
	}
}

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

func TestSourceOutlastsChangeOfDirectory(t *testing.T) {
	t.Chdir(t.TempDir())
	must(0, os.WriteFile("w.txt", []byte("a\n"), 0o666))
	s := must(Open(t.Context(), "w.txt", Options{}))
	t.Chdir(t.TempDir())
	if words, err := wordsOf(s); err != nil || !slices.Equal(words, []string{"a"}) {
		t.Errorf("got %q, %v", words, err)
	}
}

func TestForbiddenStemsAreDropped(t *testing.T) {
	for _, c := range []struct{ aff, dic, encoding string }{
		{"FORBIDDENWORD d", "good/SD\nbad/Sd", ""},
		{"SET KLINGON\nFORBIDDENWORD d", "good/S po:d\nbad/d\tpo:noun", "utf-8"},
		{"SET ISO8859-1\nFORBIDDENWORD \xe9", "good/\xe8\nbad/\xe9", ""},
		{"FLAG long\nFORBIDDENWORD Fw", "good/aFwa\nbad/aaFw", ""},
		{"FLAG num\nFORBIDDENWORD 6", "good/16,60\n\"b/d\"/1,6", ""},
		{"AF 2\nAF S # 1\nAF S! # 2\nFORBIDDENWORD !", "good/1\nbad/2", ""},
	} {
		stem := filepath.Join(t.TempDir(), "w")
		must(0, errors.Join(os.WriteFile(stem+".aff", []byte(c.aff), 0o666), os.WriteFile(stem+".dic", []byte("2\n"+c.dic), 0o666)))
		if words, err := wordsOf(must(Open(t.Context(), stem+".dic", Options{Encoding: c.encoding}))); err != nil || !slices.Equal(words, []string{"good"}) {
			t.Errorf("%q: got %q, %v", c.aff, words, err)
		}
	}
}

func TestRecognizedFormatIsKnownAfterRead(t *testing.T) {
	s := must(OpenReader(t.Context(), strings.NewReader("||a.test^\n"), "w", names))
	if words, err := wordsOf(s); err != nil || len(words) != 1 || s.Format() != Adblock {
		t.Errorf("got %q, %v as %s", words, err, s.Format())
	}
}

func TestAffixesSavedAsUTF8(t *testing.T) {
	stem, said := filepath.Join(t.TempDir(), "fr"), ""
	must(0, os.WriteFile(stem+".aff", []byte("SET ISO8859-1\nSFX A Y 1\nSFX A er é er\n"), 0o666))
	must(0, os.WriteFile(stem+".dic", []byte("1\nparler/A\n"), 0o666))
	o := Options{Affixes: true, Warn: func(message string) { said += message }}
	must(wordsOf(must(Open(t.Context(), stem+".dic", o))))
	if !strings.Contains(said, "fr.aff: line 3:") || !strings.Contains(said, "--encoding utf-8") {
		t.Errorf("said %q", said)
	}
	o.Encoding, said = "utf-8", ""
	if words := must(wordsOf(must(Open(t.Context(), stem+".dic", o)))); !slices.Contains(words, "parlé") || said != "" {
		t.Errorf("got %q, and %q", words, said)
	}
}

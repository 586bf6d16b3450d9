package textio

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

func readLines(r io.Reader, kind Kind) (all []string, err error) {
	text, err := NewReader(r, Options{Kind: kind, MaxWindow: 1 << 20})
	if err != nil {
		return nil, err
	}
	defer text.Close()
	lines := NewLines(text)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		all = append(all, line)
	}
	return all, lines.Err()
}

// TestLineEnds tries every short text against a plain split.
func TestLineEnds(t *testing.T) {
	for texts := []string{""}; len(texts[0]) <= 6; texts = texts[1:] {
		text := texts[0]
		texts = append(texts, text+"a", text+"\r", text+"\n")
		var want []string
		for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
			want = append(want, strings.TrimSuffix(line, "\n"))
		}
		for _, kind := range []Kind{Words, Wordlist} {
			if got, err := readLines(iotest.OneByteReader(strings.NewReader(text)), kind); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%q: got %q, %v; want %q", text, got, err, want)
			}
		}
	}
}

func TestMarks(t *testing.T) {
	for in, want := range map[string]string{
		"^a\n^b": "a|b", "^^a": "a", "a^b\n": "a|b", "a^\n": "a", "a\t^b": "a\tb", `"^a"`: `"a"`, `"a"^"b"`: `"a"|"b"`,
	} {
		got, err := readLines(strings.NewReader(strings.ReplaceAll(in, "^", mark)), Words)
		if err != nil || strings.Join(got, "|") != want {
			t.Errorf("%q: got %q, %v; want %q", in, got, err, want)
		}
	}
}

// endless is a line that never ends.
type endless struct{ read int }

func (e *endless) Read(p []byte) (int, error) {
	e.read += len(p)
	return copy(p, strings.Repeat("a", len(p))), nil
}

func TestLongLine(t *testing.T) {
	longest := strings.Repeat("a", MaxLine)
	if got, err := readLines(strings.NewReader("b\r\n"+longest+"\r\nc"), Wordlist); err != nil || !slices.Equal(got, []string{"b", longest, "c"}) {
		t.Errorf("a line at the limit: got %d lines, %v", len(got), err)
	}
	if _, err := readLines(strings.NewReader(longest+"a\n"), Wordlist); !errors.Is(err, ErrLongLine) {
		t.Errorf("a line past the limit: got %v", err)
	}
	var e endless
	if _, err := readLines(&e, Wordlist); !errors.Is(err, ErrLongLine) || e.read > MaxLine+chunkSize {
		t.Errorf("an endless line: got %v after %d bytes", err, e.read)
	}
}

func TestReadErrorLosesTheUnfinishedLine(t *testing.T) {
	got, err := readLines(io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(io.ErrClosedPipe)), Words)
	if !errors.Is(err, io.ErrClosedPipe) || !slices.Equal(got, []string{"a"}) {
		t.Errorf("got %q, %v", got, err)
	}
}

// FuzzLines checks that lines do not depend on how the stream is cut into reads.
func FuzzLines(f *testing.F) {
	for _, seed := range []string{
		"a\r\nb\rc\n", mark + "a" + mark + "b", encode("utf-16le", "ab\n") + encode("utf-32be", mark+"c"),
		"a\n\xfe\xff\x00b", "\xff\xfe\x00\xd8", gzipped("a\nb"), zstded("a\nb"),
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, in string) {
		Suspect([]byte(in))
		whole, wholeErr := readLines(strings.NewReader(in), Wordlist)
		cut, cutErr := readLines(iotest.OneByteReader(strings.NewReader(in)), Wordlist)
		if (wholeErr == nil) != (cutErr == nil) || wholeErr == nil && !slices.Equal(whole, cut) {
			t.Fatalf("whole: %q, %v; by bytes: %q, %v", whole, wholeErr, cut, cutErr)
		}
		if i := slices.IndexFunc(whole, func(line string) bool { return strings.ContainsAny(line, "\r\n") }); i >= 0 {
			t.Fatalf("line %q holds a line end", whole[i])
		}
	})
}

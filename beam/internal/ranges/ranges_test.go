package ranges

import (
	"errors"
	"io"
	"strings"
	"testing"
)

// read returns the text of the blocks from one to another.
func read(f *File, from, to int64) (start int64, text string, err error) {
	r, err := f.Open(from, func(block int64) bool { return block < to })
	if r == nil {
		return 0, "", err
	}
	data, err := io.ReadAll(r)
	return r.Start, string(data), err
}

// Every text of up to 7 parts is divided at every block, between two owners and
// among as many as there are blocks.
func TestOwnersTileTheFile(t *testing.T) {
	texts := []string{""}
	for i := 0; i < 1093; i++ {
		texts = append(texts, texts[i]+"a", texts[i]+"\n", texts[i]+bom)
	}
	for _, text := range texts {
		for _, f := range []File{{Block: 1}, {Block: 3}, {Block: 4, Reach: 2, Safe: func(text []byte, at int) (bool, error) { return text[at] != 'a', nil }}} {
			f.Data, f.Size = strings.NewReader(text+"\nappended later"), int64(len(text))
			var each []int64
			for block := range f.Blocks() {
				checkTiling(t, &f, text, block, f.Blocks())
				each = append(each, block+1)
			}
			checkTiling(t, &f, text, each...)
		}
	}
}

func checkTiling(t *testing.T, f *File, text string, ends ...int64) {
	t.Helper()
	joined, from := "", int64(0)
	for _, to := range ends {
		start, part, err := read(f, from, to)
		if err != nil {
			t.Fatal(err)
		}
		if start > 0 && (start != int64(len(joined)) || text[start-1] != '\n' || strings.HasPrefix(part, bom) || f.Safe != nil && part[0] == 'a') {
			t.Fatalf("%q in blocks of %d is cut at %d", text, f.Block, start)
		}
		joined, from = joined+part, to
	}
	if joined != text {
		t.Fatalf("%q in blocks of %d, divided at %v, gives %q", text, f.Block, ends, joined)
	}
}

func TestRangeEndsAtTheNextCut(t *testing.T) {
	text := "one\n" + strings.Repeat("x", 3*window) + "\ntwo\n"
	f := File{Data: strings.NewReader(text), Size: int64(len(text)), Block: 2 * window}
	if start, part, err := read(&f, 1, 2); err != nil || part != "two\n" || start != f.Size-4 {
		t.Errorf("got %q at %d, %v", part, start, err)
	}
}

func TestShrunkFile(t *testing.T) {
	if _, _, err := read(&File{Data: strings.NewReader("a\n"), Size: 5, Block: 8}, 0, 1); !errors.Is(err, errShrunk) {
		t.Errorf("got %v", err)
	}
}

package output

import (
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestDecimal(t *testing.T) {
	var d Decimal
	for _, from := range []int64{-5, 99_990, 1 << 40, 20_000, math.MaxInt64 - 25_000} {
		for i := range int64(25_001) {
			n := from + i
			if got, want := string(d.Append([]byte("x"), n)), "x"+strconv.FormatInt(n, 10); got != want {
				t.Fatalf("got %s, want %s", got, want)
			}
		}
	}
}

func TestBufferWritesWhenFullAndBeforeReads(t *testing.T) {
	var sink strings.Builder
	var b Buffer
	b.Reset(&sink, 4)
	for _, step := range [][2]string{{"ab", ""}, {"cde", "abcde"}, {"f", "abcde"}} {
		if _, err := io.WriteString(&b, step[0]); err != nil || sink.String() != step[1] {
			t.Fatalf("after %q: wrote %q, %v; want %q", step[0], sink.String(), err, step[1])
		}
	}
	if _, err := io.ReadAll(BeforeRead(strings.NewReader(""), b.Flush)); err != nil || sink.String() != "abcdef" {
		t.Fatalf("before a read: wrote %q, %v", sink.String(), err)
	}
}

func TestBufferKeepsItsError(t *testing.T) {
	r, w := io.Pipe()
	_ = r.Close()
	b := NewBuffer(w)
	b.Data = append(b.Data, 'x')
	for range 2 {
		if err := b.Flush(); !errors.Is(err, io.ErrClosedPipe) {
			t.Fatalf("got %v", err)
		}
	}
}

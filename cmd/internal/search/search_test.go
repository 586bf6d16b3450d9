package search

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/datdict/datdict/cmd/internal/output"
	"github.com/datdict/datdict/loader"
)

func tempFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "text")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestPiecesTileTheText(t *testing.T) {
	text := strings.Repeat("a line\n\n", 300) + strings.Repeat("long", 9000) + strings.Repeat("\nb", 300)
	path := tempFile(t, text)
	for _, few := range []bool{false, true} {
		var pieces atomic.Int64
		var got strings.Builder
		result, err := Run(&got, []string{path}, Job{
			NeedsLines: true, FewPieces: few,
			Search: func(p Piece, out *output.Buffer) (int64, error) {
				pieces.Add(1)
				before := text[:p.Offset]
				if p.Lines != int64(strings.Count(before, "\n")) || before != "" && !strings.HasSuffix(before, "\n") {
					t.Errorf("a piece starts at offset %d after %d lines", p.Offset, p.Lines)
				}
				return io.Copy(out, p.Reader)
			},
			Summary: func(dst []byte, _ Text, found int64) []byte { return fmt.Append(dst, found) },
		}, Options{Jobs: 3, PieceSize: 64})
		if err != nil || result != (Result{Found: int64(len(text))}) || got.String() != fmt.Sprint(text, len(text)) {
			t.Errorf("got %+v, %v, and %d bytes", result, err, got.Len())
		}
		if n := pieces.Load(); n < 2 || few != (n <= 3) {
			t.Errorf("with FewPieces %t there were %d pieces", few, n)
		}
	}
}

func TestAnErrorEndsTheRunInOrder(t *testing.T) {
	text := strings.Repeat("good\n", 200) + "!\n" + strings.Repeat("late\n", 200)
	path, failure := tempFile(t, text), errors.New("damaged")
	for _, jobs := range []int{1, 4} {
		var got strings.Builder
		_, err := Run(&got, []string{path, path + ".absent", path}, Job{
			Search: func(p Piece, out *output.Buffer) (int64, error) {
				piece, err := io.ReadAll(p.Reader)
				good, _, failed := bytes.Cut(piece, []byte("!"))
				if out.Data = append(out.Data, good...); failed {
					err = failure
				}
				return 0, err
			},
		}, Options{Jobs: jobs, PieceSize: 64, Warn: func(err error) { t.Errorf("warned of %v after the end", err) }})
		if !errors.Is(err, failure) || got.String() != text[:1000] {
			t.Errorf("with %d jobs: got %v after %d bytes", jobs, err, got.Len())
		}
	}
}

func TestTotals(t *testing.T) {
	var totals Totals
	totals.Add(nil)
	totals.Add([]loader.Tally{{ID: 7, Count: 3}, {ID: 2, Count: 1}})
	totals.Add([]loader.Tally{{ID: 5, Count: 4}, {ID: 2, Count: 2}})
	want := []loader.Tally{{ID: 5, Count: 4}, {ID: 2, Count: 3}, {ID: 7, Count: 3}}
	if got := totals.Sorted(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

package loader_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

func (w *world) contextOptions() loader.GrepOptions {
	return loader.GrepOptions{
		Words: w.IntN(2) == 0, WholeLine: w.IntN(5) == 0, Invert: w.IntN(3) == 0,
		Before: pick(w, 0, 0, 1, 3, 1000), After: pick(w, 0, 0, 1, 2), Max: pick[int64](w, 0, 0, 1, 4),
	}
}

func TestGrepContextRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(200) {
		w := eitherWorld(seed)
		p, o, text, overflow := newPair(t, w.opts, w.rows), w.contextOptions(), "", new(memoryFile)
		for range pick(w, 0, 5, 60) {
			text += pick(w, w.text(w.IntN(30)), w.query(), "", "?", "?", "?") + "\n"
		}
		text += pick(w, "", w.query())
		if !o.WholeLine && seed%2 == 1 {
			o.Overflow = overflow
			p.dict.SetLongLine(5)
		}
		lines := strings.SplitAfter(text, "\n")
		if lines[len(lines)-1] == "" {
			lines = lines[:len(lines)-1]
		}
		wanted := make([]bool, len(lines))
		for _, l := range grep(p.ref, nil, text, o) {
			wanted[l.number-1] = true
		}
		var got, want []string
		for i, kind := range naive.Around(wanted, o.Before, o.After, int(o.Max)) {
			if kind != '-' {
				want = append(want, fmt.Sprintln(i+1, len(strings.Join(lines[:i], "")), kind == 'c', strings.TrimSuffix(lines[i], "\n")))
			}
		}
		for l, err := range p.dict.Grep(w.reader(text, pick(w, 3, 200, 1<<20)), o) {
			got = append(got, must(fmt.Sprintln(l.Number, l.Offset, l.Context, string((*overflow)[:l.Overflowed])+string(l.Text)), err))
		}
		equal(t, "Grep", got, want, seed, o)
	}
}

func TestGrepReadsNoMoreAfterMax(t *testing.T) {
	d := newPair(t, builder.Options{}, bare("cat")).dict
	text := io.MultiReader(strings.NewReader("cat\ndog\n"), iotest.ErrReader(errors.New("read too far")))
	if err := firstError(d.Grep(text, loader.GrepOptions{Max: 1, After: 1})); err != nil {
		t.Error(err)
	}
	if firstError(d.Grep(strings.NewReader(""), loader.GrepOptions{Before: -1})) == nil {
		t.Error("a negative number of lines was accepted")
	}
}

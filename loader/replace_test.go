package loader_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/datdict/datdict/loader"
)

func TestReplaceRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(150) {
		w := eitherWorld(seed)
		p, text := newPair(t, w.opts, w.rows), w.text(pick(w, 0, 100, 3000))
		o := loader.ReplaceOptions{Words: w.IntN(2) == 0}
		with := func(dst []byte, id int, _ []byte) []byte {
			return append(dst, append(p.ref.Entries[id].Values, "")[0]...)
		}
		if w.IntN(2) == 0 {
			with = func(dst []byte, id int, text []byte) []byte { return fmt.Appendf(dst, "<%d %s>", id, text) }
			o.With = with
		}
		var want []byte
		matches, done := p.ref.Scan(text, true, o.Words), int64(0)
		for _, m := range matches {
			want, done = with(append(want, text[done:m.Start]...), m.ID, []byte(text[m.Start:m.End])), m.End
		}
		want = append(want, text[done:]...)
		eachEngine(p.dict, func(engine string) {
			var got bytes.Buffer
			if n := must(p.dict.Replace(&got, w.reader(text, pick(w, 1, 40, 1<<20)), o)); n != int64(len(matches)) {
				t.Fatalf("seed %d, %s: replaced %d, want %d", seed, engine, n, len(matches))
			}
			equal(t, "Replace", got.Bytes(), want, seed, engine)
		})
	}
}

package loader_test

import (
	"io"
	"strings"
	"testing"
)

// Under folding the byte filter reads a sketch of the text. It takes long stretches of plain
// text, and hands the marks and expanding characters between them to the other engines.
func TestSketchedTexts(t *testing.T) {
	t.Parallel()
	for seed := range rounds(160) {
		w := foldingWorld(seed)
		if delete(w.opts.FoldMap, 'b'); seed%8 == 0 { // ASCII that expands would leave no filter
			w.opts.FoldMap, w.opts.FoldUnicode, w.opts.FoldSpace, w.opts.FoldWidth = nil, false, false, true
		}
		w.chars = append([]string{"a", "t", "T", "Ｔ", "ж", "Ж", "-"}, w.chars[:w.IntN(len(w.chars))]...)
		w.rows = nil
		for range pick(w, 1, 5, 40, 200) {
			w.rows = append(w.rows, bare("t"+w.word(pick(w, 1, 4, 9, 18))+"a")...)
		}
		p, text := newPair(t, w.opts, w.rows), ""
		for len(text) < 5000 {
			word := pick(w, w.rows...).Word
			filler := strings.Repeat(pick(w, "zq. ", "z\n", "zq中"), pick(w, 0, 3, 20, 200)+w.IntN(9))
			text += filler + pick(w, word, strings.ToUpper(word), word+w.word(1), "t"+strings.Repeat(pick(w, "-", " "), pick(w, 1, 64, 65))+word[1:])
		}
		p.checkScans(t, text, func() io.Reader { return w.reader(text, pick(w, 300, 1<<20)) })
		for _, short := range w.cut(text[:300], 200) {
			p.checkScans(t, short, oneByte(short))
		}
	}
}

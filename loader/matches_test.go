package loader_test

import (
	"io"
	"strings"
	"testing"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/loader"
)

// checkBatch compares ScanBatch with a scan of each text, which other tests check.
func checkBatch(t *testing.T, d *loader.Dict, texts []string, o loader.ScanOptions, context ...any) {
	t.Helper()
	want, wantEnds, raw := []loader.Match{{ID: -1}}, []int{-1}, [][]byte(nil)
	for _, text := range texts {
		want = append(want, collect(d.ScanString(text, o))...)
		wantEnds, raw = append(wantEnds, len(want)), append(raw, []byte(text))
	}
	got, ends, err := d.ScanBatchString([]loader.Match{{ID: -1}}, []int{-1}, texts, o)
	equal(t, "ScanBatchString", must(got, err), want, context, o, texts)
	equal(t, "its ends", ends, wantEnds, context, o, texts)
	got, ends, err = d.ScanBatch(got[:1], ends[:1], raw, o)
	equal(t, "ScanBatch", must(got, err), want, context, o, texts)
	equal(t, "its ends", ends, wantEnds, context, o, texts)
}

// cut splits a text at any bytes.
func (w *world) cut(text string, size int) (texts []string) {
	for text != "" {
		n := min(len(text), w.IntN(size))
		texts, text = append(texts, text[:n]), text[n:]
	}
	return texts
}

func TestScanBatch(t *testing.T) {
	t.Parallel()
	for seed := range rounds(100) {
		w := newWorld(seed)
		if w.opts.FoldUnicode = !w.opts.Binary && seed%3 == 0; w.opts.FoldUnicode {
			w.opts.FoldSpace, w.opts.IgnorePunct = true, seed%2 == 0
		}
		p := newPair(t, w.opts, w.rows)
		texts := w.cut(w.text(pick(w, 100, 1000, 10_000)), pick(w, 3, 10, 100, 12_000))
		for _, o := range append(scanOptions, loader.ScanOptions{Offsets: loader.Chars}, loader.ScanOptions{Allow: p.dict}) {
			checkBatch(t, p.dict, texts, o, p)
		}
		o := pick(w, scanOptions...)
		eachEngine(p.dict, func(engine string) { checkBatch(t, p.dict, texts, o, engine, p) })
	}
	// No byte is left to stand between the texts.
	checkBatch(t, newPair(t, builder.Options{Binary: true}, bare("a\n", "a\x00", "a\x01", "a")).dict, []string{"a", "a\n", "", "a"}, loader.ScanOptions{})
	names := openRules(t, builder.Options{}, builder.Domains, "junk.test")
	checkBatch(t, names, []string{"mx.", "junk.test", ".example", "a junk.", "test", "\\", "njunk.test junk.test"}, loader.ScanOptions{})
}

func TestAnErrorKeepsTheSlices(t *testing.T) {
	d, text, o := newPair(t, builder.Options{}, bare("a")).dict, []byte("a"), loader.ScanOptions{}
	kept := must(d.AppendMatches(nil, text, o))
	check(d.Close())
	appended, appendErr := d.AppendMatches(kept, text, o)
	batch, ends, batchErr := d.ScanBatch(kept, nil, [][]byte{text}, o)
	if appendErr == nil || batchErr == nil || len(appended) != 1 || len(batch) != 1 || len(ends) != 0 {
		t.Errorf("got %v, %v and %v, %v, %v", appended, appendErr, batch, ends, batchErr)
	}
}

// Lists of hundreds of words reach the byte filter's grams, and its Bloom filter.
func TestScanManyWords(t *testing.T) {
	t.Parallel()
	for seed := range max(rounds(16), 4) {
		w := newWorld(seed)
		w.chars, w.rows = strings.Split(pick(w, "abcdefghijklmnopqrs", "abcdefgKkSséÉ地铁\n"), ""), nil
		shortest := []int{2, 4, 7, 16}[seed%4]
		for range 200 {
			w.rows = append(w.rows, bare(w.word(shortest+w.IntN(9)))...)
		}
		w.opts.FoldWidth = false
		p, text := newPair(t, w.opts, w.rows), ""
		for len(text) < 6000 {
			text += w.word(w.IntN(100)) + w.text(20)
		}
		p.checkScans(t, text, func() io.Reader { return w.reader(text, pick(w, 40, 5000)) })
		for _, short := range w.cut(text[:1000], 200) {
			p.checkScans(t, short, oneByte(short))
		}
	}
}

package loader_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/datdict/datdict/internal/check/naive"
	"github.com/datdict/datdict/loader"
)

type line struct {
	number, offset int64
	text           string
}

// grep is the reference for Grep. allowed may be nil.
func grep(ref, allowed *naive.Dict, text string, o loader.GrepOptions) (lines []line) {
	next := line{number: 1}
	for whole := range strings.Lines(text) {
		next.text = strings.TrimSuffix(whole, "\n")
		bare := strings.TrimSuffix(next.text, "\r")
		if next.number == 1 {
			bare = strings.TrimPrefix(bare, "\uFEFF")
		}
		var covers []naive.Match
		if allowed != nil {
			covers = allowed.Scan(next.text, false, false)
		}
		found := len(ref.ScanWith(next.text, false, o.Words, nil, covers)) > 0
		if o.WholeLine {
			lookup := func(d *naive.Dict) int {
				id := d.Lookup(bare)
				if id < 0 {
					id = d.Lookup(next.text)
				}
				if id >= 0 && !d.Admits(next.text, naive.Match{End: int64(len(next.text)), ID: id}) {
					return -1
				}
				return id
			}
			id := lookup(ref)
			isIt := func(m naive.Match) bool { return m.ID == id }
			covered := slices.ContainsFunc(ref.Scan(next.text, false, false), isIt) && !slices.ContainsFunc(ref.ScanWith(next.text, false, false, nil, covers), isIt)
			found = id >= 0 && !covered && (allowed == nil || lookup(allowed) < 0)
		}
		if found != o.Invert {
			lines = append(lines, next)
		}
		next = line{number: next.number + 1, offset: next.offset + int64(len(whole))}
	}
	return lines
}

type memoryFile []byte

func (f *memoryFile) WriteAt(p []byte, offset int64) (int, error) {
	*f = append((*f)[:offset], p...)
	return len(p), nil
}

func TestGrepRandom(t *testing.T) {
	t.Parallel()
	for seed := range rounds(200) {
		w := eitherWorld(seed)
		p, text := newPair(t, w.opts, w.rows), pick(w, "", "\uFEFF")
		for range pick(w, 0, 5, 300) {
			text += pick(w, w.text(w.IntN(60)), w.query()) + pick(w, "\n", "\n", "\r\n")
		}
		text += pick(w, "", w.query(), strings.Repeat(".", 150_000*min(1, seed%50/49))+w.query())
		o := loader.GrepOptions{Words: w.IntN(2) == 0, WholeLine: w.IntN(5) == 0, Invert: w.IntN(3) == 0}
		want, overflow := grep(p.ref, nil, text, o), new(memoryFile)
		if seed%2 == 1 {
			o.Overflow = overflow
			p.dict.SetLongLine(pick(w, 5, 500) + map[bool]int{true: 1000}[o.WholeLine])
		}
		eachEngine(p.dict, func(engine string) {
			var got []line
			for l, err := range p.dict.Grep(w.reader(text, pick(w, 3, 200, 1<<20)), o) {
				got = append(got, must(line{l.Number, l.Offset, string((*overflow)[:l.Overflowed]) + string(l.Text)}, err))
			}
			equal(t, "Grep", got, want, seed, engine, o)
		})
	}
}

package main

import (
	"bytes"
	"cmp"
	"slices"
	"sync"

	"github.com/datdict/datdict/loader"
)

func (c *call) hasMatch() error {
	found, err := c.target().dict.HasMatch(c.text().bytes(), c.scanOptions())
	if found {
		c.setAnswer(1)
	}
	return err
}

// scan writes each match where Python will read it, so that a million are never copied.
func (c *call) scan() error {
	t, found := c.text(), room[loader.Match](c)
	for m, err := range c.target().dict.Scan(t.bytes(), c.scanOptions()) {
		if err == nil && len(found) == cap(found) {
			found, err = grow(c, found, expected(len(found), m.End, int64(t.size)))
		}
		if err != nil {
			return err
		}
		found = append(found, m)
	}
	if len(found) == 0 {
		return nil
	}
	t.convert(found)
	return deliver(c, found)
}

// expected guesses how many matches a text of a size has, from those before an offset. A guess that
// is too high costs only addresses, for a while.
func expected(found int, offset, size int64) int {
	return found * int(min(2+size/max(offset, 1), 64))
}

// batches lends scanMany its list of texts.
var batches = sync.Pool{New: func() any { return new([][]byte) }}

func (c *call) scanMany() error {
	texts, batch := c.allTexts(), batches.Get().(*[][]byte)
	for i := range texts {
		*batch = append(*batch, texts[i].bytes())
	}
	found, ends, err := c.target().dict.ScanBatch(room[loader.Match](c), c.allNumbers()[:0], *batch, c.scanOptions())
	clear(*batch)
	*batch = (*batch)[:0]
	if batches.Put(batch); err != nil {
		return err
	}
	start := 0
	for i, end := range ends {
		texts[i].convert(found[start:end])
		start = end
	}
	return deliver(c, found)
}

func (c *call) segmenter() loader.Segmenter {
	o := c.scanOptions()
	return c.target().dict.Segmenter(loader.SegmentOptions{Words: o.Words, Also: o.Also})
}

func (c *call) segment() error {
	t := c.text()
	tokens, err := c.segmenter().AppendTokens(room[loader.Match](c), t.bytes())
	if err != nil {
		return err
	}
	if t.convert(tokens); t.countsChars() {
		// A lone surrogate was a token for each of its bytes, and all but the first are now empty.
		tokens = slices.DeleteFunc(tokens, func(m loader.Match) bool { return m.Start == m.End })
	}
	return deliver(c, tokens)
}

var readers = sync.Pool{New: func() any { return new(bytes.Reader) }}

// count gives a dict from each word to its count, or nothing if it would be empty.
func (c *call) count() error {
	source := readers.Get().(*bytes.Reader)
	source.Reset(c.text().bytes())
	tallies, err := c.target().dict.Count(source, c.scanOptions())
	source.Reset(nil)
	if readers.Put(source); len(tallies) == 0 {
		return err
	}
	r := reply(room[byte](c))
	if c.also != nil {
		if tallies, err = c.handles().bySpelling(tallies); err != nil {
			return err
		}
	}
	r.tagged(tagDict, int64(len(tallies)))
	for _, t := range tallies {
		if err := c.handles().word(&r, t.ID); err != nil {
			return err
		}
		r.number(t.Count)
	}
	return c.write(r)
}

// bySpelling sums the counts of a word that both dictionaries have.
func (d dictionaries) bySpelling(tallies []loader.Tally) (sums []loader.Tally, _ error) {
	places := map[string]int{}
	for _, t := range tallies {
		var word reply
		if err := d.word(&word, t.ID); err != nil {
			return nil, err
		}
		if i, seen := places[string(word)]; seen {
			sums[i].Count += t.Count
		} else {
			places[string(word)], sums = len(sums), append(sums, t)
		}
	}
	slices.SortStableFunc(sums, func(a, b loader.Tally) int { return cmp.Compare(b.Count, a.Count) })
	return sums, nil
}

// copyText takes a text, and gives it as bytes. Unlike Python's own copy it survives a file that was cut.
func copyText(c *call, r *reply) error {
	appendText(r, tagBytes, c.text().bytes())
	return nil
}

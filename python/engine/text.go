package main

import (
	"bytes"
	"errors"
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

func (c *call) segment() error {
	t := c.text()
	tokens, err := c.target().dict.AppendTokens(room[loader.Match](c), t.bytes())
	if err != nil {
		return err
	}
	if t.convert(tokens); t.countsChars() {
		// A lone surrogate was a token for each of its bytes, and all but the first are now empty.
		tokens = slices.DeleteFunc(tokens, func(m loader.Match) bool { return m.Start == m.End })
	}
	return deliver(c, tokens)
}

// count takes a text, and gives pairs of a word and its count.
func count(c *call, r *reply) error {
	h := c.target()
	tallies, err := h.dict.Count(bytes.NewReader(c.text().bytes()), c.scanOptions())
	if err != nil {
		return err
	}
	r.open()
	defer r.close()
	var word []byte
	for _, t := range tallies {
		if word, err = h.dict.AppendWord(word[:0], t.ID); err != nil {
			return err
		}
		r.open()
		appendText(r, h.textTag(), word)
		r.number(t.Count)
		r.close()
	}
	return nil
}

// replace takes a text and perhaps a replacement; and whether that is a mask. It gives bytes.
func replace(c *call, r *reply) error {
	h, texts, scan := c.target(), c.allTexts(), c.scanOptions()
	o := loader.ReplaceOptions{Words: scan.Words, Allow: scan.Allow, All: scan.Mode == loader.All}
	switch {
	case c.allNumbers()[0] != 0:
		o.Mask = texts[1].string()
	case len(texts) > 1:
		o.With = func(dst []byte, _ int, _ []byte) []byte { return append(dst, texts[1].bytes()...) }
	case !h.info.HasValues && h.info.Words > 0:
		return errors.New("the dictionary has no values to replace its words by; give a replacement or a mask")
	}
	out, err := h.dict.AppendReplaced(make([]byte, 0, texts[0].size), texts[0].bytes(), o)
	appendText(r, tagBytes, out)
	return err
}

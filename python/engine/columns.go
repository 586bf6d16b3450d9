package main

import (
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/loader"
)

// The operations in this file take a column, and the number of goroutines.

func hasMatchColumn(c *call, _ *reply) error {
	d, o := c.target().dict, c.scanOptions()
	o.Mode = loader.Longest
	return c.eachBlock([]field{{format: booleans}}, func(b *block) (err error) {
		out, short := &b.parts[0], b.texts
		if b.size > 2*blockBytes { // the last row is long, and may have too many matches to gather
			short = short[:len(short)-1]
		}
		if b.found, b.ends, err = d.ScanBatch(b.found[:0], b.ends[:0], short, o); err != nil {
			return err
		}
		before := 0
		for _, end := range b.ends {
			out.data, before = append(out.data, bit(end > before)), end
		}
		if out.nullAs(b.texts); len(short) < len(b.texts) {
			found, err := d.HasMatch(b.texts[len(short)], o)
			out.data = append(out.data, bit(found))
			return err
		}
		return nil
	})
}

func replaceColumn(c *call, _ *reply) error {
	o := c.matching()
	l, err := c.replacing(&o)
	defer l.release()
	if err != nil {
		return err
	}
	h := c.handles()
	doubtful := h.isBinary() || h.hasValues() || !utf8.Valid(c.with().bytes())
	return c.eachBlock([]field{{format: strs}}, func(b *block) (err error) {
		out := &b.parts[0]
		out.nullAs(b.texts)
		if out.data, out.ends, err = h.main.dict.ReplaceBatch(out.data, out.ends, b.texts, o); doubtful {
			out.mend()
		}
		return err
	})
}

func scanColumn(c *call, _ *reply) error {
	h, o := c.handles(), c.scanOptions()
	fields := append([]field{{lists, "", 1}, {structs, "item", 5}, {numbers, "start", 0}, {numbers, "end", 0}}, h.entryFields()...)
	return c.eachBlock(fields, func(b *block) (err error) {
		rows, items, starts, ends := &b.parts[0], &b.parts[1], &b.parts[2], &b.parts[3]
		if b.found, rows.ends, err = h.main.dict.ScanBatch(b.found[:0], rows.ends, b.texts, o); err != nil {
			return err
		}
		rows.nullAs(b.texts)
		before := 0
		for i, end := range rows.ends {
			if end > before {
				toChars(b.texts[i], b.found[before:end])
			}
			before = end
		}
		b.ends = b.ends[:0]
		for _, m := range b.found {
			starts.number(m.Start, true)
			ends.number(m.End, true)
			items.valid, b.ends = append(items.valid, 1), append(b.ends, m.ID)
		}
		return h.entries(b, b.parts[4:], b.ends)
	})
}

func lookupColumn(c *call, _ *reply) error {
	h := c.handles()
	return c.eachBlock(append([]field{{structs, "", 3}}, h.entryFields()...), func(b *block) (err error) {
		b.words = b.words[:0]
		for _, text := range b.texts {
			b.words = append(b.words, symbols.String(text))
		}
		b.ends, err = h.main.dict.LookupBatch(b.ends[:0], b.words)
		if clear(b.words); err != nil {
			return err
		}
		for _, id := range b.ends { // no dictionary has the empty word, which a null stands as
			b.parts[0].valid = append(b.parts[0].valid, bit(id >= 0))
		}
		return h.entries(b, b.parts[1:], b.ends)
	})
}

func segmentColumn(c *call, _ *reply) error {
	segmenter, doubtful := c.segmenter(), c.handles().isBinary()
	return c.eachBlock([]field{{lists, "", 1}, {strs, "item", 0}}, func(b *block) (err error) {
		rows, tokens := &b.parts[0], &b.parts[1]
		rows.nullAs(b.texts)
		for _, text := range b.texts {
			if b.found, err = segmenter.AppendTokens(b.found[:0], text); err != nil {
				return err
			}
			for _, m := range b.found {
				tokens.text(text[m.Start:m.End])
			}
			rows.ends = append(rows.ends, len(tokens.ends))
		}
		if doubtful {
			tokens.mend()
		}
		return nil
	})
}

func (d dictionaries) isBinary() bool {
	return d.main.info.Binary || d.also != nil && d.also.info.Binary
}

func (d dictionaries) entryFields() []field {
	format := strs
	if d.isBinary() {
		format = binaries
	}
	return []field{{numbers, "id", 0}, {format, "word", 0}, {format, "value", 0}}
}

// entries fills the parts for entryFields. A negative ID gives nulls.
func (d dictionaries) entries(b *block, parts []part, ids []int) (err error) {
	words, values := &parts[1], &parts[2]
	var last [1024]int32 // by an ID's low bits: 1 more than the last item that had such an ID
	for i, id := range ids {
		if parts[0].number(int64(id), id >= 0); id < 0 {
			words.text(nil)
			values.text(nil)
			continue
		}
		// A few words make most matches, and copying one is cheaper than spelling it from the trie.
		if earlier := int(last[id%len(last)]) - 1; earlier >= 0 && ids[earlier] == id {
			words.repeat(earlier)
			values.repeat(earlier)
			continue
		}
		last[id%len(last)] = int32(i + 1)
		h, own := d.owner(id)
		if b.word, err = h.dict.AppendWord(b.word[:0], own); err != nil {
			return err
		}
		words.text(b.word)
		if err := h.firstValue(values, own); err != nil {
			return err
		}
	}
	if !d.isBinary() {
		words.mend() // which only damage can make necessary
		values.mend()
	}
	return nil
}

func (h *handle) firstValue(p *part, id int) error {
	if h.info.HasValues {
		for value, err := range h.dict.Values(id) {
			p.text(value)
			return err
		}
	}
	p.text(nil)
	return nil
}

package main

import (
	"cmp"
	"iter"

	"github.com/datdict/datdict/loader"
)

func (c *call) lookup() error {
	id, ok, err := c.target().dict.Lookup(c.text().string())
	if !ok {
		id = -1
	}
	c.setAnswer(id)
	return err
}

// textTag says how the dictionary's words and values come to Python.
func (h *handle) textTag() byte {
	if h.info.Binary {
		return tagBytes
	}
	return tagStr
}

// dictionaries are those of a text query. The IDs of the second count on from the first's.
type dictionaries struct{ main, also *handle }

// owner returns the dictionary that has the word with an ID, and its own ID for it.
func (d dictionaries) owner(id int) (*handle, int) {
	if n := d.main.info.Words; d.also != nil && id >= n {
		return d.also, id - n
	}
	return d.main, id
}

func (d dictionaries) hasValues() bool {
	return d.main.info.HasValues || d.also != nil && d.also.info.HasValues
}

// word appends the word with an ID.
func (d dictionaries) word(r *reply, id int) (err error) {
	h, own := d.owner(id)
	size := r.open(h.textTag())
	*r, err = h.dict.AppendWord(*r, own)
	r.setCount(size, len(*r)-size-8)
	return err
}

// entry appends the entry with an ID.
func (d dictionaries) entry(r *reply, id int) (err error) {
	r.tagged(tagEntry, 4)
	if err := d.word(r, id); err != nil {
		return err
	}
	h, own := d.owner(id)
	var weight int64
	if h.info.HasWeights {
		weight, err = h.dict.Weight(own)
	}
	r.number(int64(id))
	r.number(weight)
	return cmp.Or(err, h.values(r, own))
}

func (h *handle) values(r *reply, id int) error {
	place, count := r.open(tagTuple), 0
	if !h.info.HasValues {
		return nil
	}
	for value, err := range h.dict.Values(id) {
		if err != nil {
			return err
		}
		appendText(r, h.textTag(), value)
		count++
	}
	r.setCount(place, count)
	return nil
}

// fields appends those of an entry that a query has given.
func (h *handle) fields(r *reply, e loader.Entry) error {
	appendText(r, h.textTag(), e.Word)
	r.number(int64(e.ID))
	r.number(e.Weight)
	return h.values(r, e.ID)
}

func (h *handle) entry(r *reply, e loader.Entry) error {
	r.tagged(tagEntry, 4)
	return h.fields(r, e)
}

func (h *handle) neighbor(r *reply, n loader.Neighbor) error {
	r.tagged(tagTuple, 5)
	err := h.fields(r, n.Entry)
	r.number(int64(n.Distance))
	return err
}

// unlimited is the limit that takes every result.
const unlimited = -1

// rows appends a tuple with a value for each result, and asks for none past the limit.
func rows[T any](r *reply, results iter.Seq2[T, error], limit int, value func(*reply, T) error) error {
	place, count := r.open(tagTuple), 0
	if limit == 0 {
		return nil
	}
	for result, err := range results {
		if err == nil {
			err = value(r, result)
		}
		count++
		if r.setCount(place, count); err != nil || count == limit {
			return err
		}
	}
	return nil
}

func (c *call) get() error {
	id, ok, err := c.target().dict.Lookup(c.text().string())
	if !ok {
		return err
	}
	return c.entry(id)
}

func (c *call) entry(id int) error {
	if id < 0 || id >= c.target().info.Words {
		return nil
	}
	r := reply(room[byte](c))
	if err := (dictionaries{main: c.target()}).entry(&r, id); err != nil {
		return err
	}
	return c.write(r)
}

// words takes an ID and a limit, and gives the words from there on.
func words(c *call, r *reply) error {
	n := c.allNumbers()
	ids := func(yield func(int, error) bool) {
		for id := n[0]; id < c.target().info.Words && yield(id, nil); {
			id++
		}
	}
	return rows(r, ids, n[1], c.handles().word)
}

// prefixes takes a text.
func prefixes(c *call, r *reply) error {
	return rows(r, c.target().dict.Prefixes(c.text().string()), unlimited, func(r *reply, m loader.Match) error { return c.handles().entry(r, m.ID) })
}

// complete takes a prefix; and a limit, and whether the heaviest come first.
func complete(c *call, r *reply) error {
	h, prefix, n := c.target(), c.text().string(), c.allNumbers()
	if n[1] != 0 {
		return rows(r, h.dict.Top(prefix), n[0], h.entry)
	}
	return rows(r, h.dict.Complete(prefix), n[0], h.entry)
}

// completeFuzzy takes a prefix; and a limit and a distance.
func completeFuzzy(c *call, r *reply) error {
	h, n := c.target(), c.allNumbers()
	return rows(r, h.dict.CompleteFuzzy(c.text().string(), n[1]), n[0], h.neighbor)
}

// fuzzy takes a word; and a limit, a distance, and whether a swap is one edit.
func fuzzy(c *call, r *reply) error {
	h, n := c.target(), c.allNumbers()
	search := h.dict.Fuzzy
	if n[2] != 0 {
		search = h.dict.FuzzySwaps
	}
	return rows(r, search(c.text().string(), n[1]), n[0], h.neighbor)
}

// match takes an expression and a limit.
func match(c *call, r *reply) error {
	h := c.target()
	return rows(r, h.dict.Matching(c.text().string()), c.allNumbers()[0], h.entry)
}

package main

import (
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

// entry appends the fields of an entry: word, ID, weight and values.
func (h *handle) entry(r *reply, e loader.Entry) error {
	appendText(r, h.textTag(), e.Word)
	r.number(int64(e.ID))
	r.number(e.Weight)
	r.open()
	if h.info.HasValues {
		for value, err := range h.dict.Values(e.ID) {
			if err != nil {
				return err
			}
			appendText(r, h.textTag(), value)
		}
	}
	r.close()
	return nil
}

func (h *handle) entryOf(r *reply, id int) error {
	e, err := h.dict.Entry(id)
	if err != nil {
		return err
	}
	return h.entry(r, e)
}

func (h *handle) neighbor(r *reply, n loader.Neighbor) error {
	err := h.entry(r, n.Entry)
	r.number(int64(n.Distance))
	return err
}

// unlimited is the limit that takes every result.
const unlimited = -1

// rows appends a tuple with a tuple of fields for each result, and asks for none past the limit.
func rows[T any](r *reply, results iter.Seq2[T, error], limit int, fields func(*reply, T) error) error {
	r.open()
	defer r.close()
	if limit == 0 {
		return nil
	}
	for result, err := range results {
		if r.open(); err == nil {
			err = fields(r, result)
		}
		if r.close(); err != nil || limit == 1 {
			return err
		}
		limit--
	}
	return nil
}

// get takes a word, and gives nothing if it is absent.
func get(c *call, r *reply) error {
	h := c.target()
	id, ok, err := h.dict.Lookup(c.text().string())
	if !ok {
		return err
	}
	r.open()
	defer r.close()
	return h.entryOf(r, id)
}

// entries takes an ID and a limit, and gives the entries from there on, if there are any.
func entries(c *call, r *reply) error {
	h, n := c.target(), c.allNumbers()
	ids := func(yield func(int, error) bool) {
		for id := n[0]; id >= 0 && id < h.dict.Len() && yield(id, nil); {
			id++
		}
	}
	return rows(r, ids, n[1], h.entryOf)
}

// prefixes takes a text.
func prefixes(c *call, r *reply) error {
	h := c.target()
	return rows(r, h.dict.Prefixes(c.text().string()), unlimited, func(r *reply, m loader.Match) error { return h.entryOf(r, m.ID) })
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

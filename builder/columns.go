package builder

import (
	"bytes"
	"context"
	"errors"
	"hash/maphash"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
)

// columns gathers the weights, values, spellings and conditions of words in ID order. A
// column takes no room until some word has something in it.
type columns struct {
	weights    *scratch.Buffer // int64 by ID; words past its end weigh 0
	values     stringColumn
	spellings  stringColumn
	conditions *scratch.Buffer // by ID; words past its end have none

	// Of the current word:
	id        uint32
	rows      int
	hasWeight bool
	seen      valueSet
}

func newColumns(pool *scratch.Pool) columns {
	return columns{
		weights:    pool.New(),
		values:     stringColumn{pool.New(), pool.New()},
		spellings:  stringColumn{pool.New(), pool.New()},
		conditions: pool.New(),
		seen:       valueSet{table: pool.New(), seed: maphash.MakeSeed()},
	}
}

func (c *columns) startWord(id uint32) {
	c.id, c.rows, c.hasWeight = id, 0, false
	c.seen.start, c.seen.count = len(c.values.bytes.Bytes), 0
}

// addRow merges a row into the current word.
func (c *columns) addRow(ctx context.Context, r row) error {
	if c.rows++; c.rows == 1 && len(r.spelling) > 0 {
		if err := c.spellings.append(c.id, r.spelling); err != nil {
			return err
		}
	}
	if err := c.addCondition(r.condition); err != nil {
		return err
	}
	if r.hasWeight {
		weights, err := scratch.Lengthen[int64](c.weights, int64(c.id)+1)
		if err != nil {
			return err
		}
		if !c.hasWeight || r.weight > weights[c.id] {
			weights[c.id], c.hasWeight = r.weight, true
		}
	}
	for value, content, rest := cutString(r.values); len(content) > 0; value, content, rest = cutString(rest) {
		if c.seen.count%trie.ReportEvery == trie.ReportEvery-1 && ctx.Err() != nil {
			return ctx.Err()
		}
		isNew, err := c.seen.add(c.values.bytes.Bytes, value)
		if err == nil && isNew {
			err = c.values.append(c.id, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// addCondition lets the current word match wherever one of its rows would.
func (c *columns) addCondition(needs format.Condition) error {
	if c.rows > 1 && int(c.id) < len(c.conditions.Bytes) {
		c.conditions.Bytes[c.id] &= byte(needs)
	} else if c.rows == 1 && needs != 0 {
		conditions, err := scratch.Lengthen[format.Condition](c.conditions, int64(c.id)+1)
		if err != nil {
			return err
		}
		conditions[c.id] = needs
	}
	return nil
}

// moveConditionsTo adds their section to a plan that knows how many words it has.
func (c *columns) moveConditionsTo(p *format.Plan, pool *scratch.Pool) error {
	return errors.Join(payload.AddConditions(p, pool, scratch.View[format.Condition](c.conditions)), c.conditions.Free())
}

// plan gives the sizes of the plain sections.
func (c *columns) plan(p *format.Plan) {
	p.Weights, p.ValueBytes, p.SpellingBytes = len(c.weights.Bytes) > 0, int64(len(c.values.bytes.Bytes)), int64(len(c.spellings.bytes.Bytes))
}

// moveTo fills the plain sections and frees the columns.
func (c *columns) moveTo(f *format.File) error {
	for id, weight := range scratch.View[int64](c.weights) {
		f.Weights.Set(uint32(id), weight)
	}
	f.Weights.Rank()
	c.values.copyTo(&f.Values, f.Words)
	c.spellings.copyTo(&f.Spellings, f.Words)
	return c.free()
}

// packer returns a writer of the packed sections.
func (c *columns) packer() payload.Writer {
	return payload.Writer{Weights: scratch.View[int64](c.weights), Values: c.values.view(), Spellings: c.spellings.view()}
}

func (c *columns) free() error {
	return errors.Join(c.weights.Free(), c.seen.table.Free(), c.values.bytes.Free(), c.values.ends.Free(), c.spellings.bytes.Free(), c.spellings.ends.Free())
}

type stringColumn struct {
	bytes *scratch.Buffer
	ends  *scratch.Buffer // uint64 by ID; 0 for a word with no string
}

func (c *stringColumn) append(id uint32, data []byte) error {
	ends, err := scratch.Lengthen[uint64](c.ends, int64(id)+1)
	if err != nil {
		return err
	}
	ends[id] = uint64(len(c.bytes.Bytes) + len(data))
	return c.bytes.Append(data)
}

func (c *stringColumn) view() payload.Column {
	return payload.Column{Bytes: c.bytes.Bytes, Ends: scratch.View[uint64](c.ends)}
}

func (c *stringColumn) copyTo(s *format.Strings, words uint32) {
	if copy(s.Bytes, c.bytes.Bytes) > 0 {
		ends, end := scratch.View[uint64](c.ends), uint64(0)
		for id := range words {
			if int(id) < len(ends) {
				end = max(end, ends[id])
			}
			s.Ends.Set(id, end)
		}
	}
}

// fewValues is how many values of one word are compared one by one. Past it they
// are hashed, so that a word with a million values is not quadratic.
const fewValues = 8

// valueSet knows the values of the current word, which end the values column.
type valueSet struct {
	table *scratch.Buffer // open addressing: one more than a value's offset
	seed  maphash.Seed
	start int
	count int
}

// add reports whether value is new. If so, the caller appends it to column.
func (s *valueSet) add(column, value []byte) (bool, error) {
	if s.count < fewValues {
		for rest := column[s.start:]; len(rest) > 0; _, _, rest = cutString(rest) {
			if bytes.HasPrefix(rest, value) {
				return false, nil
			}
		}
	} else {
		cell := s.find(column, value)
		if *cell != 0 {
			return false, nil
		}
		*cell = uint64(len(column)) + 1
	}
	if s.count++; s.count < fewValues || s.count&(s.count-1) != 0 {
		return true, nil
	}

	// At each power of two the table is made anew, a quarter full.
	s.table.Bytes = s.table.Bytes[:0]
	table, err := scratch.Lengthen[uint64](s.table, 4*int64(s.count))
	clear(table)
	if err != nil {
		return false, err
	}
	for at := s.start; at < len(column); {
		old, _, _ := cutString(column[at:])
		*s.find(column, old) = uint64(at) + 1
		at += len(old)
	}
	*s.find(column, value) = uint64(len(column)) + 1
	return true, nil
}

// find returns the cell that holds value, or the empty one where it belongs.
func (s *valueSet) find(column, value []byte) *uint64 {
	table := scratch.View[uint64](s.table)
	for i := maphash.Bytes(s.seed, value); ; i++ {
		cell := &table[i&uint64(len(table)-1)]
		if *cell == 0 || bytes.HasPrefix(column[*cell-1:], value) {
			return cell
		}
	}
}

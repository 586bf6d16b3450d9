// Package extsort sorts more keys than fit in memory.
//
// Keys are sorted by length, then lexicographically. That gives runs of
// fixed-width records, which need no pointers or length fields in memory or on
// disk. One merge of all runs then yields the keys in byte order.
package extsort

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/datdict/datdict/internal/memory/scratch"
)

const (
	// Plain is the tag that takes no room in a record.
	Plain = 1

	tagSize   = 8
	classSize = 4
)

// class is what the records of a run share: twice the key's length, plus one if
// a big-endian tag follows the key.
type class uint32

func (c class) keyLen() int { return int(c >> 1) }
func (c class) width() int  { return c.keyLen() + int(c&1)*tagSize }

// run is a stretch of sorted records in a buffer.
type run struct {
	class      class
	start, end int
}

// Config holds a Sorter's limits.
type Config struct {
	Memory int64 // for records; each half must hold the largest
	Jobs   int
	FanIn  int // the most runs of one length that are merged at once, at least 2
}

// Sorter orders records by key, then by tag.
type Sorter struct {
	config Config
	pool   *scratch.Pool

	input  *scratch.Buffer // the batch as added, each record after its class
	sizes  []int           // by class: the batch's bytes
	sorted *scratch.Buffer // the last batch in runs
	spill  *scratch.Buffer
	runs   []run // in spill

	// Spills counts the batches written to disk, and Passes the merges of them
	// before the last.
	Spills, Passes int
}

// New returns a Sorter whose buffers belong to pool.
func New(pool *scratch.Pool, config Config) *Sorter {
	return &Sorter{config: config, pool: pool, input: pool.New(), sorted: pool.New(), spill: pool.NewFile()}
}

// Add copies a record. The key must not be empty.
func (s *Sorter) Add(ctx context.Context, key []byte, tag uint64) error {
	c := class(len(key) << 1)
	if tag != Plain {
		c++
	}
	size := classSize + c.width()
	if size > cap(s.input.Bytes)-len(s.input.Bytes) {
		if err := s.makeRoom(ctx, size); err != nil {
			return err
		}
	}
	batch := append(binary.LittleEndian.AppendUint32(s.input.Bytes, uint32(c)), key...)
	if tag != Plain {
		batch = binary.BigEndian.AppendUint64(batch, tag)
	}
	s.input.Bytes = batch
	if int(c) >= len(s.sizes) {
		s.sizes = append(s.sizes, make([]int, int(c)+1-len(s.sizes))...)
	}
	s.sizes[c] += c.width()
	return nil
}

func (s *Sorter) makeRoom(ctx context.Context, size int) error {
	most := s.config.Memory / 2
	if int64(len(s.input.Bytes)+size) > most {
		if err := s.spillBatch(ctx); err != nil {
			return err
		}
	}
	return s.input.Reserve(min(most, max(4*int64(len(s.input.Bytes)+size), 64<<10)))
}

// sortBatch moves the batch into s.sorted, as one run a class.
func (s *Sorter) sortBatch(ctx context.Context) ([]run, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var runs []run
	next, total := s.sizes, 0
	for c, size := range s.sizes {
		if size > 0 {
			runs = append(runs, run{class(c), total, total + size})
		}
		next[c] = total
		total += size
	}
	if total > cap(s.sorted.Bytes) {
		if err := errors.Join(s.sorted.Free(), s.sorted.Reserve(int64(len(s.input.Bytes)))); err != nil {
			return nil, err
		}
	}
	s.sorted.Bytes = s.sorted.Bytes[:total]
	input, sorted := s.input.Bytes, s.sorted.Bytes
	for rest := input; len(rest) > 0; {
		c := class(binary.LittleEndian.Uint32(rest))
		next[c] += copy(sorted[next[c]:], rest[classSize:classSize+c.width()])
		rest = rest[classSize+c.width():]
	}
	clear(s.sizes)
	s.input.Bytes = input[:0]

	var group errgroup.Group
	group.SetLimit(s.config.Jobs)
	for _, r := range runs {
		group.Go(func() error {
			return scratch.Guard(func() error {
				return radixSort(ctx, sorted[r.start:r.end], input[r.start:r.end], r.class.width())
			})
		})
	}
	return runs, group.Wait()
}

func (s *Sorter) spillBatch(ctx context.Context) error {
	runs, err := s.sortBatch(ctx)
	if err != nil {
		return err
	}
	offset := len(s.spill.Bytes)
	for _, r := range runs {
		s.runs = append(s.runs, run{r.class, offset + r.start, offset + r.end})
	}
	s.Spills++
	return s.spill.Append(s.sorted.Bytes)
}

// Sort ends the input and returns all records in order. They stay valid until Free.
func (s *Sorter) Sort(ctx context.Context) (*Merger, error) {
	if s.Spills == 0 {
		runs, err := s.sortBatch(ctx)
		if err != nil {
			return nil, err
		}
		return newMerger(s.sorted.Bytes, runs), s.input.Free()
	}
	if err := s.spillBatch(ctx); err != nil {
		return nil, err
	}
	if err := errors.Join(s.input.Free(), s.sorted.Free()); err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.runs, func(a, b run) int { return int(a.class) - int(b.class) })
	for s.crowded() {
		if err := s.mergePass(ctx); err != nil {
			return nil, err
		}
	}
	return newMerger(s.spill.Bytes, s.runs), nil
}

// crowded reports whether some class has more runs than one merge may open.
func (s *Sorter) crowded() bool {
	for i := s.config.FanIn; i < len(s.runs); i++ {
		if s.runs[i].class == s.runs[i-s.config.FanIn].class {
			return true
		}
	}
	return false
}

// mergePass merges the runs of each class, FanIn at a time, into a new file.
func (s *Sorter) mergePass(ctx context.Context) error {
	merged := s.pool.NewFile()
	out, err := merged.Extend(int64(len(s.spill.Bytes)))
	if err != nil {
		return err
	}
	var runs []run
	for rest, end := s.runs, 0; len(rest) > 0; {
		n, start := 1, end
		for n < min(len(rest), s.config.FanIn) && rest[n].class == rest[0].class {
			n++
		}
		for m, i := newMerger(s.spill.Bytes, rest[:n]), 0; m.Next(); i++ {
			if i%4096 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			end += copy(out[end:], m.record())
		}
		runs, rest = append(runs, run{rest[0].class, start, end}), rest[n:]
	}
	err = s.spill.Free()
	s.spill, s.runs = merged, runs
	s.Passes++
	return err
}

// Free returns the Sorter's memory and disk.
func (s *Sorter) Free() error { return errors.Join(s.input.Free(), s.sorted.Free(), s.spill.Free()) }

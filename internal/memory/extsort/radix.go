package extsort

import (
	"bytes"
	"context"
	"encoding/binary"
	"slices"
)

// smallPart is the most records that are sorted by comparison. Below it, clearing
// and summing 256 counters costs more than the comparisons do.
const smallPart = 64

// part is a range of records, in bytes, that agree before column.
type part struct{ start, end, column int }

// radixSort sorts the fixed-width records in data, most significant byte first.
// It overwrites spare, which is as long as data.
func radixSort(ctx context.Context, data, spare []byte, width int) error {
	if isSorted(data, width) { // as the words of a compiled dictionary are
		return ctx.Err()
	}
	for todo := []part{{0, len(data), 0}}; len(todo) > 0; {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		records, room := data[p.start:p.end], spare[p.start:p.end]
		switch {
		case p.column == width:
			continue
		case len(records) <= smallPart*width:
			sortSmall(records, room, width, p.column)
			continue
		case len(records) > 1<<16 && ctx.Err() != nil:
			return ctx.Err()
		case width-p.column > longRecord:
			sortLong(ctx, records, room, width, p.column)
			continue
		}

		var next [256]int
		for i := p.column; i < len(records); i += width {
			next[records[i]] += width
		}
		if next[records[p.column]] == len(records) {
			todo = append(todo, part{p.start, p.end, p.column + 1})
			continue
		}
		offset := 0
		for b, size := range next {
			if size > width {
				todo = append(todo, part{p.start + offset, p.start + offset + size, p.column + 1})
			}
			next[b] = offset
			offset += size
		}
		for i := 0; i < len(records); i += width {
			b := records[i+p.column]
			next[b] += copy(room[next[b]:], records[i:i+width])
		}
		copy(records, room)
	}
	return ctx.Err()
}

func isSorted(data []byte, width int) bool {
	for at := width; at < len(data); at += width {
		if bytes.Compare(data[at-width:at], data[at:at+width]) > 0 {
			return false
		}
	}
	return true
}

// longRecord is the most bytes left to compare for which radix passes are safe.
// Each pass copies every record, and may split off only one.
const longRecord = 256

// sortLong sorts by comparison, and moves each record once. Once ctx is done, it
// leaves them in any order.
func sortLong(ctx context.Context, records, room []byte, width, column int) {
	starts := make([]int, len(records)/width)
	for i := range starts {
		starts[i] = i * width
	}
	done := ctx.Done()
	slices.SortFunc(starts, func(a, b int) int {
		select {
		case <-done:
			return 0
		default:
			return bytes.Compare(records[a+column:a+width], records[b+column:b+width])
		}
	})
	for i, start := range starts {
		copy(room[i*width:], records[start:start+width])
	}
	copy(records, room)
}

// sortSmall sorts integers that hold seven bytes of a record above its index,
// and compares whole records only where those tie.
func sortSmall(records, room []byte, width, column int) {
	var space [smallPart]uint64
	keys := space[:0]
	for i := 0; i < len(records); i += width {
		keys = append(keys, prefix(records[i+column:i+width])&^0xFF|uint64(len(keys)))
	}
	slices.Sort(keys)
	record := func(key uint64) []byte { return records[int(key&0xFF)*width:][:width] }
	for i := 1; i < len(keys); i++ {
		for j := i; j > 0 && keys[j]^keys[j-1] <= 0xFF && bytes.Compare(record(keys[j]), record(keys[j-1])) < 0; j-- {
			keys[j], keys[j-1] = keys[j-1], keys[j]
		}
	}
	for i, key := range keys {
		copy(room[i*width:], record(key))
	}
	copy(records, room)
}

// prefix returns the first eight bytes of key as a number, padded with zeros.
func prefix(key []byte) uint64 {
	if len(key) >= 8 {
		return binary.BigEndian.Uint64(key)
	}
	var x uint64
	for i, b := range key {
		x |= uint64(b) << (56 - 8*uint(i))
	}
	return x
}

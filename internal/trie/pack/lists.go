package pack

import (
	"maps"
	"slices"
)

// Lists gives a short list of numbers for each of some keys. It is three parts: the
// keys in ascending order, where each list ends, and the lists.
type Lists struct{ keys, ends, items Numbers }

const (
	// MaxList is the most numbers in a list.
	MaxList = 18
	maxKeys = 1 << 21
)

// Lists returns the next three parts as lists.
func (p *Parts) Lists() Lists {
	l := Lists{p.Numbers(maxKeys), p.Numbers(maxKeys), p.Numbers(maxKeys * MaxList)}
	p.damaged = p.damaged || l.keys.Len != l.ends.Len
	return l
}

// Len returns the number of keys.
func (l *Lists) Len() uint64 { return l.keys.Len }

// Key returns key i.
func (l *Lists) Key(i uint64) uint64 { return l.keys.At(i) }

// Search returns the index of the first key that is at least key, and whether they
// are equal.
func (l *Lists) Search(key uint64) (i uint64, found bool) {
	for high := l.keys.Len; i < high; {
		if mid := (i + high) / 2; l.keys.At(mid) < key {
			i = mid + 1
		} else {
			high = mid
		}
	}
	return i, i < l.keys.Len && l.keys.At(i) == key
}

// Append appends list i, whose numbers fit 32 bits.
func (l *Lists) Append(dst []uint32, i uint64) []uint32 {
	start, end := l.ends.Span(i)
	for at := start; at < end && at-start < MaxList; at++ {
		dst = append(dst, uint32(l.items.At(at)))
	}
	return dst
}

// Sound reports whether the keys rise, the lists are in range, and valid accepts
// each of their numbers.
func (l *Lists) Sound(valid func(item uint64) bool) bool {
	if !l.keys.Sound() || !l.ends.Sound() || !l.items.Sound() {
		return false
	}
	for i := range l.keys.Len {
		start, end := l.ends.Span(i)
		if i > 0 && l.keys.At(i-1) >= l.keys.At(i) || end-start > MaxList || end > l.items.Len {
			return false
		}
		for at := start; at < end; at++ {
			if !valid(l.items.At(at)) {
				return false
			}
		}
	}
	return true
}

// Lists appends the three parts of some lists.
func (w *Writer) Lists(lists map[uint64][]uint32) {
	keys := slices.Sorted(maps.Keys(lists))
	var ends, items []uint32
	for _, key := range keys {
		items = append(items, lists[key]...)
		ends = append(ends, uint32(len(items)))
	}
	List(w, keys)
	List(w, ends)
	List(w, items)
}

package extsort

import (
	"bytes"
	"encoding/binary"
)

// source is the unread part of a run, with its first key's first 16 bytes as
// numbers, which decide most comparisons.
type source struct {
	high, low uint64
	rest      []byte
	class     class
}

func (s *source) load() {
	if len(s.rest) == 0 {
		s.high, s.low = ^uint64(0), ^uint64(0)
		return
	}
	key := s.key()
	s.high, s.low = prefix(key), prefix(key[min(8, len(key)):])
}

func (s *source) key() []byte { return s.rest[:s.class.keyLen()] }

func (s *source) tag() uint64 {
	if s.class&1 == 0 {
		return Plain
	}
	return binary.BigEndian.Uint64(s.rest[s.class.keyLen():])
}

// breakTie reports whether s comes before t, given equal prefixes.
func (s *source) breakTie(t *source) bool {
	if len(s.rest) == 0 || len(t.rest) == 0 {
		return len(s.rest) > 0
	}
	if order := bytes.Compare(s.key(), t.key()); order != 0 {
		return order < 0
	}
	return s.tag() < t.tag()
}

// Merger merges runs through a tournament of losers.
type Merger struct {
	sources []source
	losers  []int // by node; source i plays from node len(sources)+i
	winner  int
	started bool
}

func newMerger(data []byte, runs []run) *Merger {
	n := max(len(runs), 1)
	m := &Merger{sources: make([]source, n), losers: make([]int, n)}
	for i, r := range runs {
		m.sources[i] = source{rest: data[r.start:r.end], class: r.class}
	}
	winners := make([]int, 2*n)
	for i := range m.sources {
		m.sources[i].load()
		winners[n+i] = i
	}
	for node := n - 1; node > 0; node-- {
		winners[node], m.losers[node] = m.play(winners[2*node], winners[2*node+1])
	}
	m.winner = winners[1]
	return m
}

func (m *Merger) play(a, b int) (winner, loser int) {
	s, t := &m.sources[a], &m.sources[b]
	x, y := s.high, t.high
	if x == y {
		x, y = s.low, t.low
	}
	if x == y && t.breakTie(s) {
		return b, a
	}
	if y < x {
		a, b = b, a
	}
	return a, b
}

// Next moves to the next record, and reports whether there is one.
func (m *Merger) Next() bool {
	if s := &m.sources[m.winner]; m.started && len(s.rest) > 0 {
		s.rest = s.rest[s.class.width():]
		s.load()
		for node := (len(m.sources) + m.winner) / 2; node > 0; node /= 2 {
			m.winner, m.losers[node] = m.play(m.winner, m.losers[node])
		}
	}
	m.started = true
	return len(m.sources[m.winner].rest) > 0
}

// Key returns the current record's key.
func (m *Merger) Key() []byte { return m.sources[m.winner].key() }

// Tag returns the current record's tag.
func (m *Merger) Tag() uint64 { return m.sources[m.winner].tag() }

func (m *Merger) record() []byte {
	s := &m.sources[m.winner]
	return s.rest[:s.class.width()]
}

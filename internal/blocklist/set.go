// Package blocklist answers from a dictionary of domain names or IP networks, whatever its
// layout, and finds names and addresses in text.
package blocklist

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/text/symbols"
)

// Set is a file's rules. Just one of its layouts is set.
type Set struct {
	Networks *route.Table
	names    *domain.Table
	trie     *layout.Trie
}

// Open reads the rules of a file, in constant time. It gives nil for one of words.
func Open(t *layout.Trie) (s *Set, err error) {
	switch f := t.File; {
	case f.Addresses:
		s = new(Set)
		s.Networks, err = route.Open(f)
	case f.Domains && f.Compact:
		s = &Set{trie: t}
	case f.Domains:
		s = new(Set)
		s.names, err = domain.Open(f)
	}
	return s, err
}

// Verify checks the rules, given a sound trie if there is one.
func (s *Set) Verify(t *layout.Trie) error {
	switch {
	case s.Networks != nil:
		return s.Networks.Verify(t.File)
	case s.names != nil:
		return s.names.Verify()
	}
	return domain.Trie{Trie: s.trie}.Verify()
}

// Spell appends the rule with an ID in range.
func (s *Set) Spell(dst []byte, id uint32) ([]byte, error) {
	switch {
	case s.Networks != nil:
		return s.Networks.Network(id).Prefix().AppendTo(dst), nil
	case s.names != nil:
		return s.names.Spell(dst, id)
	}
	return domain.Trie{Trie: s.trie}.Spell(dst, id)
}

// Find returns the ID of the most specific rule that covers a name or an address, or -1.
// White space around the query is ignored.
func (s *Set) Find(query string) int {
	if !isBare(query) {
		query = strings.TrimSpace(query)
	}
	if s.Networks == nil {
		return s.findName(query, nil)
	}
	if addr, six, ok := route.ParseQuery(query); ok {
		return s.Networks.Find(addr, six)
	}
	return -1
}

// Covering returns the ID of each rule that covers a query, widest first.
func (s *Set) Covering(query string) (ids []int) {
	if s.Networks == nil {
		if s.findName(strings.TrimSpace(query), &ids) < 0 {
			return nil
		}
		return ids
	}
	for id := s.Find(query); id >= 0 && len(ids) <= 128; id = s.Networks.Wider(uint32(id)) {
		ids = append(ids, id)
	}
	slices.Reverse(ids)
	return ids
}

// isBare reports whether a query starts and ends in visible ASCII. It spares nearly all
// queries a call of strings.TrimSpace.
func isBare(query string) bool {
	return query != "" && int8(query[0]) > ' ' && int8(query[len(query)-1]) > ' '
}

// findName returns the ID of the most specific rule that covers a name, or -1. Unless all is
// nil, it gets the ID of each one that does.
func (s *Set) findName(query string, all *[]int) int {
	id, decided := s.findASCII(query, all)
	if decided || domain.IsASCII(query) {
		return id
	}
	return s.findUnicode(query, all)
}

// findUnicode maps a query to ASCII, and looks that up.
func (s *Set) findUnicode(query string, all *[]int) int {
	var room [domain.MaxName + 100]byte
	name, ok := domain.AppendASCII(room[:0], query)
	if !ok {
		return -1
	}
	if all != nil {
		*all = nil
	}
	id, _ := s.findASCII(symbols.String(name), all)
	return id
}

// findASCII looks a query up as it stands. If decided is false, the query is no ASCII name,
// but may be a name once it is mapped. A query that no rule covers is not checked for being a
// name at all, since the answer is -1 either way.
func (s *Set) findASCII(query string, all *[]int) (id int, decided bool) {
	query = strings.TrimSuffix(query, ".")
	found := domain.Found{ID: -1, All: all}
	if s.names != nil {
		decided = s.names.Find(query, &found)
	} else {
		decided = domain.Trie{Trie: s.trie}.Find(query, &found)
	}
	if found.ID >= 0 && !found.Valid(query) {
		return -1, false
	}
	return found.ID, decided
}

package domain

import (
	"strings"

	"github.com/datdict/datdict/internal/layout"
	"github.com/datdict/datdict/internal/trie"
)

// Trie reads rules from a trie of their keys.
type Trie struct{ *layout.Trie }

// Find gathers the rules that cover a query, and reports whether that is an ASCII name.
func (t Trie) Find(query string, found *Found) (ascii bool) {
	if !IsName(query) {
		return false
	}
	found.Sound = len(query)
	of := &t.Symbols.Direct
	for s, rest := t.Root(), query; ; s = t.Child(s, of[separator]) {
		dot := strings.LastIndexByte(rest, '.')
		for i := dot + 1; i < len(rest) && s.Node != 0; i++ {
			s = t.Child(s, of[lower[rest[i]]])
		}
		if s.Node == 0 {
			return true
		}
		// The Tree rule is the state itself, and each other a child.
		for k := range kinds {
			rule := s
			if k != Tree {
				rule = t.Child(s, of[k])
			}
			if id := t.WordID(rule); id >= 0 && !found.add(1<<k, uint32(id), dot < 0) {
				return true
			}
		}
		if dot < 0 {
			return true
		}
		rest = rest[:dot]
	}
}

// Spell appends the rule with an ID in range.
func (t Trie) Spell(dst []byte, id uint32) ([]byte, error) {
	var room [MaxName + 1]byte
	key, err := t.Trie.Spell(room[:0], id)
	if err != nil || len(key) == 0 {
		return dst, trie.ErrStructure
	}
	labels, k := cutKind(key)
	return appendName(append(dst, k.Prefix()...), labels), nil
}

// Verify checks that each key is a rule's, given a sound trie.
func (t Trie) Verify() (err error) {
	var key []byte
	for id := range t.File.Words {
		if key, err = t.Trie.Spell(key[:0], id); err != nil {
			return err
		}
		labels, k := cutKind(key)
		if name := string(appendName(nil, labels)); !isStored(name) || string(AppendKey(nil, name, k)) != string(key) {
			return trie.Damaged("automaton", "no rule for ID", id)
		}
	}
	return nil
}

package blocklist

import (
	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// AppendKey appends what the rule with an ID in range is sorted by.
func (s *Set) AppendKey(dst []byte, id uint32) ([]byte, error) {
	switch {
	case s.Networks != nil:
		n := s.Networks.Network(id)
		if n != n.Unmapped() { // compiled again, it would cover IPv4
			return dst, trie.ErrStructure
		}
		return n.AppendKey(dst), nil
	case s.names != nil:
		return s.names.AppendKey(dst, id)
	}
	return s.trie.Spell(dst, id)
}

// AppendRule appends the rule that a key stands for.
func AppendRule(dst, key []byte, kind keys.Kind) []byte {
	if kind == keys.IP {
		return route.FromKey(key).Prefix().AppendTo(dst)
	}
	return domain.AppendRule(dst, key)
}

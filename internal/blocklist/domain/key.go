package domain

import "github.com/datdict/datdict/internal/trie"

// AppendRule appends the rule that a key, which is not empty, stands for.
func AppendRule(dst, key []byte) []byte {
	labels, k := cutKind(key)
	return appendName(append(dst, k.Prefix()...), labels)
}

// AppendKey appends the key of the rule with an ID in range.
func (t *Table) AppendKey(dst []byte, id uint32) ([]byte, error) {
	name, k, ok := t.rule(id)
	if !ok || len(name) == 0 {
		return dst, trie.ErrStructure
	}
	return AppendKey(dst, string(name), k), nil
}

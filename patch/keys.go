package patch

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/internal/text/fold"
	"github.com/datdict/datdict/internal/trie/keys"
)

// keysOf returns the keys of the entries that a patch's word names: one, unless it is a
// range of addresses.
func keysOf(folder *fold.Folder, word string) (all [][]byte, err error) {
	switch folder.Kind {
	case keys.Domain:
		name, kind, err := domainrule.Parse(word)
		if err != nil {
			return nil, fmt.Errorf("%.60q %w", word, err)
		}
		return [][]byte{domain.AppendKey(nil, name, kind)}, nil
	case keys.IP:
		addresses, cleared, err := route.ParseRule(word)
		if err != nil {
			return nil, fmt.Errorf("%.60q %w", word, err)
		}
		if cleared {
			return nil, fmt.Errorf("%.60q has host bits; clear them", word)
		}
		for n := range addresses.Networks() {
			all = append(all, n.Unmapped().AppendKey(nil))
		}
		return all, nil
	}
	if folder.Kind == keys.Text && !utf8.ValidString(word) {
		return nil, errors.New("the word is not UTF-8, and the dictionary is not binary")
	}
	switch key := folder.Append(nil, word); {
	case len(key) == 0:
		return nil, fmt.Errorf("folding and ignoring leave nothing of %.40q", word)
	case len(word) > format.MaxWordLen || len(key) > 2*format.MaxWordLen:
		return nil, fmt.Errorf("the word is longer than the limit of %d", format.MaxWordLen)
	default:
		return [][]byte{key}, nil
	}
}

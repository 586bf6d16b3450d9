package payload

import "github.com/datdict/datdict/internal/trie"

// Verify checks the payload's structure. find gives the ID that a spelling has.
func (p *Payload) Verify(find func(word []byte) int) error {
	if err := p.verifyTournament(); err != nil {
		return err
	}
	if err := p.verifyValues(); err != nil {
		return err
	}
	if err := p.verifyConditions(); err != nil {
		return err
	}
	section := "spellings"
	if p.spellings != nil {
		if section = spellingsSection; p.spellings.ends.Len > 0 { // a word has one at most
			return trie.Misshapen(section)
		}
		if err := p.spellings.verify(section, p.file.Words); err != nil {
			return err
		}
	}
	var text []byte
	for id := uint32(0); p.HasSpellings && id < p.file.Words; id++ {
		var err error
		if text, err = p.AppendSpelling(text[:0], id); err != nil || len(text) > 0 && find(text) != int(id) {
			return trie.Damaged(section, "wrong spelling for ID", id)
		}
	}
	return nil
}

func (p *Payload) verifyTournament() error {
	section := "best"
	if p.weights != nil {
		if section = weightsSection; !p.weights.numbers.Sound() {
			return trie.Misshapen(section)
		}
	}
	for node := uint32(1); p.HasWeights && node < p.file.Words; node++ {
		want, weight := p.Best(2 * node)
		if rival, its := p.Best(2*node + 1); beats(rival, its, want, weight) {
			want = rival
		}
		if got, _ := p.Best(node); got != want {
			return trie.Damaged(section, "wrong winner of node", node)
		}
	}
	return nil
}

func (p *Payload) verifyValues() (err error) {
	if p.values != nil {
		return p.values.verify(valuesSection, p.file.Words)
	}
	var value []byte
	for id := uint32(0); p.HasValues && id < p.file.Words; id++ {
		for at, more := 0, true; more; more = at > 0 {
			if value, at, err = p.AppendValue(value[:0], id, at); err != nil {
				return trie.Damaged("values", "impossible end or length for ID", id)
			}
		}
	}
	return nil
}

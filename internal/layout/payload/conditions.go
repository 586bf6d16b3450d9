package payload

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
)

// conditionsSection is the same in every layout: a byte for what some word needs, one
// for what every word needs and, unless those are equal, half a byte for each word.
const (
	conditionsSection = "conditions"
	conditionsHead    = 2
)

// Condition says which occurrences of a word are matches.
type Condition = format.Condition

// ValidCondition reports whether c is one that a file may hold.
func ValidCondition(c Condition) bool {
	edges := c &^ format.Capitals
	return edges == 0 || edges&format.WordEdge != 0 && edges <= format.WholeWord
}

func conditionsSize(some, every Condition, words uint32) int64 {
	if some == every {
		return conditionsHead
	}
	return conditionsHead + (int64(words)+1)/2
}

func (p *Payload) readConditions() error {
	if p.HasConditions = p.file.Conditions; !p.HasConditions {
		return nil
	}
	section := p.file.Section(conditionsSection)
	if len(section) < conditionsHead {
		return trie.Misshapen(conditionsSection)
	}
	p.some, p.every, p.conditions = Condition(section[0]), Condition(section[1]), section[conditionsHead:]
	if int64(len(section)) != conditionsSize(p.some, p.every, p.file.Words) {
		return trie.Misshapen(conditionsSection)
	}
	return nil
}

// Condition returns a word's condition. It is safe for any ID, and in any file.
func (p *Payload) Condition(id uint32) Condition {
	if uint(id/2) < uint(len(p.conditions)) {
		return Condition(p.conditions[id/2] >> (id % 2 * 4) & 15)
	}
	return p.every
}

// Conditions returns what some word needs, and what every word does.
func (p *Payload) Conditions() (some, every Condition) { return p.some, p.every }

// NeedsBoundaries reports whether some word's condition looks at where whole words
// start or end.
func (p *Payload) NeedsBoundaries() bool { return p.some&format.WholeWord != 0 }

// NeedsCapitals reports whether some word matches only in capitals.
func (p *Payload) NeedsCapitals() bool { return p.some&format.Capitals != 0 }

func (p *Payload) verifyConditions() error {
	if !p.HasConditions {
		return nil
	}
	some, every := Condition(0), ^Condition(0)
	for id := range p.file.Words {
		c := p.Condition(id)
		if !ValidCondition(c) || c&format.Capitals != 0 && !p.file.FoldCase {
			return trie.Damaged(conditionsSection, "impossible condition for ID", id)
		}
		some, every = some|c, every&c
	}
	if some == 0 || some != p.some || every != p.every {
		return trie.Misshapen(conditionsSection)
	}
	return nil
}

// AddConditions adds the conditions of a plan's words to it, if any has one. The list is
// by ID, and words past its end have none.
func AddConditions(plan *format.Plan, pool *scratch.Pool, list []Condition) error {
	some, every := Condition(0), ^Condition(0)
	for _, c := range list {
		some, every = some|c, every&c
	}
	if plan.Conditions = some != 0; !plan.Conditions {
		return nil
	}
	if len(list) < int(plan.Words) {
		every = 0
	}
	section, err := pool.New().Extend(conditionsSize(some, every, plan.Words))
	if err != nil {
		return err
	}
	section[0], section[1] = byte(some), byte(every)
	if some != every {
		for id, c := range list {
			section[conditionsHead+id/2] |= byte(c) << (id % 2 * 4)
		}
	}
	plan.Extra[conditionsSection] = section
	return nil
}

package builder

import (
	"fmt"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/payload"
	"github.com/datdict/datdict/internal/text/wildcard"
)

// starsSeen counts the words that look like wildcards, in a build that reads none.
type starsSeen struct {
	count int64
	first string
}

// rowsPerStar is how rare such words may be for the list still to look like one of
// wildcards. A large vocabulary has a few by chance.
const rowsPerStar = 200

func (s *starsSeen) note(word string) {
	if s.count++; s.count == 1 {
		s.first = fmt.Sprintf("%.40q", word)
	}
}

// setCondition leaves in e the word itself and the condition to store with it.
func (b *Builder) setCondition(e *Entry) error {
	switch {
	case b.opts.Keys != Words:
		e.Condition = 0
	case e.HasCondition || e.Condition != 0:
		if !payload.ValidCondition(e.Condition) {
			return fmt.Errorf("%w: %.40q has the unknown condition %d", ErrBadWord, e.Word, e.Condition)
		}
		if !b.opts.FoldCase { // the word then matches only as it is spelled
			e.Condition &^= format.Capitals
		}
	case e.Word != "":
		e.Word, e.Condition = b.readStars(e.Word)
		if b.opts.ExactCapitals && wildcard.InCapitals(e.Word, b.folder.Kind) {
			e.Condition |= format.Capitals
		}
	}
	return nil
}

// readStars reads a word, which is not empty, as a list writes it.
func (b *Builder) readStars(listed string) (word string, needs format.Condition) {
	if b.opts.Wildcards {
		return wildcard.Parse(listed)
	}
	if wildcard.Likely(listed) {
		b.stars.note(listed)
	}
	return listed, 0
}

func (b *Builder) adviseOnStars() {
	if b.stars.count > 0 && b.stars.count*rowsPerStar >= b.stats.Rows {
		b.warn("words such as %s look like wildcards, but their stars are taken literally; use --wildcards", b.stars.first)
	}
}

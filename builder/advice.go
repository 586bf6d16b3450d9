package builder

import (
	"fmt"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// maxWarnings is how many words that fold to nothing are named.
const maxWarnings = 5

func (b *Builder) warn(layout string, args ...any) {
	if b.opts.Warn != nil {
		b.opts.Warn(fmt.Sprintf(layout, args...))
	}
}

// skip notes a word of which nothing is left.
func (b *Builder) skip(word, why string) {
	if b.stats.Skipped++; b.stats.Skipped <= maxWarnings {
		b.warn("the word %.40q is skipped, because %s", word, why)
	}
}

// advise warns of words that will miss their usual spelling. It looks at the
// alphabet first, so that other lists pay nothing.
func (b *Builder) advise(m *merged) {
	b.adviseOnStars()
	if b.stats.Skipped > maxWarnings {
		b.warn("%d words in all are skipped, because nothing is left of them", b.stats.Skipped)
	}
	if b.opts.Warn == nil || b.folder.Unicode || b.folder.Accents || b.folder.Kind != keys.Text {
		return
	}
	var marks trie.CharTable
	hasMarks := false
	for char := range m.chars.All() {
		if b.opts.FoldWidth && isVoiced(char) {
			b.warn("--fold width cannot match voiced kana such as ガ with their half-width forms, which are two characters; use --fold unicode")
			return
		}
		if char >= 0x300 && !norm.NFC.PropertiesString(string(char)).BoundaryBefore() {
			*marks.Cell(char), hasMarks = 1, true
		}
	}
	nodes := m.list.Nodes()
	for i := uint32(1); hasMarks && i < m.list.States; i++ {
		for child := i + 1; child < i+nodes[i].Size(); child += nodes[child].Size() {
			if marks.At(rune(nodes[child].Label())) == 0 {
				continue
			}
			if pair := string([]rune{rune(nodes[i].Label()), rune(nodes[child].Label())}); len([]rune(norm.NFC.String(pair))) == 1 {
				b.warn("a word is decomposed: it writes %s as %+q, and will miss text that does not; use --fold unicode", norm.NFC.String(pair), pair)
				return
			}
		}
	}
}

// isVoiced reports whether char is a voicing sign, or a katakana that has one.
func isVoiced(char rune) bool {
	return char == 0x3099 || char == 0x309A || unicode.Is(unicode.Katakana, char) && !norm.NFD.IsNormalString(string(char))
}

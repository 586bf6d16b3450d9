package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/hunspell"
)

// defaultMaxForms is many times what most languages give, and a small part of what those
// with long chains of suffixes would.
const defaultMaxForms = 200_000_000

// stems reads a Hunspell dictionary.
type stems struct {
	*parser
	expander  *hunspell.Expander // nil without Affixes
	uncounted bool               // it lacks its count line, as a personal dictionary does
}

func (p *parser) readHunspell() (err error) {
	s := &stems{parser: p, uncounted: len(p.start) == 0 || !isCount(p.start[0].text)}
	if !s.uncounted {
		p.start, p.Header, p.nonRows = p.start[1:], false, p.start[0].number
	}
	switch hasAffixes := p.language != nil && p.language.AffixFile != ""; {
	case !p.Affixes || !hasAffixes && p.Filter:
	case !hasAffixes:
		return fmt.Errorf("%s: --affixes needs the dictionary to be a file, with its .aff file beside it", p.name)
	default:
		limit := cmp.Or(p.MaxForms, defaultMaxForms)
		if s.expander, err = p.language.Expander(limit); errors.Is(err, hunspell.ErrTooManyForms) {
			return fmt.Errorf("%s: the affixes give over %s; raise --max-forms, or drop --affixes", p.name, count(limit, "form"))
		} else if err != nil {
			return err
		}
	}
	return p.each(p.afterHeader(s.row))
}

func isCount(text string) bool {
	after := strings.TrimLeft(trimBlanks(text), digits)
	return after != trimBlanks(text) && (after == "" || after[0] == '\t' || strings.HasPrefix(trimBlanks(after), "#"))
}

// row reads "stem/FLAGS", which morphological fields may follow.
func (s *stems) row(text string) error {
	indented := text[0] == '\t'
	text = strings.TrimLeft(text, "\t")
	if indented && strings.Contains(trimBlanks(text), " ") || strings.HasPrefix(text, "/ ") || text == "/" && s.taken == 0 {
		return nil // dictionaries set off their licence so
	}
	text, _, _ = strings.Cut(s.trim(text), "\t")
	if s.uncounted && s.formatByName && strings.Contains(text[min(1, len(text)):], "/") {
		s.warnf(s.number, "%s was cut at its slash, but the file lacks Hunspell's count line; if it is a plain list, give --format lines", quote(text))
	} else if len(text) > 2 && isCount(text) && !s.uncounted {
		s.warnf(s.number, "%s was read as a stem; if it is the count line of a second file, give the files as separate inputs", quote(text))
	}
	stem, flags := hunspell.SplitStem(text)
	row := hunspell.Row{Stem: strings.ReplaceAll(s.trim(stem), `\/`, "/"), Flags: flags}
	switch {
	case row.Stem == "" || s.language != nil && s.language.Forbids(row):
		return nil
	case s.expander == nil:
		return s.emit(row.Stem, "", "")
	}
	for form := range s.expander.Forms(row) {
		if err := s.emit(form, row.Stem, ""); err != nil {
			return err
		}
	}
	return nil
}

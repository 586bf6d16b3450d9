package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/hunspell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// defaultMaxForms is many times what most languages give, and a small part of what those
// with long chains of suffixes would.
const defaultMaxForms = 200_000_000

// stems reads a Hunspell dictionary.
type stems struct {
	*list
	expander  *hunspell.Expander // nil without Affixes
	uncounted bool               // it lacks its count line, as a personal dictionary does
}

func isHunspell(first []rows.Row) bool {
	count, _, _ := strings.Cut(first[0].Text, "\t")
	return cell.IsDigits(cell.Trim(count)) && !strings.Contains(first[0].Text, "/") && rows.Share(first[1:], func(text string) bool { return strings.Contains(text, "/") }) > 0.25
}

func readHunspell(l *list) (err error) {
	start := l.in.Start()
	s := &stems{list: l, uncounted: len(start) == 0 || !isCount(start[0].Text)}
	l.in.Header = l.Header || !s.uncounted
	switch hasAffixes := l.language != nil && l.language.AffixFile != ""; {
	case !l.Affixes || !hasAffixes && l.Filter:
	case !hasAffixes:
		return fmt.Errorf("%s: --affixes needs the dictionary to be a file, with its .aff file beside it", l.out.Name)
	default:
		if line := l.language.LooksUTF8; line != 0 && l.Warn != nil {
			l.Warn(fmt.Sprintf("%s: line %d: the file was read as %s, but looks like UTF-8; if it is, give --encoding utf-8", l.language.AffixFile, line, l.language.Encoding))
		}
		limit := cmp.Or(l.MaxForms, defaultMaxForms)
		if s.expander, err = l.language.Expander(limit, l.Suggestible); errors.Is(err, hunspell.ErrTooManyForms) {
			return fmt.Errorf("%s: the affixes give over %s; raise --max-forms, or drop --affixes", l.out.Name, report.Count(limit, "form"))
		} else if err != nil {
			return err
		}
	}
	return l.in.Each(s.row)
}

func isCount(text string) bool {
	after := strings.TrimLeft(cell.Trim(text), digits)
	return after != cell.Trim(text) && (after == "" || after[0] == '\t' || strings.HasPrefix(cell.Trim(after), "#"))
}

// row reads "stem/FLAGS", which morphological fields may follow.
func (s *stems) row(text string) error {
	indented := text[0] == '\t'
	text = strings.TrimLeft(text, "\t")
	if indented && strings.Contains(cell.Trim(text), " ") || strings.HasPrefix(text, "/ ") || text == "/" && s.out.Taken == 0 {
		return nil // dictionaries set off their licence so
	}
	text, _, _ = strings.Cut(s.out.Trim(text), "\t")
	if s.uncounted && s.byName && strings.Contains(text[min(1, len(text)):], "/") {
		s.out.Warnf(s.out.Line, "%s was cut at its slash, but the file lacks Hunspell's count line; if it is a plain list, give --format lines", cell.Quote(text))
	} else if len(text) > 2 && isCount(text) && !s.uncounted {
		s.out.Warnf(s.out.Line, "%s was read as a stem; if it is the count line of a second file, give the files as separate inputs", cell.Quote(text))
	}
	stem, flags := hunspell.SplitStem(text)
	row := hunspell.Row{Stem: strings.ReplaceAll(s.out.Trim(stem), `\/`, "/"), Flags: flags}
	switch {
	case row.Stem == "" || s.language != nil && s.language.Forbids(row):
		return nil
	case s.expander == nil:
		return s.out.Add(row.Stem, "", "")
	}
	for form := range s.expander.Forms(row) {
		if err := s.out.Add(form, row.Stem, ""); err != nil {
			return err
		}
	}
	return nil
}

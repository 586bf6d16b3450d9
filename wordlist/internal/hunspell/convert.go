package hunspell

import (
	"slices"
	"strings"
)

// conversions lead from the spelling of texts to the dictionary's own (ICONV), and back
// (OCONV, or else ICONV in reverse). Both are nil if the language has neither.
type conversions struct{ in, out *strings.Replacer }

func (l *Language) readConversions() (conversions, error) {
	var in, out [][2]string
	err := l.eachDirective(l.AffixFile, l.legacy, func(fields []string) error {
		switch {
		case len(fields) < 3: // such as the line that counts them
		case fields[0] == "ICONV":
			in = append(in, [2]string(fields[1:]))
		case fields[0] == "OCONV":
			out = append(out, [2]string(fields[1:]))
		}
		return nil
	})
	converts := out != nil
	// English takes the typographic apostrophe in, and has no line to give it back.
	if slices.Contains(in, [2]string{"’", "'"}) {
		out = append(out, [2]string{"'", "’"})
	}
	for _, pair := range in {
		if !converts && !strings.Contains(pair[0], "_") { // which stands for a word's end
			out = append(out, [2]string{pair[1], pair[0]})
		}
	}
	if err != nil || len(out) == 0 {
		return conversions{}, err
	}
	return conversions{longestFirst(in), longestFirst(out)}, nil
}

func longestFirst(pairs [][2]string) *strings.Replacer {
	slices.SortStableFunc(pairs, func(a, b [2]string) int { return len(b[0]) - len(a[0]) })
	var flat []string
	for _, pair := range pairs {
		flat = append(flat, pair[:]...)
	}
	return strings.NewReplacer(flat...)
}

// otherSpelling returns a form as texts spell it, if that differs and Hunspell accepts it.
func (c conversions) otherSpelling(form string) (other string, has bool) {
	if c.out == nil {
		return "", false
	}
	other = c.out.Replace(form)
	return other, other != form && c.in.Replace(other) == form
}

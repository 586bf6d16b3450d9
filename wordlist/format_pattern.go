package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/internal/text/boundary"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/entries"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// pattern reads rows by a regular expression.
type pattern struct {
	*regexp.Regexp
	roles  []string // of each group: word, value, weight or nothing
	values []string
	out    *entries.Writer
}

func compilePattern(expression string) (*pattern, error) {
	re, err := regexp.Compile(expression)
	if err != nil {
		return nil, fmt.Errorf("--pattern: %w", err)
	}
	roles := slices.Clone(re.SubexpNames())
	for _, name := range roles {
		if !slices.Contains([]string{"", "word", "value", "weight"}, name) {
			return nil, fmt.Errorf("--pattern has a group named %s; the names are word, value and weight", name)
		}
	}
	switch {
	case cmp.Or(roles...) == "":
		roles[min(1, len(roles)-1)] = "word" // with no group at all, the whole match
	case !slices.Contains(roles, "word"):
		return nil, errors.New("--pattern names its groups, so one must be (?P<word>...)")
	}
	return &pattern{Regexp: re, roles: roles}, nil
}

func readPattern(l *list) error {
	p, err := compilePattern(l.Pattern)
	if err != nil {
		return err
	}
	p.out, l.in.Cut = l.out, nil
	return l.in.Each(p.row)
}

// row reads an entry if the pattern matches. Of several groups for the word or the weight,
// the first that holds something counts; each value is kept.
func (p *pattern) row(text string) error {
	at := p.FindStringSubmatchIndex(text)
	if at == nil && cell.Trim(text) == "" {
		return nil
	}
	var word, weight string
	p.values = p.values[:0]
	for i, role := range p.roles[:len(at)/2] {
		switch group := p.out.Trim(text[max(0, at[2*i]):max(0, at[2*i+1])]); {
		case group == "":
		case role == "word":
			word = cmp.Or(word, group)
		case role == "weight":
			weight = cmp.Or(weight, cell.Trim(group))
		case role == "value":
			p.values = append(p.values, group)
		}
	}
	if word == "" {
		return p.out.Pass(report.Reason{Noun: "row", Clause: "that the pattern does not match"}, text)
	} else if splitsWord(text, at[0]) || splitsWord(text, at[1]) {
		p.out.Warnf(p.out.Line, `the pattern's match in %s starts or ends inside a word, and gave %s; \w and \b know only ASCII, so write \pL for a letter, or match the whole row`, cell.Quote(text), cell.Quote(word))
	}
	return p.out.AddAll(word, p.values, weight)
}

// splitsWord reports whether a place lies between two letters of a script that has spaces.
func splitsWord(text string, at int) bool {
	before, _ := utf8.DecodeLastRuneInString(text[:at])
	after, _ := utf8.DecodeRuneInString(text[at:])
	joins := func(r rune) bool { return unicode.In(r, unicode.L, unicode.M) && !boundary.IsUnspaced(r) }
	return joins(before) && joins(after)
}

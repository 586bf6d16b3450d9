package wordlist

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// pattern reads rows by a regular expression.
type pattern struct {
	*regexp.Regexp
	roles  []string // of each group: word, value, weight or nothing
	values []string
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

// readPattern reads an entry from each row that the pattern matches. Of several groups
// for the word or the weight, the first that holds something counts; each value is kept.
func readPattern(l *list) error {
	re, err := compilePattern(l.Pattern)
	if err != nil {
		return err
	}
	l.in.Cut = nil
	return l.in.Each(func(text string) error {
		groups := re.FindStringSubmatch(text)
		if groups == nil && cell.Trim(text) == "" {
			return nil
		}
		var word, weight string
		re.values = re.values[:0]
		for i, group := range groups {
			switch group = l.out.Trim(group); {
			case group == "":
			case re.roles[i] == "word":
				word = cmp.Or(word, group)
			case re.roles[i] == "weight":
				weight = cmp.Or(weight, cell.Trim(group))
			case re.roles[i] == "value":
				re.values = append(re.values, group)
			}
		}
		if word == "" {
			return l.out.Pass(report.Reason{Noun: "row", Clause: "that the pattern does not match"}, text)
		}
		return l.out.AddAll(word, re.values, weight)
	})
}

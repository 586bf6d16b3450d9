package cliapp

import (
	"slices"
	"strings"

	"github.com/xrash/smetrics"
)

// nearest returns the name that typed is likely a slip for, or "".
func nearest(typed string, names []string) (best string) {
	// Below this Jaro-Winkler similarity a suggestion misleads more than it helps.
	most := 0.8
	typed = strings.ToLower(typed)
	for _, name := range names {
		score := smetrics.JaroWinkler(typed, name, 0.7, 4)
		if len(typed) > 2 && (strings.Contains(name, typed) || letters(typed) == letters(name) || smetrics.WagnerFischer(typed, name, 1, 1, 1) == 1) {
			score = max(score, 0.85)
		}
		if score > most {
			best, most = name, score
		}
	}
	return best
}

func letters(s string) string { return string(slices.Sorted(slices.Values([]rune(s)))) }

// unknownFlag returns the error for a flag that is near a long one, or else nil.
func unknownFlag(known []option, typed string) error {
	var names []string
	for _, o := range known {
		for _, name := range o.names {
			if len(name) > 1 && !o.hidden {
				names = append(names, name)
			}
		}
	}
	if name := nearest(strings.TrimLeft(typed, "-"), names); name != "" {
		return Usagef("unknown flag %s; did you mean --%s?", typed, name)
	}
	return nil
}

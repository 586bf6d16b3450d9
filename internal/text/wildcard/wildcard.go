// Package wildcard reads the conditions that a list's words carry in their spelling:
// stars at their ends, and capitals.
package wildcard

import (
	"strings"
	"unicode"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie/keys"
)

// Parse takes the stars off a word's ends, one from each, and returns what the match
// needs. Before a star, `\\` is a backslash and a further `\` makes the star literal.
// Every other star and backslash stands for itself, as in f*ck.
func Parse(listed string) (word string, needs format.Condition) {
	word, openStart := strings.CutPrefix(listed, "*")
	if !openStart {
		needs |= format.WordStart
	}
	var plain []byte
	for {
		before, after, hasStar := strings.Cut(word, "*")
		if !hasStar {
			break
		}
		slashes := len(before) - len(strings.TrimRight(before, `\`))
		plain = append(plain, before[:len(before)-(slashes+1)/2]...)
		if after == "" && slashes%2 == 0 {
			return string(plain), needs
		}
		plain, word = append(plain, '*'), after
	}
	if plain != nil {
		word = string(plain) + word
	}
	return word, needs | format.WordEnd
}

// Quote returns what [Parse] reads as the whole word, whatever it holds.
func Quote(word string) string {
	var quoted strings.Builder
	for {
		before, after, hasStar := strings.Cut(word, "*")
		if quoted.WriteString(before); !hasStar {
			return quoted.String()
		}
		quoted.WriteString(before[len(strings.TrimRight(before, `\`)):] + `\*`)
		word = after
	}
}

// Likely reports whether a word that is not empty seems to be written for [Parse]. A
// bullet, a masked word, a rule for names and the name A* do not.
func Likely(word string) bool {
	if word[0] != '*' && word[len(word)-1] != '*' {
		return false
	}
	stem := strings.TrimSuffix(strings.TrimPrefix(word, "*"), "*")
	return len(stem) > 1 && stem == strings.Trim(stem, `*. \`)
}

// InCapitals reports whether a word has two capitals or more, and no lower-case or
// title-case letter. Of raw bytes, only ASCII letters have a case.
func InCapitals(word string, kind keys.Kind) bool {
	capitals := 0
	for _, char := range word {
		if char > unicode.MaxASCII && kind != keys.Text {
			continue
		}
		if unicode.IsUpper(char) {
			capitals++
		} else if unicode.IsLower(char) || unicode.IsTitle(char) {
			return false
		}
	}
	return capitals >= 2
}

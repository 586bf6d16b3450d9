// Package wildcard reads the conditions that a list's words carry in their spelling:
// stars at their ends, and capitals.
package wildcard

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie/keys"
)

// stars are the ASCII star and the one that a Chinese or Japanese keyboard types.
const stars = "*＊"

// cutStar splits a word at its first star, which is empty if there is none.
func cutStar(word string) (before, star, after string) {
	i := strings.IndexAny(word, stars)
	if i < 0 {
		return word, "", ""
	}
	_, size := utf8.DecodeRuneInString(word[i:])
	return word[:i], word[i : i+size], word[i+size:]
}

// Parse takes the stars off a word's ends, one from each, with any spaces that set them
// apart, and returns what the match needs. Before a star, `\\` is a backslash and a further
// `\` makes the star literal. Every other star and backslash stands for itself, as in f*ck.
func Parse(listed string) (word string, needs format.Condition) {
	word, openStart, openEnd := listed, false, false
	if before, star, after := cutStar(word); before == "" && star != "" {
		word, openStart = after, true
	}
	var plain []byte
	for before, star, after := cutStar(word); star != ""; before, star, after = cutStar(word) {
		slashes := len(before) - len(strings.TrimRight(before, `\`))
		if plain, word = append(plain, before[:len(before)-(slashes+1)/2]...), after; after == "" && slashes%2 == 0 {
			openEnd = true
		} else {
			plain = append(plain, star...)
		}
	}
	if plain != nil {
		word = string(plain) + word
	}
	bare := word
	if openStart {
		bare = strings.TrimLeft(bare, " \u3000")
	} else {
		needs |= format.WordStart
	}
	if openEnd {
		bare = strings.TrimRight(bare, " \u3000")
	} else {
		needs |= format.WordEnd
	}
	return cmp.Or(bare, word), needs
}

// Quote returns what [Parse] reads as the whole word, whatever it holds.
func Quote(word string) string {
	var quoted strings.Builder
	for {
		before, star, after := cutStar(word)
		if quoted.WriteString(before); star == "" {
			return quoted.String()
		}
		quoted.WriteString(before[len(strings.TrimRight(before, `\`)):] + `\` + star)
		word = after
	}
}

// Likely reports whether a word that is not empty seems to be written for [Parse]. A
// bullet, a masked word, a rule for names, a regular expression and the name A* do not.
func Likely(word string) bool {
	if word[0] != '*' && word[len(word)-1] != '*' && !strings.HasPrefix(word, "＊") && !strings.HasSuffix(word, "＊") {
		return false
	}
	word = strings.ReplaceAll(word, "＊", "*")
	stem := strings.TrimSuffix(strings.TrimPrefix(word, "*"), "*")
	return len(stem) > 1 && stem == strings.Trim(stem, `*. `) && !strings.ContainsAny(stem, `\[](){}|^+?`) && !strings.Contains(stem, ".*")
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

package pattern

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// In a binary dictionary each byte is given to the parser as the character with its number.
// Those from 0x80 on are Latin-1 letters to the parser, which have a case, and bytes have none.

// lowerASCII makes an expression match the lower case of the ASCII letters that it
// names. A class that runs to the last character is taken as negated.
func lowerASCII(tree *syntax.Regexp) {
	for _, sub := range tree.Sub {
		lowerASCII(sub)
	}
	for i, char := range tree.Rune {
		if tree.Op == syntax.OpLiteral && char <= unicode.MaxASCII {
			tree.Rune[i] = unicode.ToLower(char)
		}
	}
	if tree.Op != syntax.OpCharClass || len(tree.Rune) == 0 {
		return
	}
	class := syntax.Inst{Op: syntax.InstRune, Rune: tree.Rune}
	negated := class.MatchRune(unicode.MaxRune)
	tree.Rune = nil
	for char := range rune(256) {
		in := class.MatchRune(char)
		if 'a' <= char && char <= 'z' && class.MatchRune(unicode.ToUpper(char)) != negated {
			in = !negated
		}
		if in {
			tree.Rune = append(tree.Rune, char, char)
		}
	}
}

// atoms finds the parts of a valid expression that can name a byte beyond ASCII.
var atoms = sync.OnceValue(func() *regexp.Regexp {
	const (
		quoted = `\\Q.*?(?:\\E|$)`
		class  = `\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]])*\]`
		escape = `\\[xpP]\{[^}]*\}|\\x..|\\[pP].|\\[0-7]{3}|\\.`
	)
	return regexp.MustCompile(`(?s)` + quoted + `|` + class + `|` + escape + `|[^\x00-\x7F]`)
})

// shieldHighBytes rewrites a valid expression so that the flag (?i) applies to ASCII alone.
// The parser folds a class as it reads it, so this cannot be done afterwards.
func shieldHighBytes(expression string) string {
	return atoms().ReplaceAllStringFunc(expression, func(atom string) string {
		if text, quoted := strings.CutPrefix(atom, `\Q`); quoted {
			return shieldHighBytes(regexp.QuoteMeta(strings.TrimSuffix(text, `\E`)))
		}
		exact, err := regexp.Compile(atom)
		folding, foldingErr := regexp.Compile("(?i)" + atom)
		if err != nil || foldingErr != nil {
			return atom
		}
		high := listBytes(exact, utf8.RuneSelf, true)
		if high == listBytes(folding, utf8.RuneSelf, true) {
			return atom
		}
		// A negated class has to stay one, since the flag then takes letters away.
		ascii := `[\x{100}` + listBytes(exact, 0, true) + `]`
		if exact.MatchString(string(unicode.MaxRune)) {
			ascii = `[^\x80-\xFF` + listBytes(exact, 0, false) + `]`
		}
		return `(?:` + ascii + `|(?-i:[\x{100}` + high + `]))` // U+0100 is no byte, and keeps a class from being empty
	})
}

// listBytes spells those of the 128 bytes from first on that an atom matches, or does not.
func listBytes(atom *regexp.Regexp, first rune, matching bool) string {
	var list []byte
	for char := first; char < first+utf8.RuneSelf; char++ {
		if atom.MatchString(string(char)) == matching {
			list = fmt.Appendf(list, `\x%02X`, char)
		}
	}
	return string(list)
}

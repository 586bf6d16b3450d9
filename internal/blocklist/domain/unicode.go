package domain

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/idna"
)

// profile maps names as browsers do, by UTS 46. [IsName] then says what a label may hold.
var profile = idna.New(idna.MapForLookup(), idna.StrictDomainName(false), idna.CheckHyphens(false))

// mostChars is more characters than a name can have before they are composed, the invisible
// ones apart. Refusing more keeps Punycode, which is quadratic, from a long query.
const mostChars = 4 * MaxName

// IsASCII reports whether a text needs no mapping but that of case.
func IsASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// AppendASCII appends the ASCII spelling of a name that has characters beyond ASCII, for rules
// and queries alike. It reports false if the name has none. The result has yet to pass [IsName].
//
// It allocates only if characters have to be expanded, reordered or checked in their context.
func AppendASCII(dst []byte, name string) (_ []byte, ok bool) {
	var room [maxLabel]rune
	start, label, count, simple := len(dst), room[:0], 0, true
	var before traits
	for _, char := range name {
		t := traitsOf(char)
		if t&ignored != 0 {
			continue
		}
		if count++; t&refused != 0 || count > mostChars {
			return dst, false
		}
		// A label cannot start with a mark, and two marks in a row may need sorting.
		simple = simple && t&complicated == 0 && (t&isMark == 0 || len(label) > 0) && t&before&hasClass == 0
		if last := len(label) - 1; simple && t&mayCompose != 0 && last >= 0 {
			if both := compose(label[last], t.mapped()); both != apart {
				label, t = label[:last], traitsOf(both)
				simple = t&(refused|ignored|complicated) == 0 && t.mapped() == both
			}
		}
		switch before = t; {
		case !simple:
		case t.mapped() == '.':
			dst, label = append(appendLabel(dst, label), '.'), label[:0]
		case len(label) == maxLabel && t&isMark == 0 || len(dst)-start > MaxName+1:
			return dst, false
		default:
			label = append(label, t.mapped())
			simple = !slices.Equal(label, []rune{'x', 'n', '-', '-'}) // such a label has to be decoded
		}
	}
	if simple {
		return appendLabel(dst, label), true
	}
	// The copy lets callers keep their queries on the stack.
	ascii, err := profile.ToASCII(strings.Clone(name))
	return append(dst[:start], ascii...), err == nil
}

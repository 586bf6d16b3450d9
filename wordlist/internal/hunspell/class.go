package hunspell

import (
	"fmt"
	"slices"
	"unicode/utf8"
)

// classes holds the affixes of one end of a word, by their flag.
type classes map[flag]*class

// A class is a trie of affixes, by the characters that they ask for from their end of a word
// inwards. A word thus meets only the affixes that may fit it, however many the class has.
type class struct {
	prefix   bool
	affixes  []*affix          // that ask for no more
	byPlace  map[string]*class // each child, by what its place of the condition allows
	byChar   map[rune][]*class // the children that allow only some characters
	open     []*class          // those that allow all but a few
	except   []rune            // those few, in such a child
	sponsors classes           // at the root: the affixes that cross, by each class that they allow
	allowed  []flag            // the keys of sponsors
}

func (cs classes) add(f flag, a *affix) {
	root := cs.insert(f, a)
	for _, g := range a.next {
		if a.crosses {
			if root.sponsors[g] == nil {
				root.allowed = append(root.allowed, g)
			}
			root.sponsors.insert(g, a)
		}
	}
}

func (cs classes) insert(f flag, a *affix) (root *class) {
	if cs[f] == nil {
		cs[f] = &class{prefix: a.prefix, sponsors: classes{}}
	}
	c, strip := cs[f], a.strip
	for i := 0; i < len(a.condition) || len(strip) > 0; i++ {
		var place charClass
		if len(strip) == 0 {
			place = a.condition[i]
		} else {
			var char rune
			char, strip = cutEdge(strip, a.prefix)
			place.chars = []rune{char}
		}
		c = c.child(place)
	}
	c.affixes = append(c.affixes, a)
	return cs[f]
}

func (c *class) child(place charClass) *class {
	key := fmt.Sprint(place.negated, place.chars)
	if c.byPlace == nil {
		c.byPlace, c.byChar = map[string]*class{}, map[rune][]*class{}
	}
	child := c.byPlace[key]
	if child != nil {
		return child
	}
	child = &class{prefix: c.prefix}
	if c.byPlace[key] = child; place.negated {
		child.except, c.open = place.chars, append(c.open, child)
		return child
	}
	for _, char := range slices.Compact(slices.Sorted(slices.Values(place.chars))) {
		c.byChar[char] = append(c.byChar[char], child)
	}
	return child
}

// each visits the affixes that may fit a word, until visit returns false. Then it does too.
func (c *class) each(word []byte, visit func(*affix) bool) bool {
	if c == nil {
		return true
	}
	for _, a := range c.affixes {
		if !visit(a) {
			return false
		}
	}
	if len(word) == 0 || c.byPlace == nil {
		return true
	}
	char, rest := cutEdge(word, c.prefix)
	for _, children := range [...][]*class{c.byChar[char], c.open} {
		for _, child := range children {
			if !slices.Contains(child.except, char) && !child.each(rest, visit) {
				return false
			}
		}
	}
	return true
}

// cutEdge takes the first character off a word, or else the last.
func cutEdge(word []byte, first bool) (char rune, rest []byte) {
	if first {
		char, size := utf8.DecodeRune(word)
		return char, word[size:]
	}
	char, size := utf8.DecodeLastRune(word)
	return char, word[:len(word)-size]
}

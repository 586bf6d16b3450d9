package record

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// node is a place in a line of JSON that some field's path leads to. Each member or item has at
// most one node, however many paths it lies on.
type node struct {
	steps []step
	other *node // for the members and items that no step names; nil unless a path has a star here

	fields  []int  // the paths that end here, by their index
	label   *Label // nil unless one of them has no star
	lenient bool   // each of them ends in a star, so a number or a boolean here is no mistake
	order   uint64 // a bit that tells it from most of its siblings; 0 under a star
}

// step is a name in a path.
type step struct {
	name  string
	index int // what it means in an array; -1 if nothing
	to    *node
}

// everything leads to each string in a value.
var everything = func() *node {
	n := &node{fields: []int{0}, lenient: true}
	n.other = n
	return n
}()

func (n *node) member(name []byte) *node {
	for i := range n.steps {
		if n.steps[i].name == string(name) {
			return n.steps[i].to
		}
	}
	return n.other
}

func (n *node) item(index int) *node {
	for i := range n.steps {
		if n.steps[i].index == index {
			return n.steps[i].to
		}
	}
	return n.other
}

func (n *node) isEnd() bool { return n.steps == nil && n.other == nil }

func (n *node) takesItems() bool {
	return n.other != nil || slices.ContainsFunc(n.steps, func(s step) bool { return s.index >= 0 })
}

// path is what is left of a field's way to its strings.
type path struct {
	field             int
	name              string // the field's
	tokens            []string
	stars             bool // a token "*" is a star
	starred, lastStar bool // it has passed a star; just now
}

func (p path) atStar() bool { return p.stars && len(p.tokens) > 0 && p.tokens[0] == "*" }

// parsePaths returns the node of the outermost value, and whether any name holds a star. Without
// stars, "*" is a name like any other.
func parsePaths(names []string, stars bool) (root *node, starred bool, _ error) {
	var paths []path
	for i, name := range names {
		p := path{field: i, name: name, tokens: []string{name}}
		if pointer, ok := strings.CutPrefix(name, "/"); ok {
			if strings.Count(name, "~") != strings.Count(name, "~0")+strings.Count(name, "~1") {
				return nil, false, fmt.Errorf("%q is no JSON Pointer: write ~0 for a tilde in a name, and ~1 for a slash", name)
			}
			p.tokens, p.stars = strings.Split(pointer, "/"), stars
			for j, token := range p.tokens {
				p.tokens[j], starred = strings.ReplaceAll(strings.ReplaceAll(token, "~1", "/"), "~0", "~"), starred || stars && token == "*"
			}
		}
		paths = append(paths, p)
	}
	return newNode(paths), starred, nil
}

// newNode returns the node at which some paths stand, or nil if there are none.
func newNode(paths []path) *node {
	if len(paths) == 0 {
		return nil
	}
	// follow takes the paths that have a star next, or else the name.
	follow := func(name string, named bool) (next []path) {
		for _, p := range paths {
			if star := p.atStar(); star || named && len(p.tokens) > 0 && p.tokens[0] == name {
				p.tokens, p.starred, p.lastStar = p.tokens[1:], p.starred || star, star
				next = append(next, p)
			}
		}
		return next
	}
	n := &node{other: newNode(follow("", false)), lenient: true}
	for _, p := range paths {
		if len(p.tokens) == 0 {
			if n.fields, n.lenient = append(n.fields, p.field), n.lenient && p.lastStar; !p.starred && n.label == nil {
				n.label = &Label{text: p.name}
			}
			continue
		}
		if p.atStar() {
			continue
		}
		name := p.tokens[0]
		i := slices.IndexFunc(n.steps, func(s step) bool { return s.name == name })
		if i < 0 {
			i, n.steps = len(n.steps), append(n.steps, step{name, -1, newNode(follow(name, true))})
			n.steps[i].to.order = 1 << (i % 64)
		}
		if index, err := strconv.Atoi(name); err == nil && strconv.Itoa(index) == name && strings.HasPrefix(p.name, "/") {
			n.steps[i].index = index
		}
	}
	return n
}

var tokenEscaper = strings.NewReplacer("~", "~0", "/", "~1")

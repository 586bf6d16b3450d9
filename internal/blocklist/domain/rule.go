// Package domain matches names against rules, by whole labels from the right. It has
// a layout of its own, a hash table, and also reads rules from a trie.
package domain

import (
	"bytes"
	"math/bits"
	"strings"
)

// Limits of DNS.
const (
	MaxName  = 253
	maxLabel = 63
)

// Kind says what a rule covers.
type Kind uint8

// The kinds, in the order of their IDs. Exception, added to one, makes it an exception.
const (
	Tree  Kind = iota // the name and all below it
	Below             // only names below it
	Exact             // only the name
	Exception

	kinds = 2 * Exception
)

// Prefix returns what stands before the name in a rule of this kind.
func (k Kind) Prefix() string { return [kinds]string{"", "*.", "full:", "@@", "@@*.", "@@full:"}[k] }

// kindSet has a bit for each kind of rule that one name has.
type kindSet uint8

const exceptions kindSet = 7 << Exception

// covering returns the rules that cover a query: their name itself, or one below it.
func (s kindSet) covering(whole bool) kindSet {
	if whole {
		return s & ((1<<Tree | 1<<Exact) * (1 + 1<<Exception))
	}
	return s & ((1<<Tree | 1<<Below) * (1 + 1<<Exception))
}

// rank returns how many of the rules come before one of a kind.
func (s kindSet) rank(k Kind) uint32 { return uint32(bits.OnesCount8(uint8(s) & (1<<k - 1))) }

// separator stands between labels in a key. It sorts after the kinds and before the
// letters, so a name's rules come right before those of the names below it.
const separator = 8

// AppendKey appends what a rule is sorted by: its labels from the right, then its kind
// unless that is Tree.
func AppendKey(dst []byte, name string, k Kind) []byte {
	for i := strings.LastIndexByte(name, '.'); i >= 0; i = strings.LastIndexByte(name, '.') {
		dst, name = append(append(dst, name[i+1:]...), separator), name[:i]
	}
	if dst = append(dst, name...); k != Tree {
		dst = append(dst, byte(k))
	}
	return dst
}

// cutKind splits a key that is not empty.
func cutKind(key []byte) (labels []byte, k Kind) {
	if last := Kind(key[len(key)-1]); last < kinds && last != Tree {
		return key[:len(key)-1], last
	}
	return key, Tree
}

// appendName appends the name that a key's labels spell.
func appendName(dst, labels []byte) []byte {
	for i := bytes.LastIndexByte(labels, separator); i >= 0; i = bytes.LastIndexByte(labels, separator) {
		dst, labels = append(append(dst, labels[i+1:]...), '.'), labels[:i]
	}
	return append(dst, labels...)
}

// lower holds the lower case of each byte that a label may have, and 0 for the others.
var lower = func() (table [256]byte) {
	for _, c := range []byte("abcdefghijklmnopqrstuvwxyz0123456789-_") {
		table[c] = c
		table[bytes.ToUpper([]byte{c})[0]] = c
	}
	return table
}()

// IsName reports whether text is labels of ASCII letters, digits, hyphens and
// underscores, within the limits and with no final dot.
func IsName(text string) bool {
	start := 0
	for i := range len(text) {
		if lower[text[i]] == 0 {
			if text[i] != '.' || uint(i-start-1) >= maxLabel {
				return false
			}
			start = i + 1
		}
	}
	return uint(len(text)-start-1) < maxLabel && len(text) <= MaxName
}

// Found gathers the rules that cover a query, from the widest on.
type Found struct {
	// ID is that of the most specific, or -1.
	ID int
	// All, unless it is nil, gets every ID.
	All *[]int
	// Sound is how many bytes at the query's end are known to be a name.
	Sound int
}

// add takes the rules of one name, given the first's ID. It reports whether the search
// goes on, as it does unless there is an exception.
func (f *Found) add(rules kindSet, first uint32, whole bool) bool {
	covering := rules.covering(whole)
	if covering&exceptions != 0 {
		f.ID = -1
		return false
	}
	for ; covering != 0; covering &= covering - 1 {
		if f.ID = int(first + rules.rank(Kind(bits.TrailingZeros8(uint8(covering))))); f.All != nil {
			*f.All = append(*f.All, f.ID)
		}
	}
	return true
}

// Valid reports whether the query for which rules were found is a name.
func (f *Found) Valid(query string) bool {
	return f.Sound == len(query) || len(query) <= MaxName && IsName(query[:len(query)-f.Sound-1])
}

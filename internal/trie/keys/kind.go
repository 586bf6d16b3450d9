// Package keys says what a dictionary's words are made of.
package keys

import (
	"unicode/utf8"

	"github.com/datdict/datdict/format"
)

// Kind is a kind of key.
type Kind uint8

// The kinds of key.
const (
	Text   Kind = iota // characters, in UTF-8
	Bytes              // raw bytes
	Domain             // rules for names; in a trie, bytes
	IP                 // networks, which no trie of symbols holds
)

// KindOf returns the kind of key that a file holds.
func KindOf(h *format.Header) Kind {
	switch {
	case h.Binary:
		return Bytes
	case h.Domains:
		return Domain
	case h.Addresses:
		return IP
	}
	return Text
}

// Mark records the kind in a header.
func (k Kind) Mark(h *format.Header) {
	h.Binary, h.Domains, h.Addresses = k == Bytes, k == Domain, k == IP
}

// Decode returns the character that starts a sound key, and its size.
func (k Kind) Decode(key []byte) (char rune, size int) {
	if key[0] < utf8.RuneSelf || k != Text {
		return rune(key[0]), 1
	}
	return utf8.DecodeRune(key)
}

// Append appends a character to a key.
func (k Kind) Append(key []byte, char rune) []byte {
	if char < utf8.RuneSelf || k != Text {
		return append(key, byte(char))
	}
	return utf8.AppendRune(key, char)
}

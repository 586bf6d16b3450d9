// Package meta reads and writes what a dictionary says about itself, such as its
// source and its licence.
package meta

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie"
)

const (
	// Section holds each key and then its value, each after its length as a u16.
	Section = "metadata"
	// MaxSize bounds the section, which every reader copies when it opens a file.
	MaxSize = 65535

	lengthSize = 2
)

// Check tells why a pair cannot be stored, if it cannot.
func Check(key, value string) error {
	switch {
	case !utf8.ValidString(key) || !utf8.ValidString(value):
		return fmt.Errorf("the metadata %.40q is not UTF-8; convert it", key)
	case key == "" || strings.ContainsFunc(key, func(char rune) bool { return char <= ' ' || char == '=' || 0x7F <= char && char <= 0x9F }):
		return fmt.Errorf("%.40q cannot be a key of metadata; give a name with no space, control character or =", key)
	}
	return nil
}

// Pack returns the section. A pair with an empty value is left out.
func Pack(pairs map[string]string) (section []byte, _ error) {
	for _, key := range slices.Sorted(maps.Keys(pairs)) {
		if err := Check(key, pairs[key]); err != nil {
			return nil, err
		}
		if pairs[key] == "" {
			continue
		}
		for _, text := range []string{key, pairs[key]} {
			section = append(binary.LittleEndian.AppendUint16(section, uint16(len(text))), text...)
		}
	}
	if len(section) > MaxSize {
		return nil, fmt.Errorf("the metadata takes %d bytes, and the limit is %d; shorten it, or give a long text's address instead", len(section), MaxSize)
	}
	return section, nil
}

// Read returns a copy of a file's metadata, or nil if it has none.
func Read(f *format.File) (map[string]string, error) {
	section := f.Section(Section)
	if section == nil {
		return nil, nil
	}
	if len(section) > MaxSize {
		return nil, trie.Misshapen(Section)
	}
	pairs, rest := map[string]string{}, string(section)
	for last := ""; rest != ""; {
		var key, value string
		key, rest = cut(rest)
		value, rest = cut(rest)
		if key <= last || value == "" || Check(key, value) != nil {
			return nil, trie.Misshapen(Section)
		}
		pairs[key], last = value, key
	}
	return pairs, nil
}

// cut splits off the first text. It gives nothing if that is not whole.
func cut(data string) (text, rest string) {
	if len(data) < lengthSize {
		return "", ""
	}
	end := lengthSize + int(data[0]) + int(data[1])<<8
	if end > len(data) {
		return "", ""
	}
	return data[lengthSize:end], data[end:]
}

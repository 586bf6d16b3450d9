package textio

import (
	"path/filepath"
	"slices"
	"strings"
)

func unpackedName(name string) string {
	if ext := filepath.Ext(name); slices.Contains([]string{".gz", ".zst", ".zstd"}, strings.ToLower(ext)) {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

// Ext returns a file's extension in lower case, looking past that of its compression.
func Ext(name string) string { return strings.ToLower(filepath.Ext(unpackedName(name))) }

// Stem returns a file's name without its extension, nor that of its compression.
func Stem(name string) string {
	name = unpackedName(name)
	if ext := filepath.Ext(name); ext != filepath.Base(name) {
		return strings.TrimSuffix(name, ext)
	}
	return name
}

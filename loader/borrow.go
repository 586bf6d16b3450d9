package loader

import "github.com/datdict/datdict/internal/content/entries"

// Package patch needs each entry's key, and needs it faster than by ID.
func init() {
	entries.Borrow = func(dict any, work entries.Work) error {
		return dict.(*Dict).read(func(v *view) error {
			return work(entries.File{File: v.file, Trie: &v.trie, Rules: v.rules, Payload: &v.payload, Path: dict.(*Dict).path})
		})
	}
}

//go:build marisa

package main

/*
#cgo pkg-config: marisa
#include <stddef.h>
#include <stdlib.h>
#include <stdint.h>

void *marisa_open(const char *path);
uint64_t marisa_lookup_all(void *trie, const char *words, const uint32_t *ends, size_t count);
uint64_t marisa_spell_all(void *trie, const uint32_t *ids, size_t count);
*/
import "C"

import (
	"strings"
	"unsafe"
)

// marisa returns functions that count the words found in a marisa file, and the bytes
// of the words with some IDs. The loops stay in C++.
func marisa(path string, words []string, ids []uint32) (lookup, spell func() uint64) {
	name, joined := C.CString(path), C.CString(strings.Join(words, ""))
	defer C.free(unsafe.Pointer(name))
	trie, ends, end := C.marisa_open(name), make([]C.uint32_t, len(words)), 0
	for i, word := range words {
		end += len(word)
		ends[i] = C.uint32_t(end)
	}
	return func() uint64 { return uint64(C.marisa_lookup_all(trie, joined, &ends[0], C.size_t(len(ends)))) },
		func() uint64 { return uint64(C.marisa_spell_all(trie, (*C.uint32_t)(&ids[0]), C.size_t(len(ids)))) }
}

//go:build hyperscan

package main

/*
#cgo pkg-config: libhs
#include <stdlib.h>
#include <hs.h>

static int tally(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *matches) {
	++*(unsigned long long *)matches;
	return 0;
}

static unsigned long long count(hs_database_t *db, hs_scratch_t *room, const char *text, unsigned size) {
	unsigned long long matches = 0;
	return hs_scan(db, text, size, 0, room, tally, &matches) == HS_SUCCESS ? matches : -1;
}
*/
import "C"

import (
	"errors"
	"unsafe"
)

// hyperscan returns a function that counts the matches of words in text. The
// counting stays in C, so Hyperscan pays for no call into Go.
func hyperscan(words []string, text []byte) func() uint64 {
	patterns, sizes, ids := make([]*C.char, len(words)), make([]C.size_t, len(words)), make([]C.uint, len(words))
	for i, word := range words {
		patterns[i], sizes[i], ids[i] = C.CString(word), C.size_t(len(word)), C.uint(i)
		defer C.free(unsafe.Pointer(patterns[i]))
	}
	var db *C.hs_database_t
	var room *C.hs_scratch_t
	var failure *C.hs_compile_error_t
	if C.hs_compile_lit_multi(&patterns[0], nil, &ids[0], &sizes[0], C.uint(len(words)), C.HS_MODE_BLOCK, nil, &db, &failure) != C.HS_SUCCESS {
		check(errors.New("hyperscan: " + C.GoString(failure.message)))
	}
	if C.hs_alloc_scratch(db, &room) != C.HS_SUCCESS {
		check(errors.New("hyperscan: no scratch space"))
	}
	return func() uint64 {
		return uint64(C.count(db, room, (*C.char)(unsafe.Pointer(&text[0])), C.uint(len(text))))
	}
}

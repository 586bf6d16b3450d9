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

static unsigned long long count(hs_database_t *db, hs_scratch_t *room, const char *text, const unsigned *sizes, size_t texts) {
	unsigned long long matches = 0;
	for (size_t i = 0; i < texts; text += sizes[i++])
		if (hs_scan(db, text, sizes[i], 0, room, tally, &matches) != HS_SUCCESS)
			return -1;
	return matches;
}
*/
import "C"

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unsafe"
)

// hyperscan compiles words. What it returns makes a contender's run, which counts the matches
// in some texts that lie one after another. The loop over them and the counting stay in C, so
// Hyperscan pays for no call from or into Go.
func hyperscan(words []string) func(texts ...[]byte) func() uint64 {
	return compileHyperscan(words, true)
}

// hyperscanWords is hyperscan for whole words in any case.
func hyperscanWords(words []string) func(texts ...[]byte) func() uint64 {
	patterns := map[string]bool{}
	for _, word := range words {
		patterns[`(?i)\b`+regexp.QuoteMeta(strings.ToLower(word))+`\b`] = true
	}
	return compileHyperscan(slices.Sorted(maps.Keys(patterns)), false)
}

func compileHyperscan(words []string, literal bool) func(texts ...[]byte) func() uint64 {
	patterns, sizes, ids := make([]*C.char, len(words)), make([]C.size_t, len(words)), make([]C.uint, len(words))
	for i, word := range words {
		patterns[i], sizes[i], ids[i] = C.CString(word), C.size_t(len(word)), C.uint(i)
		defer C.free(unsafe.Pointer(patterns[i]))
	}
	var db *C.hs_database_t
	var room *C.hs_scratch_t
	var failure *C.hs_compile_error_t
	if literal && C.hs_compile_lit_multi(&patterns[0], nil, &ids[0], &sizes[0], C.uint(len(words)), C.HS_MODE_BLOCK, nil, &db, &failure) != C.HS_SUCCESS ||
		!literal && C.hs_compile_multi(&patterns[0], nil, &ids[0], C.uint(len(words)), C.HS_MODE_BLOCK, nil, &db, &failure) != C.HS_SUCCESS {
		check(errors.New("hyperscan: " + C.GoString(failure.message)))
	}
	if C.hs_alloc_scratch(db, &room) != C.HS_SUCCESS {
		check(errors.New("hyperscan: no scratch space"))
	}
	return func(texts ...[]byte) func() uint64 {
		sizes := make([]C.uint, len(texts))
		for i, text := range texts {
			sizes[i] = C.uint(len(text))
		}
		return func() uint64 {
			return uint64(C.count(db, room, (*C.char)(unsafe.Pointer(&texts[0][0])), &sizes[0], C.size_t(len(sizes))))
		}
	}
}

package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
)

// Offsets in the header. Those before atSections hold in every major version.
const (
	atMajor      = 8
	atMinor      = 10
	atHeaderSize = 12
	atChecksum   = 16
	atSections   = 20
	atRequired   = 24
	atOptional   = 28
	atFileSize   = 32
	atCounts     = 40
	atTable      = 64

	rowSize     = 24 // of the section table
	alignment   = 64
	trailerSize = 8
	trailerMark = "TAD\x89"

	// MaxHeaderSize is how much of a file's start [DeclaredSize] may need.
	MaxHeaderSize = 4096
)

var le = binary.LittleEndian

// Header holds a dictionary's options and counts.
type Header struct {
	Binary    bool // a symbol stands for a byte, not a character
	Wide      bool // a unit has 31-bit base and check, and no room for an ID
	FoldCase  bool // the alphabet folds case
	FoldWidth bool // the alphabet folds width

	// These need version 1.1.
	Compact   bool // the trie is a succinct automaton, and there are no slots
	FoldRules bool // text is folded by tables before it meets the trie
	Addresses bool // the entries are IP networks, and there is no trie of symbols
	Domains   bool // the entries are rules for names, which have a trie only if Compact

	// These need version 1.2.
	Conditions    bool // some words match only under a [Condition]
	Wildcards     bool // lists were read with wildcards
	ExactCapitals bool // words that lists gave in capitals got the condition [Capitals]

	Words    uint32
	States   uint32 // the root included
	Slots    uint32
	Symbols  uint32 // numbered from 1
	MinDepth uint32 // symbols in the shortest word
	MaxDepth uint32 // symbols in the longest word
}

func (h *Header) counts() [6]*uint32 {
	return [...]*uint32{&h.Words, &h.States, &h.Slots, &h.Symbols, &h.MinDepth, &h.MaxDepth}
}

// required and optional list the features, by bit.
func (h *Header) required() []*bool {
	return []*bool{&h.Binary, &h.Wide, &h.Compact, &h.Addresses, &h.Domains, &h.FoldRules, &h.Conditions}
}

func (h *Header) optional() []*bool {
	return []*bool{&h.FoldCase, &h.FoldWidth, &h.Wildcards, &h.ExactCapitals}
}

// reservedSymbols label no state in a file with folding tables.
const reservedSymbols = 4

func featureBits(features []*bool) (bits uint32) {
	for i, on := range features {
		if *on {
			bits |= 1 << i
		}
	}
	return bits
}

func setFeatures(features []*bool, bits uint32) {
	for i, on := range features {
		*on = bits>>i&1 != 0
	}
}

// hasArray reports whether the file's layout is the double array.
func (h *Header) hasArray() bool { return !h.Compact && !h.Addresses && !h.Domains }

// minor returns the oldest version that has all of the planned file's parts.
func (p *Plan) minor() uint16 {
	switch {
	case p.Conditions || p.Wildcards || p.ExactCapitals || len(p.Extra[sectionNames[kindMetadata]]) > 0:
		return 2
	case !p.hasArray() || p.FoldRules:
		return 1
	}
	return 0
}

func (h *Header) write(data []byte, minor uint16) {
	copy(data, Magic)
	le.PutUint16(data[atMajor:], Major)
	le.PutUint16(data[atMinor:], minor)
	le.PutUint32(data[atRequired:], featureBits(h.required()))
	le.PutUint32(data[atOptional:], featureBits(h.optional()))
	le.PutUint64(data[atFileSize:], uint64(len(data)))
	for i, count := range h.counts() {
		le.PutUint32(data[atCounts+4*i:], *count)
	}
}

func (h *Header) read(data []byte) error {
	setFeatures(h.required(), le.Uint32(data[atRequired:]))
	setFeatures(h.optional(), le.Uint32(data[atOptional:]))
	for i, count := range h.counts() {
		*count = le.Uint32(data[atCounts+4*i:])
	}
	if h.Addresses || h.Domains && !h.Compact {
		want := Header{Addresses: h.Addresses, Domains: !h.Addresses, Words: h.Words}
		if setFeatures(want.optional(), featureBits(h.optional())); *h != want || h.Words >= MaxSlots {
			return errCounts
		}
		return nil
	}
	slotsFit := h.Slots == 0 && !h.Wide
	if h.hasArray() {
		slotsFit = h.States < h.Slots && h.Slots <= MaxSlots && (h.Wide || h.Slots <= NarrowSlots)
	}
	symbols := uint64(h.States)
	if h.FoldRules {
		symbols += reservedSymbols
	}
	if !slotsFit || h.Domains && (h.Binary || h.FoldRules || h.Conditions) || h.FoldRules && h.Binary || h.Words >= h.States || h.States >= MaxSlots ||
		uint64(h.Symbols) >= symbols || h.MinDepth > h.MaxDepth || h.MaxDepth > MaxWordLen || h.MaxDepth >= h.States {
		return errCounts
	}
	return nil
}

// DeclaredSize checks the header at the start of a file and returns the size
// that it declares for the whole. It needs the first [MaxHeaderSize] bytes, or
// all of a shorter file.
func DeclaredSize(start []byte) (uint64, error) {
	switch {
	case len(start) == 0:
		return 0, corrupt("the file is empty; compile a wordlist with datc")
	case !bytes.HasPrefix([]byte(Magic), start[:min(len(start), len(Magic))]):
		return 0, corrupt("it lacks a dictionary's first bytes; if it is a wordlist, compile it with datc")
	case len(start) < atTable:
		return 0, errCutHeader
	}
	size := le.Uint32(start[atHeaderSize:])
	major := le.Uint16(start[atMajor:])
	switch {
	case size < atTable || size > MaxHeaderSize || size%alignment != 0:
		return 0, corrupt("header: impossible size; copy or compile it again")
	case len(start) < int(size):
		return 0, errCutHeader
	case headerChecksum(start) != le.Uint32(start[atChecksum:]):
		if major > Major {
			return 0, corrupt("header: wrong checksum, and a newer version (%d); copy it again, or upgrade datdict", major)
		}
		return 0, corrupt("header: wrong checksum; copy or compile it again")
	case major == 0:
		return 0, corrupt("header: version 0")
	case major > Major:
		return 0, fmt.Errorf("%w: it has format version %d and this program reads %d; upgrade datdict", ErrVersion, major, Major)
	}
	if unknown := le.Uint32(start[atRequired:]) &^ (1<<len(new(Header).required()) - 1); unknown != 0 {
		return 0, fmt.Errorf("%w: it requires unknown features (%#x); upgrade datdict", ErrVersion, unknown)
	}
	return le.Uint64(start[atFileSize:]), nil
}

var errCounts = corrupt("header: impossible counts")

var errCutHeader = corrupt("cut short inside the header; copy or compile it again")

func headerChecksum(data []byte) uint32 {
	sum := crc32.ChecksumIEEE(data[:atChecksum])
	return crc32.Update(sum, crc32.IEEETable, data[atChecksum+4:le.Uint32(data[atHeaderSize:])])
}

func align(n uint64) uint64 { return (n + alignment - 1) &^ (alignment - 1) }

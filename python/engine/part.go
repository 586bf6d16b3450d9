package main

import (
	"bytes"
	"encoding/binary"
	"unicode/utf8"
)

// Arrow's formats, as results have them. Offsets have 64 bits, so a result may pass 2 GiB.
const (
	booleans = "b"
	numbers  = "l"
	strs     = "U"
	binaries = "Z"
	lists    = "+L"
	structs  = "+s"
)

// field is the type of one array of a result.
type field struct {
	format, name string
	children     int
}

func (f field) hasOffsets() bool {
	return f.format == strs || f.format == binaries || f.format == lists
}

// part is what a block of rows adds to one array of a result.
type part struct {
	valid []byte // for each item, 0 if it is null, or else 1
	ends  []int  // of each string in data, or of each list among the block's items
	data  []byte // strings, numbers, or 0 or 1 for each boolean

	to *output // where data goes, at an offset; nil if it needs no copying
	at int
}

func (p *part) reset() { p.valid, p.ends, p.data = p.valid[:0], p.ends[:0], p.data[:0] }

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}

// nullAs gives the part an item for each text, which is null if that is.
func (p *part) nullAs(texts [][]byte) {
	for _, text := range texts {
		p.valid = append(p.valid, bit(text != nil))
	}
}

func (p *part) number(n int64, valid bool) {
	p.valid, p.data = append(p.valid, bit(valid)), binary.NativeEndian.AppendUint64(p.data, uint64(n))
}

// text adds a string, or a null for nil.
func (p *part) text(text []byte) {
	p.data = append(p.data, text...)
	p.valid, p.ends = append(p.valid, bit(text != nil)), append(p.ends, len(p.data))
}

// repeat adds the string or the null with an index again.
func (p *part) repeat(i int) {
	start := 0
	if i > 0 {
		start = p.ends[i-1]
	}
	p.data = append(p.data, p.data[start:p.ends[i]]...)
	p.valid, p.ends = append(p.valid, p.valid[i]), append(p.ends, len(p.data))
}

// mend puts U+FFFD for what is not UTF-8 in the strings, which Arrow forbids. A value may be such,
// and a binary dictionary may cut a character.
func (p *part) mend() {
	sound := utf8.Valid(p.data)
	for _, end := range p.ends {
		sound = sound && (end == len(p.data) || utf8.RuneStart(p.data[end]))
	}
	if sound {
		return
	}
	old, start := bytes.Clone(p.data), 0
	p.data = p.data[:0]
	for i, end := range p.ends {
		p.data = append(p.data, bytes.ToValidUTF8(old[start:end], []byte("\uFFFD"))...)
		p.ends[i], start = len(p.data), end
	}
}

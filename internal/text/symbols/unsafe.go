package symbols

import "unsafe"

// String views bytes as a string, for code that keeps no reference to it.
func String(text []byte) string { return unsafe.String(unsafe.SliceData(text), len(text)) }

// Bytes views a string as bytes, for code that does not write to them.
func Bytes(text string) []byte { return unsafe.Slice(unsafe.StringData(text), len(text)) }

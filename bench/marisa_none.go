//go:build !marisa

package main

// marisa leaves marisa's queries out of the race where its library is not installed.
func marisa(string, []string, []uint32) (lookup, spell func() uint64) { return nil, nil }

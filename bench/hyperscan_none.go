//go:build !hyperscan

package main

// hyperscan leaves Hyperscan out of the race where it is not installed.
func hyperscan([]string, []byte) func() uint64 { return nil }

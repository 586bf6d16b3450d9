//go:build !hyperscan

package main

// hyperscan stays out of the race.
func hyperscan([]string) func(...[]byte) func() uint64 {
	return func(...[]byte) func() uint64 { return nil }
}

var hyperscanWords = hyperscan

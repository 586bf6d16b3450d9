//go:build !linux

package scratch

import "os"

func allocate(file *os.File, from, to int64) error { return fill(file, from, to) }

func preferHugePages([]byte) {}

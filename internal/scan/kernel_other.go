//go:build !amd64 || purego

package scan

func vectorKernels() []*Kernel { return nil }

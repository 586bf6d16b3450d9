//go:build (!amd64 && !arm64) || purego

package scan

func vectorKernels() []*Kernel { return nil }

package loader

import (
	"unsafe"

	"github.com/datdict/datdict/internal/scan"
)

// places returns the same memory as the type that kernels fill.
func places(matches []Match) []scan.Match {
	return unsafe.Slice((*scan.Match)(unsafe.SliceData(matches)), cap(matches))[:len(matches)]
}

package loader

import (
	"unsafe"

	"github.com/datdict/datdict/internal/scan"
)

// places returns the same memory as the type that kernels fill.
func places(matches []Match) []scan.Place {
	return unsafe.Slice((*scan.Place)(unsafe.SliceData(matches)), cap(matches))[:len(matches)]
}

//go:build !purego

package scan

import (
	"unsafe"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/text/symbols"
)

// These are for the assembly, which sees only this package's constants.
//
//nolint:unused // read through go_asm.h
const (
	reserved   = symbols.Reserved
	root       = format.Root
	arrayCells = unsafe.Offsetof(darray.Array{}.Cells)
	arrayMask  = unsafe.Offsetof(darray.Array{}.Mask)
	arrayBits  = unsafe.Offsetof(darray.Array{}.Bits)
	arrayWords = unsafe.Offsetof(darray.Array{}.Words)
	arrayWide  = unsafe.Offsetof(darray.Array{}.Wide)
)

// placesToLine returns after how many places one starts a cache line: at most 7.
func placesToLine(out []Match) int {
	return int(uintptr(unsafe.Pointer(unsafe.SliceData(out))) / 8 * 5 % 8)
}

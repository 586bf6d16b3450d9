//go:build !purego

package darray

import (
	"golang.org/x/sys/cpu"

	"github.com/datdict/datdict/format"
)

var hasAssembly = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// FindFast is [Array.FindGo] in assembly. Without it, every word is undecided.
func (a *Array) FindFast(word string) (id int, decided bool) {
	if a.Assembly {
		id, decided = findBMI(a, word)
	}
	return
}

// root is for the assembly, which sees only this package's constants.
const root = format.Root //nolint:unused // read through go_asm.h

//go:noescape
func findBMI(t *Array, word string) (id int, decided bool)

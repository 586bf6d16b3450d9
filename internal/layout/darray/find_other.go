//go:build !amd64 || purego

package darray

const hasAssembly = false

// FindFast leaves every word undecided: this processor has no assembly.
func (a *Array) FindFast(string) (id int, decided bool) { return -1, false }

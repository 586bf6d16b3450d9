//go:build !unix && !windows

package scratch

import (
	"errors"
	"os"
)

// Without mappings every buffer is on the heap, whatever the budget.
const canMap = false

func mapMemory(size int) ([]byte, error) { return make([]byte, size), nil }

func mapFile(*os.File, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmap([]byte) error { return nil }

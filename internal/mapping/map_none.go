//go:build !unix && !windows

package mapping

import (
	"errors"
	"os"
)

func mapFile(*os.File, int) ([]byte, error) { return nil, errors.ErrUnsupported }

func (*region) revoke() error { return nil }

func (*region) release() {}

func (*region) remap(*os.File) bool { return false }

func roomFor(size int) int { return size }

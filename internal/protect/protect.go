// Package protect keeps a build from writing over a file that is no dictionary.
package protect

import (
	"bytes"
	"fmt"
	"os"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/textio"
)

// Replaceable returns an error if path is a file that holds something and is no dictionary.
func Replaceable(path string) error {
	if old, err := os.Stat(path); err != nil || !old.Mode().IsRegular() || old.Size() == 0 {
		return nil // there is nothing to lose, or the builder will say what is wrong
	}
	switch compiled, err := isDictionary(path); {
	case err != nil:
		return fmt.Errorf("%s exists and may not be a dictionary (%w)", path, err)
	case !compiled:
		return fmt.Errorf("%s exists and is not a dictionary", path)
	}
	return nil
}

// isDictionary looks only at a file's start, so that a damaged dictionary, or one
// from a later release, can be built again.
func isDictionary(path string) (bool, error) {
	file, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer file.Close() //nolint:errcheck // it is only read
	content, err := textio.NewReader(file, textio.Options{})
	if err != nil {
		return false, err
	}
	defer content.Close()
	return bytes.HasPrefix(content.Sample(), []byte(format.Magic[:4])), nil
}

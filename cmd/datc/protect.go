package main

import (
	"bytes"
	"fmt"
	"os"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/textio"
)

// protect refuses to replace a wordlist or a patch that the build reads and, unless
// forced, any other file that holds something and is no dictionary.
func (j *job) protect(sources []*input) error {
	old, err := os.Stat(j.output)
	if err != nil || !old.Mode().IsRegular() {
		return nil // there is nothing to lose, or the builder will say what is wrong
	}
	for _, s := range sources {
		if _, compiled := s.Dictionary(); !compiled && s.isFile(old) {
			return fmt.Errorf("writing %s would overwrite the wordlist read from %s; name another file with -o", j.output, s.name)
		}
	}
	for _, path := range j.patches {
		if (&input{path: path}).isFile(old) {
			return fmt.Errorf("writing %s would overwrite the patch; name another file with -o", j.output)
		}
	}
	if j.force || old.Size() == 0 {
		return nil
	}
	const cure = "name another file with -o, or replace it with --force"
	switch compiled, err := isDictionary(j.output); {
	case err != nil:
		return fmt.Errorf("%s exists and may not be a dictionary (%w); %s", j.output, err, cure)
	case !compiled:
		return fmt.Errorf("%s exists and is not a dictionary; %s", j.output, cure)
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

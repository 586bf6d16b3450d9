package main

import (
	"fmt"
	"os"
	"slices"

	"github.com/datdict/datdict/internal/protect"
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
	if j.force {
		return nil
	}
	if err := protect.Replaceable(j.output); err != nil {
		return fmt.Errorf("%w; name another file with -o, or replace it with --force", err)
	}
	return nil
}

// checksums describes the compiled sources, so that the builder can see if one is the output,
// and another build has replaced it meanwhile.
func (j *job) checksums(sources []*input) map[string]uint32 {
	sums := map[string]uint32{}
	for _, s := range slices.Backward(sources) { // of two reads, the first is the older
		info, compiled := s.Dictionary()
		if compiled && s.path != stdinName {
			sums[s.path] = info.Checksum
		} else if old, err := os.Stat(j.output); compiled && err == nil && s.isFile(old) {
			sums[j.output] = info.Checksum
		}
	}
	return sums
}

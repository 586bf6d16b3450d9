package textio

import "os"

// EachLine visits the lines of a small list that goes with a wordlist, up to the first error.
// It gives each with the Lines that it came from.
func EachLine(path string, visit func(line string, lines *Lines) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // it is only read
	text, err := NewReader(file, Options{Kind: Wordlist})
	if err != nil {
		return err
	}
	defer text.Close()
	lines := NewLines(text)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if err := visit(line, lines); err != nil {
			return err
		}
	}
	return lines.Err()
}

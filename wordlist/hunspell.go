package wordlist

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/datdict/datdict/internal/textio"
)

// skipCount drops the line that gives the number of stems. A personal
// dictionary has none.
func (p *parser) skipCount() {
	if p.uncounted = len(p.start) == 0 || !isCount(p.start[0].text); !p.uncounted {
		p.start, p.Header = p.start[1:], false
	}
}

func isCount(text string) bool {
	after := strings.TrimLeft(trimBlanks(text), "0123456789")
	return after != trimBlanks(text) && (after == "" || after[0] == '\t' || strings.HasPrefix(trimBlanks(after), "#"))
}

// hunspellRow reads "stem/FLAGS", which morphological fields may follow.
func (p *parser) hunspellRow(text string) error {
	indented := text[0] == '\t'
	text = strings.TrimLeft(text, "\t")
	if indented && strings.Contains(trimBlanks(text), " ") {
		return nil // dictionaries indent their licence
	}
	text, _, _ = strings.Cut(p.trim(text), "\t")
	if p.uncounted && p.formatByName && strings.Contains(text[min(1, len(text)):], "/") {
		p.warnf(p.number, "%s was cut at its slash, but the file lacks Hunspell's count line; if it is a plain list, give --format lines", quote(text))
	} else if len(text) > 2 && isCount(text) && !p.uncounted {
		p.warnf(p.number, "%s was read as a stem; if it is the count line of a second file, give the files as separate inputs", quote(text))
	}
	for i := 1; i < len(text); i++ { // a leading slash is part of the stem
		flags := text[i] == '/' && text[i-1] != '\\'
		if field := text[i] == ' ' && i+3 < len(text) && text[i+3] == ':' && isLowerASCII(text[i+1:i+3]); flags || field {
			text = text[:i]
		}
	}
	if text = p.trim(text); text == "" {
		return nil
	}
	return p.emit(strings.ReplaceAll(text, `\/`, "/"), "", "")
}

// affixEncoding returns the encoding that the .aff file beside a dictionary
// declares. It is empty if there is no such file or declaration.
func affixEncoding(path string) (string, error) {
	for _, name := range []string{textio.Stem(path) + ".aff", textio.Stem(path) + ".AFF"} {
		declared, err := readSet(name)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return "", fmt.Errorf("%w; give the dictionary's --encoding", fileError(name, err))
		}
		e, err := textio.Lookup(declared)
		if err != nil || e.IsBinary() {
			return "", fmt.Errorf("%s declares the unknown encoding %s; give the dictionary's --encoding", name, quote(declared))
		}
		if !e.IsUTF8() { // which the default reads, as well as a copy saved as UTF-16
			return declared, nil
		}
	}
	return "", nil
}

// readSet returns the argument of an affix file's SET line.
func readSet(name string) (string, error) {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return "", err
	}
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close() //nolint:errcheck // it is only read
	text, err := textio.NewReader(file, textio.Options{Kind: textio.Wordlist})
	if err != nil {
		return "", err
	}
	defer text.Close()
	lines := textio.NewLines(text)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if rest, ok := strings.CutPrefix(trimBlanks(line), "SET"); ok && rest != trimBlanks(rest) {
			for name := range strings.FieldsSeq(rest) {
				return name, nil
			}
		}
	}
	return "", lines.Err()
}

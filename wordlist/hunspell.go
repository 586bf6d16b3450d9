package wordlist

import "strings"

// skipCount drops the line that gives the number of stems. A personal
// dictionary has none.
func (p *parser) skipCount() {
	if p.uncounted = len(p.start) == 0 || !isCount(p.start[0].text); !p.uncounted {
		p.start, p.Header, p.nonRows = p.start[1:], false, p.start[0].number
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
	if indented && strings.Contains(trimBlanks(text), " ") || strings.HasPrefix(text, "/ ") || text == "/" && p.taken == 0 {
		return nil // dictionaries set off their licence so
	}
	text, _, _ = strings.Cut(p.trim(text), "\t")
	if p.uncounted && p.formatByName && strings.Contains(text[min(1, len(text)):], "/") {
		p.warnf(p.number, "%s was cut at its slash, but the file lacks Hunspell's count line; if it is a plain list, give --format lines", quote(text))
	} else if len(text) > 2 && isCount(text) && !p.uncounted {
		p.warnf(p.number, "%s was read as a stem; if it is the count line of a second file, give the files as separate inputs", quote(text))
	}
	stem, flags := splitStem(text)
	if stem = p.trim(stem); stem == "" || p.affixes.forbids(flags) {
		return nil
	}
	return p.emit(strings.ReplaceAll(stem, `\/`, "/"), "", "")
}

// splitStem cuts a row at the slash before its flags, and drops what follows them.
func splitStem(text string) (stem, flags string) {
	if quoted, ok := strings.CutPrefix(text, `"`); ok { // as in "A/S"
		if stem, after, closed := strings.Cut(quoted, `"`); closed && stem != "" && (after == "" || after[0] == '/' || after[0] == ' ') {
			flags, _ = cutFirst(after)
			return stem, strings.TrimPrefix(flags, "/")
		}
	}
	for i := 1; i < len(text); i++ { // a leading slash is part of the stem
		switch rest := text[i+1:]; {
		case text[i] == '/' && text[i-1] != '\\':
			flags, _ = cutFirst(rest)
			return text[:i], flags
		case text[i] != ' ':
		case len(rest) > 2 && rest[2] == ':' && isLowerASCII(rest[:2]), strings.HasPrefix(rest, "#"):
			return text[:i], ""
		}
	}
	return text, ""
}

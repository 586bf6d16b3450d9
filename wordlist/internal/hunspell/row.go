package hunspell

import "strings"

// Row is a line of a .dic file, without its morphological fields.
type Row struct {
	Stem  string
	Flags string // as they are written
}

// ParseRow reads "stem/FLAGS". It reports false for a blank line or a remark.
func ParseRow(line string) (row Row, ok bool) {
	text := strings.TrimLeft(line, "\t")
	indented := len(text) < len(line)
	if indented && strings.Contains(strings.TrimSpace(text), " ") || strings.HasPrefix(text, "/ ") {
		return Row{}, false // Dictionaries set off their licence so.
	}
	text, _, _ = strings.Cut(strings.TrimSpace(text), "\t")
	stem, flags := SplitStem(text)
	stem = strings.ReplaceAll(strings.TrimSpace(stem), `\/`, "/")
	return Row{stem, flags}, stem != ""
}

// SplitStem cuts a row at the slash before its flags, and drops what follows them.
// It is the part of [ParseRow] that neither trims nor unescapes.
func SplitStem(text string) (stem, flags string) {
	if quoted, ok := strings.CutPrefix(text, `"`); ok { // as in "A/S"
		if stem, after, closed := strings.Cut(quoted, `"`); closed && stem != "" && (after == "" || after[0] == '/' || after[0] == ' ') {
			flags, _, _ = strings.Cut(after, " ")
			return stem, strings.TrimPrefix(flags, "/")
		}
	}
	for i := 1; i < len(text); i++ { // A leading slash is part of the stem.
		switch rest := text[i+1:]; {
		case text[i] == '/' && text[i-1] != '\\':
			flags, _, _ = strings.Cut(rest, " ")
			return text[:i], flags
		case text[i] == ' ' && (startsField(rest) || strings.HasPrefix(rest, "#")):
			return text[:i], ""
		}
	}
	return text, ""
}

// startsField reports whether s starts with a morphological field, such as po:verb.
func startsField(s string) bool {
	return len(s) > 2 && s[2] == ':' && 'a' <= min(s[0], s[1]) && max(s[0], s[1]) <= 'z'
}

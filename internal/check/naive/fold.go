package naive

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// Folding is as in the builder's options.
type Folding struct {
	FoldCase, FoldWidth, Binary                         bool
	FoldUnicode, FoldAccents, FoldSpace, FoldPunct      bool
	FoldMap                                             map[rune]string
	IgnoreSpace, IgnorePunct, IgnoreSymbol, IgnoreDigit bool
	IgnoreChars                                         string
}

// chars splits text into characters, and bytes that are not UTF-8.
func (f *Folding) chars(text string) (chars []string) {
	for text != "" {
		size := 1
		if !f.Binary {
			_, size = utf8.DecodeRuneInString(text)
		}
		chars, text = append(chars, text[:size]), text[size:]
	}
	return chars
}

func (f *Folding) normalizes() bool { return f.FoldUnicode || f.FoldAccents }

var (
	strokes     = strings.NewReplacer("ø", "o", "Ø", "O", "ł", "l", "Ł", "L", "đ", "d", "Đ", "D", "ı", "i")
	typographic = strings.NewReplacer("’", "'", "‘", "'", "“", `"`, "”", `"`, "–", "-", "—", "-")
)

// decomposed returns what normalizing makes of one character, before it composes. It
// knows the accents that the tests use.
func (f *Folding) decomposed(char string) string {
	for range 3 {
		char = strings.Map(func(r rune) rune {
			if isIgnorable(r) || f.FoldAccents && (0x300 <= r && r <= 0x36F || 0x64B <= r && r <= 0x652) {
				return -1
			}
			return r
		}, norm.NFKD.String(char))
		if f.FoldAccents {
			char = strokes.Replace(char)
		}
		if f.FoldCase {
			char = cases.Fold().String(char)
		}
	}
	return char
}

// folds applies all that comes before the map, but for merging spaces.
func (f *Folding) folds(text string) string {
	var all strings.Builder
	for _, char := range f.chars(text) {
		r, size := utf8.DecodeRuneInString(char)
		switch {
		case size == 1 && r == utf8.RuneError && f.Binary:
		case size == 1 && r == utf8.RuneError:
			char = "\xFF" // which no word of text holds
		case f.normalizes():
			char = f.decomposed(char)
		default:
			if f.FoldWidth {
				r = []rune(width.Fold.String(char))[0]
			}
			if lower := unicode.ToLower(unicode.ToUpper(r)); f.FoldCase && strings.EqualFold(string(r), string(lower)) {
				r = lower
			}
			char = string(r)
		}
		if r, _ := utf8.DecodeRuneInString(char); f.FoldSpace && unicode.IsSpace(r) && len(char) == utf8.RuneLen(r) {
			char = " "
		}
		all.WriteString(char)
	}
	folded := all.String()
	if f.normalizes() {
		folded = composed(folded)
	}
	if f.FoldPunct {
		folded = typographic.Replace(folded)
	}
	return folded
}

// composed is NFC of a decomposed text. The library would part a long run of marks with U+034F,
// and treat each part by itself, so it is only asked about pairs.
func composed(text string) string {
	chars := strings.Split(text, "")
	class := func(char string) uint8 { return norm.NFC.PropertiesString(char).CCC() }
	for i := range chars {
		for j := i; j > 0 && class(chars[j]) != 0 && class(chars[j-1]) > class(chars[j]); j-- {
			chars[j-1], chars[j] = chars[j], chars[j-1]
		}
	}
	kept, starter := chars[:0], -1
	for _, char := range chars {
		if last := len(kept) - 1; starter >= 0 && len(char) > 1 && (starter == last || class(kept[last]) < class(char)) {
			if pair := norm.NFC.String(kept[starter] + char); utf8.RuneCountInString(pair) == 1 {
				kept[starter] = pair
				continue
			}
		}
		if class(char) == 0 {
			starter = len(kept)
		}
		kept = append(kept, char)
	}
	return strings.Join(kept, "")
}

func (f *Folding) ignores(char string) bool {
	r, size := utf8.DecodeRuneInString(char)
	return (size > 1 || r != utf8.RuneError) && (f.IgnoreChars != "" && strings.Contains(f.folds(f.IgnoreChars), char) ||
		f.IgnoreSpace && unicode.IsSpace(r) && r != '\n' && r != '\r' || f.IgnorePunct && unicode.IsPunct(r) || f.IgnoreDigit && unicode.IsDigit(r) ||
		f.IgnoreSymbol && (unicode.IsSymbol(r) || r == 0x200D || r == 0xFE0F || r == 0x20E3 || 0xE0020 <= r && r <= 0xE007F))
}

// unmerged applies all but merging spaces. No two rows of the map fold together.
func (f *Folding) unmerged(text string) string {
	var folded strings.Builder
	for _, char := range f.chars(f.folds(text)) {
		for from, to := range f.FoldMap {
			if f.folds(string(from)) == char {
				char = f.folds(to)
				break
			}
		}
		folded.WriteString(strings.Join(slices.DeleteFunc(f.chars(char), f.ignores), ""))
	}
	return folded.String()
}

func (f *Folding) fold(text string) string {
	folded := ""
	if chars := f.chars(text); len(chars) <= maxRun || !f.normalizes() {
		folded = f.unmerged(text)
	} else { // a segment may reach its limit
		for c := (cutter{f, map[string]string{}}); len(chars) > 0; {
			size := c.segment(chars)
			folded, chars = folded+c.unmerged(strings.Join(chars[:size], "")), chars[size:]
		}
	}
	for f.FoldSpace && strings.Contains(folded, "  ") {
		folded = strings.ReplaceAll(folded, "  ", " ")
	}
	return folded
}

// piece is a part of a text that folds on its own, and has no such parts itself.
type piece struct {
	start, end int
	folded     string
}

// cutter remembers what parts of a text fold to, since a text repeats few.
type cutter struct {
	*Folding
	known map[string]string
}

func (c cutter) remembered(fold func(string) string, kind, part string) string {
	if _, ok := c.known[kind+part]; !ok {
		c.known[kind+part] = fold(part)
	}
	return c.known[kind+part]
}

func (c cutter) folds(part string) string    { return c.remembered(c.Folding.folds, "f", part) }
func (c cutter) unmerged(part string) string { return c.remembered(c.Folding.unmerged, "u", part) }

func startsWithMark(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return unicode.IsMark(first)
}

// attaches reports whether a character belongs to the one before it.
func (c cutter) attaches(char string) bool {
	return startsWithMark(char) && c.unmerged(char) == "" ||
		c.normalizes() && c.folds(char) != "" && !norm.NFC.PropertiesString(c.folds(char)).BoundaryBefore()
}

func (c cutter) isTransparent(char string) bool { return c.folds(char) == "" && !c.attaches(char) }

// segment returns how many of the first characters may fold together: one, and those that
// attach to it, within the limit.
func (c cutter) segment(chars []string) int {
	size := 1
	if first := chars[0]; first == "\n" || first == "\r" || !utf8.ValidString(first) || c.isTransparent(first) {
		return size
	}
	for i := 1; i <= maxRun && i < len(chars) && (c.attaches(chars[i]) || c.isTransparent(chars[i])); i++ {
		if c.attaches(chars[i]) {
			size = i + 1
		}
	}
	return size
}

// cut splits a segment that starts at an offset into pieces, by trying each place between two
// characters.
func (c cutter) cut(segment []string, start int) (pieces []piece) {
	part := ""
	for i, char := range segment {
		part += char
		if ahead := strings.Join(segment[i+1:], ""); ahead == "" || c.folds(part)+c.folds(ahead) == c.folds(part+ahead) {
			pieces, start, part = append(pieces, piece{start, start + len(part), c.unmerged(part)}), start+len(part), ""
		}
	}
	return pieces
}

// pieces returns those that count, each with the dropped marks and the merged spaces
// that belong to it. Where limited, a run that is too long leaves a piece that no word holds.
func (f *Folding) pieces(text string, limited bool) (kept []piece) {
	c, run, afterSpace := cutter{f, map[string]string{}}, 0, false
	for chars, at := f.chars(text), 0; len(chars) > 0; {
		size, wasLong, open := c.segment(chars), run > maxRun, false // open: a dropped mark would belong to the last piece
		for _, p := range c.cut(chars[:size], at) {
			switch last := len(kept) - 1; {
			case p.folded == "":
				if run += len(f.chars(text[p.start:p.end])); open && c.attaches(f.chars(text[p.start:p.end])[0]) {
					kept[last].end = p.end
				}
			case afterSpace && p.folded == " ":
				run++
				if open = !limited || run <= maxRun; open {
					kept[last].end = p.end
				}
			default:
				if afterSpace && strings.HasPrefix(p.folded, " ") { // only its start merges
					kept, p = kept[:last], piece{kept[last].start, p.end, kept[last].folded + p.folded[1:]}
				}
				afterSpace, open, wasLong = f.FoldSpace && strings.HasSuffix(p.folded, " "), true, false
				if kept, run = append(kept, p), 0; afterSpace {
					run = 1
				}
			}
			at = p.end
		}
		if chars = chars[size:]; limited && run > maxRun && !wasLong {
			kept = append(kept, piece{at, at, "\xFF"})
		}
	}
	return kept
}

package wordlist

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file holds the shapes that a format leaves inside its words.

// splitAt returns the cure that makes columns of the rows, at a delimiter.
func splitAt(delimiter string, more ...flag) cure {
	return append(cure{{"format", string(Lines)}, {"delimiter", delimiter}}, more...)
}

// wordsInARow finds a list that is written along its lines instead of down them.
func wordsInARow(t *trial) *finding {
	if t.Split || t.Format == Fields || t.Header || t.WordColumn+t.ValueColumn+t.WeightColumn != "" {
		return nil
	}
	for _, d := range []struct {
		mark  string
		least int // cells that a lone row needs, to be no phrase and no entry with its value
	}{{",", 3}, {";", 3}, {"|", 3}, {"、", 3}, {"，", 4}, {"；", 4}, {"\t", 8}, {" ", 200}} {
		if d.mark == t.delimiter {
			d.least = max(d.least, 4)
		}
		listed := func(text string) bool {
			if strings.Count(text, d.mark) < d.least-1 {
				return false
			}
			cells := strings.Split(strings.Trim(text, " "+d.mark), d.mark)
			spaced := strings.Contains(text, d.mark+" ")
			return len(cells) >= d.least && (!spaced || len(cells) > 3 && strings.Count(text, " ") < 2*len(cells)) &&
				(len(cells) >= 16 || !slices.ContainsFunc(cells, func(cell string) bool { return isNumeric(trimBlanks(cell)) }))
		}
		first, ok := t.rows[0], len(t.rows) == 1 && listed(t.rows[0].text)
		if d.mark == "、" && !ok { // which parts no columns
			first, ok = most(t.bare, 0.7, listed)
		}
		if !ok || t.Delimiter != "" && t.Delimiter != d.mark || t.Format == CSV && !strings.Contains(first.text, t.delimiter) && first.text[0] == '"' {
			continue
		}
		c := cure{{"delimiter", d.mark}, {"split", ""}}
		if first.text[0] == '"' {
			c = append(cure{{"format", string(CSV)}}, c...)
		}
		return found(first, "%s looks like several words, but was read as one entry", c)
	}
	return nil
}

// trailingMark finds the separator of a list that also has a line for each word.
func trailingMark(t *trial) *finding {
	for _, mark := range []string{",", ";", "|", "，", "；", "、"} {
		if first, ok := most(t.bare, 0.6, func(word string) bool {
			return strings.HasSuffix(word, mark) && !strings.Contains(strings.TrimRight(word, mark), mark)
		}); ok {
			return found(first, "words such as %s end in a separator", splitAt(mark))
		}
	}
	return nil
}

// leadingMark finds a count, a rank or a bullet before each word.
func leadingMark(t *trial) *finding {
	if t.Format == CSV {
		return nil
	}
	if first, ok := most(t.bare, 0.8, func(word string) bool {
		mark, after := cutFirst(word)
		ordinal := strings.TrimRight(mark, ".)")
		return after != "" && (slices.Contains([]string{"-", "*", "•", "+"}, mark) || ordinal != mark && isWhole(ordinal))
	}); ok {
		return found(first, "bullets or ordinals were kept in words such as %s", splitAt(t.space(), flag{"word-column", "2-"}, flag{"value-column", noColumn}))
	}
	first, ok := most(t.bare, 0.8, startsWithNumber)
	if !ok {
		return nil
	}
	// "10 Downing Street" is a phrase, unless it is padded as uniq -c does.
	_, padded := most(t.rows, 0.5, func(text string) bool { return text[0] == ' ' })
	_, names := most(t.bare, 0.5, func(word string) bool {
		_, after := cutFirst(word)
		return strings.IndexFunc(after, unicode.IsUpper) == 0
	})
	if names && !padded && t.Format != Fields {
		return nil
	}
	const problem = "numbers seem to come before the words, as in %s"
	space := t.space()
	if column := t.weightColumn(space); column != "" {
		return found(first, problem, splitAt(space, flag{"word-column", "2"}, flag{"weight-column", column}, flag{"value-column", noColumn}))
	}
	return found(first, problem, splitAt(space, flag{"weight-column", "1"}, flag{"word-column", "2-"}), splitAt(space, flag{"word-column", "2-"}))
}

func startsWithNumber(text string) bool {
	first, after := cutFirst(trimBlanks(text))
	second, _ := cutFirst(after)
	return second != "" && isNumeric(first) && !isNumeric(second)
}

// cutPhrases finds phrases after a count, of which only the first word was taken.
func cutPhrases(t *trial) *finding {
	if t.Format != Lines || t.Delimiter != " " || t.WordColumn != "2" || t.WeightColumn != "1" || t.ValueColumn != "" {
		return nil
	}
	width := len(t.cells(t.rows[0]))
	uneven := slices.ContainsFunc(t.rows, func(l line) bool { return len(t.cells(l)) != width })
	if i := slices.IndexFunc(t.rows, func(l line) bool { return len(t.cells(l)) > 2 }); i >= 0 && uneven {
		return found(t.rows[i], "phrases such as %s were cut after their first word", cure{{"word-column", "2-"}})
	}
	return nil
}

// separatedValue finds a value after some delimiter that was not asked for.
func separatedValue(t *trial) *finding {
	if t.Format != CSV {
		if _, ok := most(t.bare, 0.7, func(word string) bool { return isDelimited(line{text: word}) }); ok {
			f := t.looksLike(CSV)
			f.cures = append(f.cures, splitAt(","), splitAt(";")) // if its quotes are not CSV's
			return f
		}
	}
	for _, mark := range []string{"|", "=", ":", "：", "→", ",", "，"} {
		heads := map[string]bool{}
		first, ok := most(t.bare, 0.8, func(word string) bool {
			head, tail, cut := strings.Cut(word, mark)
			if !cut || tail == "" || !strings.ContainsFunc(head, unicode.IsLetter) || t.Format == CSV && strings.Contains(csvDelimiters, mark) {
				return false
			}
			heads[head] = true
			switch mark {
			case ",", "，": // which phrases hold too
				return isNumeric(trimBlanks(tail))
			case ":", "：": // as do titles, URLs and addresses
				return !strings.ContainsAny(head, " ./") && tail[0] != '/' && !strings.Contains(tail, mark)
			}
			return !strings.ContainsAny(head, "/?") && tail[0] != '='
		})
		if ok && 2*len(heads) > len(t.bare) { // else the head is a prefix, as in Category:Fruit
			return found(first, "a value seems to follow the word in %s", splitAt(mark))
		}
	}
	return nil
}

// spacedValue finds a tag, a reading or a pronunciation after a space.
func spacedValue(t *trial) *finding {
	first, ok := most(t.bare, 0.6, func(word string) bool {
		if strings.IndexByte(word, ' ') < 0 && strings.IndexByte(word, '\t') < 0 && !strings.Contains(word, wideSpace) {
			return false
		}
		fields := strings.FieldsFunc(word, isSpace)
		return len(fields) > 1 && (strings.Contains(word, "\t") || isAnnotation(fields[0], fields[1:]))
	})
	if !ok {
		return nil
	}
	space := t.space()
	c := splitAt(space)
	if column := t.weightColumn(space); column != "" && t.WeightColumn == "" {
		c = append(c, flag{"weight-column", column})
	}
	return found(first, "a value seems to follow the word in %s", c)
}

// isAnnotation reports whether the fields after a word are no part of a phrase.
func isAnnotation(word string, fields []string) bool {
	first, last := fields[0], fields[len(fields)-1]
	edge, _ := utf8.DecodeLastRuneInString(word)
	switch {
	case isNumeric(first):
		return len(fields) > 2 && !slices.ContainsFunc(fields, func(f string) bool { return !isNumeric(f) && !isTag(f) })
	case isTag(first) && (len(fields) == 1 || isNumeric(fields[1])):
		return true
	case first[0] == '/' && strings.HasSuffix(last, "/"), first[0] == '[' && strings.HasSuffix(last, "]"):
		return true
	case isCJK(edge) && !slices.ContainsFunc(fields, func(f string) bool { return strings.ContainsFunc(f, isCJK) }):
		return strings.IndexFunc(first, unicode.IsLower) == 0
	}
	phonemes := !slices.ContainsFunc(fields, func(f string) bool {
		n := utf8.RuneCountInString(strings.TrimRight(f, "0123456789"))
		return n == 0 || n > 2 || strings.ContainsFunc(f, isCJK) || strings.ContainsAny(f, ".,")
	})
	return phonemes && (len(fields) > 2 || len(fields) == 2 && first == strings.ToUpper(first) && last == strings.ToUpper(last))
}

// trailingNumber finds a frequency list.
func trailingNumber(t *trial) *finding {
	if t.Format == Fields {
		return nil
	}
	if _, ok := most(t.bare, 0.7, weighted); !ok || 2*len(t.bare) < t.words {
		return nil
	}
	f := t.looksLike(Fields)
	f.cures = append(f.cures, splitAt(t.space())) // if the numbers are no weights
	return f
}

func weighted(text string) bool { _, number, _ := splitFields(trimBlanks(text)); return number != "" }

// isDelimited tells "pear,fruit" from "Smith, John" and "1,000".
func isDelimited(l line) bool {
	i := strings.IndexAny(l.text, ",;")
	return i > 0 && i+1 < len(l.text) && l.text[i+1] != ' ' && !strings.Contains(l.text, "\t") && !isNumeric(l.text)
}

// space returns the kind of space that parts most rows.
func (t *trial) space() string {
	for _, space := range []string{"\t", wideSpace} {
		if _, ok := most(t.rows, 0.5, func(text string) bool { return strings.Contains(trimBlanks(text), space) }); ok {
			return space
		}
	}
	return " "
}

// weightColumn returns the first column after the first that holds a whole number in
// most rows, or "". Taking it for the weight makes errors of the rows that differ,
// which would otherwise be cut in the wrong place unnoticed.
func (t *trial) weightColumn(delimiter string) string {
	for column := 1; column < 4; column++ {
		if _, ok := most(t.rows, 0.6, func(text string) bool {
			cells := strings.FieldsFunc(text, func(r rune) bool { return string(r) == delimiter })
			return len(cells) > column && isWhole(trimBlanks(cells[column]))
		}); ok {
			return strconv.Itoa(column + 1)
		}
	}
	return ""
}

func isWhole(s string) bool {
	_, ok := parseWeight(s)
	return ok
}

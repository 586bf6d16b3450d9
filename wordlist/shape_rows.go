package wordlist

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/textio"
)

// This file holds the shapes of rows that are no entries, and of other formats.

// markup finds files that are no list of lines at all.
func markup(t *trial) *finding {
	var start strings.Builder
	for _, l := range t.rows[:min(len(t.rows), 32)] {
		start.WriteString(trimBlanks(l.text) + "\n")
	}
	text, f := start.String(), &finding{line: t.rows[0].number}
	for _, prefix := range []string{"<!doctype ", "<html", "<?xml ", "```"} {
		if strings.EqualFold(text[:min(len(text), len(prefix))], prefix) {
			f.problem, f.untried = "the file looks like HTML, XML or Markdown, whose markup was read as words", "save it with one word a line"
			return f
		}
	}
	inner := strings.TrimLeft(text, "[{ \n")
	if inner == text || !strings.HasPrefix(inner, `"`) || strings.Count(inner, `"`) < 2 {
		return nil
	}
	f.problem, f.untried = "the file looks like JSON, which was read as words", "if so, give --format json"
	opening := text[:len(text)-len(inner)]
	firstMember, _, _ := strings.Cut(text, ":")
	if opening[0] == '[' && strings.Contains(opening, "{") || strings.Contains(text, "\n"+firstMember+":") {
		var names []string
		for _, m := range regexp.MustCompile(`"([^"\\]+)"\s*:\s*"`).FindAllStringSubmatch(text, 16) {
			names = append(names, m[1])
		}
		if len(names) > 0 {
			f.untried += " " + flag{"word-column", likeliestWord(names)}.String()
		}
	}
	return f
}

// frontMatter finds a YAML header, as Rime's dictionaries have.
func frontMatter(t *trial) *finding {
	keys, opened := 0, false
	for _, l := range t.rows {
		text := strings.TrimRight(l.text, " \t")
		key, value, isKey := strings.Cut(text, ":")
		switch {
		case keys > 0 && (text == "..." || opened && text == "---"):
			return &finding{
				line: t.rows[0].number, problem: "a YAML header was read as rows",
				cures: []cure{{{"skip-lines", strconv.FormatInt(l.number, 10)}}},
			}
		case text == "---":
			opened = true
		case isKey && !strings.ContainsAny(key, " \t#") && (value == "" || value[0] == ' '):
			keys++
		case text != "" && !strings.ContainsAny(text[:1], "# -%") && (!opened || keys == 0):
			return nil
		}
	}
	return nil
}

// remarks finds comments. One is enough for the marks that no phrase starts with.
func remarks(t *trial) *finding {
	for _, mark := range []string{"#", "//", ";", "%", "!", "--"} {
		var first line
		var remarks, words int
		for _, l := range t.rows {
			text := strings.TrimLeft(l.text, " \t")
			if !strings.HasPrefix(text, mark) {
				continue
			}
			switch after := strings.TrimLeft(text, mark); {
			case t.isRemark(mark, after):
				if remarks++; remarks == 1 {
					first = l
				}
			case strings.IndexFunc(after, unicode.IsLetter) == 0:
				words++
			}
		}
		if common := mark == "#" || mark == "//"; remarks == 0 || !common && remarks < 3 && first != t.rows[0] {
			continue
		}
		prefix := mark
		if text := trimBlanks(first.text); words > 0 && mark != "//" {
			// Spare words such as #tag and ;SEMI-COLON, where a longer prefix can.
			run := text[:len(text)-len(strings.TrimLeft(text, mark))]
			if run != mark {
				prefix = run
			} else if words > remarks {
				prefix = mark + " "
			}
		}
		if trimBlanks(first.text) != "" && remarks < len(t.rows) {
			return found(first, "%s looks like a remark, but was read as a row", cure{{"comment", prefix}})
		}
	}
	return nil
}

// isRemark tells "# a remark" from the word # with its weight, tag or value.
func (t *trial) isRemark(mark, after string) bool {
	if !strings.HasPrefix(after, " ") && (mark != "//" || !strings.Contains(after, " ") && !strings.ContainsFunc(after, isCJK)) {
		return false
	}
	if word, _, tabbed := strings.Cut(after, "\t"); tabbed && trimBlanks(word) == "" {
		return false
	}
	first, rest := cutFirst(trimBlanks(after))
	entry := isNumeric(first) && !strings.Contains(rest, " ") || t.Format == Fields && isTag(first) && (rest == "" || isNumeric(rest))
	return !entry && strings.ContainsFunc(after, unicode.IsLetter)
}

// plainLines reports whether nothing was said of the rows' layout.
func (t *trial) plainLines() bool { return t.Format == Lines && t.Delimiter == "" }

func (t *trial) looksLike(f Format) *finding {
	return &finding{
		line: t.rows[0].number, problem: "the rows look like the " + string(f) + " format, but were read as " + string(t.Format),
		cures: []cure{{{"format", string(f)}}},
	}
}

func hostsRows(t *trial) *finding {
	if t.plainLines() && t.Keys != builder.Addresses && areHosts(t.rows) {
		return t.looksLike(Hosts)
	}
	return nil
}

func areHosts(rows []line) bool {
	rows = slices.DeleteFunc(slices.Clone(rows[:min(len(rows), denseLines)]), func(l line) bool { return l.text[0] == '#' })
	return share(rows, func(l line) bool {
		first, names := cutFirst(trimBlanks(l.text))
		return first != "0" && names != "" && isAddress(first) && (first == "0.0.0.0" || first == "127.0.0.1" || !strings.Contains(l.text, "\t"))
	}) > 0.6
}

func hunspellRows(t *trial) *finding {
	if t.plainLines() && isCount(t.rows[0].text) && share(t.rows[1:], func(l line) bool { return strings.Contains(l.text, "/") }) > 0.25 {
		return t.looksLike(Hunspell)
	}
	return nil
}

// quotedWords finds CSV's quotes under another format, and other quotes under any.
func quotedWords(t *trial) *finding {
	enclosed := func(open, end string) func(string) bool {
		return func(text string) bool {
			word, _, _ := strings.Cut(trimBlanks(text), "\t")
			word = strings.TrimRight(word, ",; ")
			return len(word) > len(open+end) && strings.HasPrefix(word, open) && strings.HasSuffix(word, end)
		}
	}
	if t.plainLines() && len(t.rows) > 1 {
		_, quoted := most(t.rows, 0.7, enclosed(`"`, `"`))
		spreadsheet := textio.Ext(t.name) == ".tsv" && slices.ContainsFunc(t.rows, func(l line) bool { return l.text[0] == '"' || strings.Contains(l.text, "\t\"") })
		if quoted || spreadsheet || declaredDelimiter(t.rows[0].text) != "" {
			return t.looksLike(CSV)
		}
	}
	for _, marks := range [][2]string{{"'", "'"}, {"“", "”"}, {"‘", "’"}} {
		if first, ok := most(t.bare, 0.7, enclosed(marks[0], marks[1])); ok {
			chars := strings.Join(slices.Compact(marks[:]), "") + first.text[len(strings.TrimRight(first.text, ",;")):]
			return found(first, "quotes were kept in words such as %s", cure{{"strip", chars}})
		}
	}
	return nil
}

// totalNames head a row of sums, in lower case.
var totalNames = []string{
	"total", "totals", "grand total", "sum", "all", "overall", "summe", "gesamt", "totale", "totaal", "totalt", "suma", "razem",
	"итого", "всего", "合计", "总计", "总数", "合計", "總計", "総計", "計", "합계",
}

// totalsRow finds a last row that is named like a sum, and is at least as large as
// that of the sample.
func totalsRow(t *trial) *finding {
	if t.Footer || len(t.rows) < 3 {
		return nil
	}
	last := t.rows[len(t.rows)-1]
	cells := t.cells(last)
	if !slices.ContainsFunc(cells, func(cell string) bool {
		name, _, _ := strings.Cut(strings.ReplaceAll(cell, "：", ":"), ":")
		return slices.Contains(totalNames, strings.ToLower(name))
	}) {
		return nil
	}
	// A row such as "Total: 3 words" needs no sum, nor one whose cells are left empty.
	isSum := strings.Contains(last.text, ": ") && strings.ContainsAny(last.text, "0123456789") ||
		t.Format == CSV && len(cells) == 1 && !slices.ContainsFunc(t.rows[:len(t.rows)-1], func(l line) bool { return len(t.cells(l)) == 1 })
	sums := make([]float64, len(cells))
	for _, l := range t.rows[:len(t.rows)-1] {
		for i, cell := range t.cells(l) {
			if n, err := strconv.ParseFloat(cell, 64); err == nil && i < len(sums) {
				sums[i] += n
			}
		}
	}
	for i, cell := range cells {
		n, err := strconv.ParseFloat(strings.ReplaceAll(cell, ",", ""), 64)
		counts := n == float64(len(t.rows)-1) || n == float64(len(t.rows)-2)
		isSum = isSum || err == nil && (sums[i] > 0 && n >= sums[i]*0.999 || sums[i] == 0 && counts)
	}
	if !isSum {
		return nil
	}
	return found(last, "%s looks like a row of totals, but was read as an entry", cure{{"footer", ""}})
}

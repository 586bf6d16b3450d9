package wordlist

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/blocklist/route"
)

// This file holds the shapes of lists of names and addresses.

func isNetwork(text string) bool { _, _, err := route.ParseRule(text); return err == nil }

// isKey reports whether a cell is plainly a rule of the kind that is being read. A name
// with no dot is one too, but so is any heading.
func (t *trial) isKey(cell string) bool {
	return t.Keys == builder.Addresses && isNetwork(cell) || t.Keys == builder.Domains && strings.Contains(cell, ".") && isRule(cell)
}

// networkRows finds networks that were read as words, which no address in a text is.
func networkRows(t *trial) *finding {
	if t.Keys != builder.Words || t.Filter || t.Delimiter+t.WordColumn != "" || t.delimiter == "" {
		return nil
	}
	if first, ok := most(t.rows, 0.6, func(text string) bool {
		word, _ := cutFirst(t.cells(line{text: text})[0])
		return strings.Contains(word, "/") && isNetwork(word)
	}); ok {
		return found(first, "%s looks like a network, but was read as a word", cure{{"keys", "ip"}})
	}
	return nil
}

// rangeRows finds a table of ranges, of which only the first addresses were taken.
func rangeRows(t *trial) *finding {
	if t.Keys != builder.Addresses || t.EndColumn+t.ValueColumn != "" || t.Split || t.delimiter == "" {
		return nil
	}
	next, err := strconv.Atoi(cmp.Or(t.WordColumn, "1")) // the index of the cell after the word
	if err != nil {
		next = 1 + slices.IndexFunc(t.cells(t.rows[0]), func(name string) bool { return strings.EqualFold(name, t.WordColumn) })
	}
	holdsRange := func(l line) bool {
		cells := t.cells(l)
		return 0 < next && next < len(cells) && strings.ContainsAny(cells[next], ".:") && isNetwork(cells[next-1]+"-"+cells[next])
	}
	if rows := t.rows[min(1, len(t.rows)-1):]; share(rows, holdsRange) > 0.9 { // the first may be a header
		return found(rows[0], "%s looks like a range, but only one address was taken", cure{{"end-column", strconv.Itoa(next + 1)}})
	}
	return nil
}

// spacedRules finds a value after a rule and a space.
func spacedRules(t *trial) *finding {
	if !t.plainLines() || t.Keys == builder.Words || t.Keys == builder.Domains && areHosts(t.rows) {
		return nil
	}
	spaced := func(l line) bool {
		cell, _, _ := strings.Cut(trimBlanks(t.cutComment(l.text)), "\t")
		rule, value := cutFirst(cell)
		return value != "" && t.isKey(rule) && !t.isKey(cell)
	}
	if share(t.rows, spaced) <= 0.6 {
		return nil
	}
	if first, _ := cutFirst(trimBlanks(t.rows[0].text)); t.Keys == builder.Addresses && (first == "0.0.0.0" || first == "127.0.0.1") {
		return &finding{line: t.rows[0].number, problem: "the rows look like a hosts file, which lists names", untried: "if so, give --keys domain"}
	}
	return found(t.rows[0], "a value seems to follow the rule in %s", splitAt(" "))
}

// ruleHeader finds a first row with no rule in it, above rows that have one.
func ruleHeader(t *trial) *finding {
	if t.Keys == builder.Words || t.Keys == builder.Domains && t.Delimiter != "" || t.headed || t.delimiter == "" || len(t.rows) < 2 {
		return nil
	}
	hasKey := func(l line) bool { return slices.ContainsFunc(t.cells(l), t.isKey) }
	if head := t.cells(t.rows[0]); len(head) > 1 && !slices.ContainsFunc(head, isDigits) && !strings.ContainsAny(t.rows[0].text, ".:") && share(t.rows[1:], hasKey) > 0.9 {
		return found(t.rows[0], "%s looks like a header, but was read as a row", cure{{"header", ""}})
	}
	return nil
}

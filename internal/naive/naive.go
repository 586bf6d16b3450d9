// Package naive answers every query in the slowest and plainest way, as the
// reference that tests compare the real thing with. It shares no code with it.
package naive

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Row is one row of a wordlist.
type Row struct {
	Word      string
	Values    []string
	Weight    int64
	HasWeight bool
}

// Dict is a list of entries in ID order.
type Dict struct {
	FoldCase, FoldWidth, Binary bool

	Entries []Row
	keys    []string // folded
}

// Load merges rows into entries.
func (d *Dict) Load(rows []Row) {
	byKey := map[string]*Row{}
	for _, row := range rows {
		key := d.fold(row.Word)
		e := byKey[key]
		if e == nil {
			e = &Row{Word: row.Word}
			byKey[key], d.keys = e, append(d.keys, key)
		}
		for _, value := range row.Values {
			if value != "" && !slices.Contains(e.Values, value) {
				e.Values = append(e.Values, value)
			}
		}
		if row.HasWeight && (!e.HasWeight || row.Weight > e.Weight) {
			e.Weight, e.HasWeight = row.Weight, true
		}
	}
	slices.Sort(d.keys)
	for _, key := range d.keys {
		d.Entries = append(d.Entries, *byKey[key])
	}
}

// chars splits text into characters, and bytes that are not UTF-8.
func (d *Dict) chars(text string) (chars []string) {
	for text != "" {
		size := 1
		if !d.Binary {
			_, size = utf8.DecodeRuneInString(text)
		}
		chars, text = append(chars, text[:size]), text[size:]
	}
	return chars
}

// fold knows the Latin, Greek and Cyrillic letters, and the full-width forms of
// ASCII. A byte that is not UTF-8 becomes one that no UTF-8 word holds.
func (d *Dict) fold(text string) string {
	var folded strings.Builder
	for _, char := range d.chars(text) {
		r, size := utf8.DecodeRuneInString(char)
		switch {
		case size == 1 && r == utf8.RuneError && d.Binary:
			folded.WriteString(char)
			continue
		case size == 1 && r == utf8.RuneError:
			folded.WriteByte(0xFF)
			continue
		case d.FoldWidth:
			r = []rune(width.Fold.String(char))[0]
		}
		if lower := unicode.ToLower(unicode.ToUpper(r)); d.FoldCase && strings.EqualFold(string(r), string(lower)) {
			r = lower
		}
		folded.WriteRune(r)
	}
	return folded.String()
}

// Lookup returns a word's ID, or -1.
func (d *Dict) Lookup(word string) int {
	if id, found := slices.BinarySearch(d.keys, d.fold(word)); found {
		return id
	}
	return -1
}

// Complete returns the IDs of the words that start with prefix.
func (d *Dict) Complete(prefix string) (ids []int) {
	prefix = d.fold(prefix)
	for id, key := range d.keys {
		if strings.HasPrefix(key, prefix) {
			ids = append(ids, id)
		}
	}
	return ids
}

// Top returns the same, heaviest first.
func (d *Dict) Top(prefix string) []int {
	ids := d.Complete(prefix)
	slices.SortStableFunc(ids, func(a, b int) int { return cmp.Compare(d.Entries[b].Weight, d.Entries[a].Weight) })
	return ids
}

// Fuzzy returns a distance and an ID for each word within distance of word.
func (d *Dict) Fuzzy(word string, distance int, swaps bool) (found [][2]int) {
	for _, id := range d.Top("") {
		if n := levenshtein(d.chars(d.fold(word)), d.chars(d.keys[id]), swaps); n <= distance {
			found = append(found, [2]int{n, id})
		}
	}
	slices.SortStableFunc(found, func(a, b [2]int) int { return a[0] - b[0] })
	return found
}

func levenshtein(a, b []string, swaps bool) int {
	var earlier []int
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		next := []int{i + 1}
		for j := range b {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			next = append(next, min(row[j]+cost, row[j+1]+1, next[j]+1))
			if swaps && i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				next[j+1] = min(next[j+1], earlier[j-1]+1)
			}
		}
		earlier, row = row, next
	}
	return row[len(b)]
}

// Matching returns the IDs of the words that match a regular expression.
func (d *Dict) Matching(expression string) (ids []int) {
	if d.FoldCase {
		expression = "(?i)" + expression
	}
	whole := regexp.MustCompile(`\A(?:` + expression + `)\z`)
	for id, key := range d.keys {
		if whole.MatchString(key) {
			ids = append(ids, id)
		}
	}
	return ids
}

// Match is an occurrence of a word.
type Match struct {
	Start, End int64
	ID         int
}

// Scan tries every word at every character of text.
func (d *Dict) Scan(text string, longest, words bool) (matches []Match) {
	var folded strings.Builder
	original := map[int]int{0: 0} // by offset in folded
	offset, starts := 0, []int(nil)
	for _, char := range d.chars(text) {
		starts = append(starts, folded.Len())
		folded.WriteString(d.fold(char))
		offset += len(char)
		original[folded.Len()] = offset
	}
	isWhole := wholeWords(text)
	for _, at := range starts {
		for id, key := range d.keys {
			if !strings.HasPrefix(folded.String()[at:], key) {
				continue
			}
			if start, end := original[at], original[at+len(key)]; !words || isWhole(start, end) {
				matches = append(matches, Match{int64(start), int64(end), id})
			}
		}
	}
	if !longest {
		slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Start, b.Start)) })
		return matches
	}
	slices.SortFunc(matches, func(a, b Match) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	var chosen []Match
	for _, m := range matches {
		if len(chosen) == 0 || m.Start >= chosen[len(chosen)-1].End {
			chosen = append(chosen, m)
		}
	}
	return chosen
}

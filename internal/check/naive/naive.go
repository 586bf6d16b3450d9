// Package naive answers every query in the slowest and plainest way, as the
// reference that tests compare the real thing with. It shares no code with it.
package naive

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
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
	Folding

	Entries []Row
	keys    []string // folded

	listings map[string][]listing // by key, if words have conditions
}

// Load merges rows into entries.
func (d *Dict) Load(rows []Row) {
	byKey := map[string]*Row{}
	for _, row := range rows {
		key := d.fold(row.Word)
		if key == "" {
			continue
		}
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
func (d *Dict) Fuzzy(word string, distance int, swaps bool) [][2]int {
	query := d.chars(d.fold(word))
	return d.nearest(distance, func(key []string) int { return distances(query, key, swaps)[len(key)] })
}

// CompleteFuzzy returns the same for each word that has a prefix within distance of prefix.
func (d *Dict) CompleteFuzzy(prefix string, distance int) [][2]int {
	query := d.chars(d.fold(prefix))
	return d.nearest(distance, func(key []string) int { return slices.Min(distances(query, key, true)) })
}

func (d *Dict) nearest(distance int, measure func(key []string) int) (found [][2]int) {
	for _, id := range d.Top("") {
		if n := measure(d.chars(d.keys[id])); n <= distance {
			found = append(found, [2]int{n, id})
		}
	}
	slices.SortStableFunc(found, func(a, b [2]int) int { return a[0] - b[0] })
	return found
}

// distances returns the edits from a to each prefix of b, by its length.
func distances(a, b []string, swaps bool) []int {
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
	return row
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

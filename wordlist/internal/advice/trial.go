package advice

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// Row is a line of the list that is neither blank nor a comment.
type Row = rows.Row

// Entry is what a row gave. Its Text is the word.
type Entry struct {
	Row
	Values   []string
	Weighted bool
}

func (e Entry) sameWord(other Entry) bool { return e.Text == other.Text }

// Trial is the sample as some flags read it.
type Trial struct {
	Name      string            // of the list
	Selection bool              // it is for --exclude or --only
	Flags     map[string]string // by name; empty if not given
	// These are in force, whether given or implied. Only a table has a delimiter.
	Format, Keys, Delimiter string
	Recognized              string // the format that the rows plainly have, if any
	Headed                  bool

	Rows    []Row
	Entries []Entry
	Total   int64 // entries in the whole list, if that is known
	Bad     int   // rows that could not be read
	Failed  bool  // the reading ended in an error
	Unnamed bool  // the rows are JSON objects, and no flag names the word

	advised bool // some flags are not the user's
	// The user's flags say that the words are right as they are, and choose both their
	// column and the value's.
	confirmed, namesColumns bool
}

// given reports whether any of some flags is given.
func (t *Trial) given(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return t.Flags[name] != "" })
}

// isGeneric reports whether the format takes almost any row. The others check their rows as they read them.
func (t *Trial) isGeneric() bool {
	return slices.Contains([]string{"lines", "csv", "fields", "json"}, t.Format)
}

// words returns the words to judge by. A long list's sample holds all of its start, which
// is often unlike the rest, so most of that is left out.
func (t *Trial) words() (words []Row) {
	for i, e := range t.Entries {
		if i%8 == 0 || i > 128 || len(t.Entries) < 192 {
			words = append(words, e.Row)
		}
	}
	return words
}

func (t *Trial) text() string { return rows.Join(t.Rows) }

func (t *Trial) cells(text string) []string { return split(text, t.Delimiter) }

// split cuts a row roughly, but well enough to judge a table by. It gives at least one cell.
func split(text, delimiter string) []string {
	if delimiter == "" || delimiter == " " {
		text, delimiter = strings.Join(strings.Fields(text), " "), " "
	}
	row := strings.SplitN(strings.TrimRight(text, delimiter+" "), delimiter, 64)
	for i := 0; i < len(row); i++ {
		for i+1 < len(row) && strings.HasPrefix(cell.Trim(row[i]), `"`) && strings.Count(row[i], `"`)%2 == 1 { // rejoin what quotes hold together
			row = slices.Replace(row, i, i+2, row[i]+delimiter+row[i+1])
		}
		row[i] = strings.Trim(row[i], " \t\"")
	}
	return row
}

// most returns the first row that fits, if more than a share of them do. It gives up as
// soon as they cannot, so that an ordinary list costs little.
func most(rows []Row, share float64, fits func(text string) bool) (first Row, ok bool) {
	misses := 0
	for _, r := range rows {
		if !fits(r.Text) {
			if misses++; float64(misses) >= (1-share)*float64(len(rows)) {
				return first, false
			}
		} else if !ok {
			first, ok = r, true
		}
	}
	return first, ok
}

func mostly(rows []Row, share float64, fits func(text string) bool) bool {
	_, ok := most(rows, share, fits)
	return ok
}

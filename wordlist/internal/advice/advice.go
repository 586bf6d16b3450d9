// Package advice tells whether a wordlist was misread, and which flags read it rightly.
//
// It judges the outcome. A sample of the list is read as the user asked, and checks look
// at the entries and at the rows that are none. The first check that fails proposes
// flags. The sample is read again with each, and so on until it passes every check, so
// the flags in a finding have been tried, together.
package advice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
)

// Flag is a datc flag without its dashes. The value is empty if it takes none.
type Flag struct{ Name, Value string }

// Flags are flags to add to the command line.
type Flags []Flag

// String spells the flags for a shell.
func (flags Flags) String() string {
	var words []string
	for _, f := range flags {
		switch words = append(words, "--"+f.Name); {
		case f.Value == "":
		case f.Value == "\t" || f.Value == "\u00a0":
			words = append(words, map[string]string{"\t": "tab", "\u00a0": "nbsp"}[f.Value])
		case f.Value[0] != '-' && strings.Trim(f.Value, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") == "":
			words = append(words, f.Value)
		case f.Value == "'":
			words = append(words, `"'"`)
		default:
			words = append(words, "'"+strings.ReplaceAll(f.Value, "'", `'\''`)+"'")
		}
	}
	return strings.Join(words, " ")
}

func flag(name, value string) Flags { return Flags{{name, value}} }

// splitAt returns the flags that make columns of the rows, at a delimiter.
func splitAt(delimiter string) Flags { return Flags{{"format", "lines"}, {"delimiter", delimiter}} }

// with adds flags, which replace earlier ones that cannot be repeated.
func (flags Flags) with(more ...Flags) Flags {
	flags = slices.Clone(flags)
	for _, f := range slices.Concat(more...) {
		flags = append(slices.DeleteFunc(flags, func(old Flag) bool { return old.Name == f.Name && f.Name != "comment" }), f)
	}
	return flags
}

// Finding is a check that a trial fails.
type Finding struct {
	Line  int64
	Flags Flags // that cure it and all that it hid, if Judge found any

	problem string
	cures   []Flags // to try, the likeliest first
	untried string  // what to say if none works
	keeps   string  // what some word must still hold once they are right
	result  *Trial  // under Flags
}

// found returns a finding about a row, which the problem quotes at its %s.
func found(r Row, problem string, cures ...Flags) *Finding {
	f := &Finding{Line: r.Number, problem: fmt.Sprintf(problem, cell.Quote(r.Text)), cures: cures}
	return f.or("read the rows with a --pattern, a regular expression whose first group is the word")
}

func (f *Finding) or(untried string) *Finding {
	f.untried = untried
	return f
}

func (f *Finding) String() string {
	if f.Flags == nil {
		return f.problem + "; if so, " + f.untried
	}
	return f.problem + "; if so, give " + f.Flags.String()
}

// find returns the first check that the trial fails. What is no row hides the shape of
// the rows, and that hides their header, so the order matters.
func (t *Trial) find() *Finding {
	checks := []func(*Trial) *Finding{otherFormat, frontMatter, remarks, wordsInARow, embedded, annotated, framed, titleOrHeader, totalsRow}
	switch {
	case len(t.Rows) == 0 || !slices.Contains([]string{"lines", "csv", "fields", "json"}, t.Format) || t.given("extract"):
		return nil // the other formats check their rows as they read them
	case t.Format == "json":
		checks = []func(*Trial) *Finding{jsonMembers, embedded}
	case t.Keys != "words":
		checks = []func(*Trial) *Finding{otherFormat, frontMatter, remarks, embedded, titleOrHeader}
	}
	for _, check := range append(checks, merged, extents, ruleMeanings) {
		if f := check(t); f != nil {
			return f
		}
	}
	return nil
}

// Judge returns nil if a list seems to be read rightly. The function reads its sample
// with more flags, and returns nil if they cannot be given.
func Judge(try func(Flags) *Trial) *Finding {
	t := try(nil)
	if t == nil {
		return nil
	}
	t.namesColumns = t.given("word-column") && t.given("value-column")
	t.confirmed = t.Flags["delimiter"] == "\t" || t.given("pattern") || t.namesColumns
	f, trials := t.find(), 64 // which bound the time
	if f != nil {
		f.cure(nil, func(flags Flags) (next *Trial) {
			if trials--; trials >= 0 {
				next = try(flags)
			}
			if next != nil {
				next.advised, next.confirmed = true, t.confirmed
			}
			return next
		})
		f.Flags = slices.DeleteFunc(f.Flags, func(f Flag) bool { return f == Flag{"format", t.Format} || f == Flag{"keys", t.Keys} })
	}
	return f
}

// cure looks for more flags that pass every check, and leave the fewest bad rows.
func (f *Finding) cure(flags Flags, try func(Flags) *Trial) {
	problem := f.problem
	for i := 0; i < len(f.cures) && (f.result == nil || f.result.Bad > 0); i++ {
		left := &Finding{Flags: flags.with(f.cures[i])}
		if left.result = try(left.Flags); left.result == nil {
			continue
		}
		sure := len(f.cures) == 1 && !left.result.given("pattern") // then what is left is worth telling even if it has no cure
		if hidden := left.result.find(); hidden != nil && hidden.problem == problem {
			continue
		} else if hidden != nil {
			hidden.cure(left.Flags, try)
			left, hidden.problem = hidden, ", and "+hidden.problem
		}
		r := left.result
		works := r != nil && r.Bad <= 1+len(r.Rows)/20 && r.Bad < len(r.Entries) && slices.ContainsFunc(r.Entries, func(e Entry) bool { return strings.Contains(e.Text, f.keeps) })
		if r == nil && sure || works && (f.result == nil || r.Bad < f.result.Bad) {
			f.Flags, f.result, f.untried, f.problem = left.Flags, r, left.untried, problem+left.problem
		}
	}
}

// Package advice tells whether a wordlist was misread, and which flags read it rightly.
//
// It judges the outcome. A sample of the list is read as the user asked, and checks look
// at the entries and at the rows that are none. The first check that fails proposes
// flags. The sample is read again with each, and so on until it passes every check, so
// the flags in a verdict have been tried, together.
package advice

import (
	"cmp"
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

// Verdict says what is wrong with a reading.
type Verdict struct {
	Line     int64
	Flags    Flags // that cure it, if any do
	problems []string
	untried  string // what to say if none do
	result   *Trial
}

func (v *Verdict) String() string {
	cure := cmp.Or(v.untried, "read the rows with a --pattern, a regular expression whose first group is the word")
	if v.Flags != nil {
		cure = "give " + v.Flags.String()
	}
	return strings.Join(v.problems, ", and ") + "; if so, " + cure
}

// finding is a check that a trial fails.
type finding struct {
	line    int64
	problem string
	cures   []Flags // to try, the likeliest first
	untried string  // what to say if none works
	keeps   string  // what some word must still hold once they are right
}

// found returns a finding about a row, which the problem quotes at its %s.
func found(r Row, problem string, cures ...Flags) *finding {
	return &finding{line: r.Number, problem: fmt.Sprintf(problem, cell.Quote(r.Text)), cures: cures}
}

func (f *finding) or(untried string) *finding {
	f.untried = untried
	return f
}

// find returns the first check that the trial fails. What is no row hides the shape of
// the rows, and that hides their header, so the order matters.
func (t *Trial) find() *finding {
	checks := []func(*Trial) *finding{otherFormat, frontMatter, remarks, wordsInARow, embedded, annotated, framed, titleOrHeader, totalsRow}
	switch {
	case len(t.Rows) == 0 || !slices.Contains([]string{"lines", "csv", "fields", "json"}, t.Format) || t.given("extract"):
		return nil // the other formats check their rows as they read them
	case t.Format == "json":
		checks = []func(*Trial) *finding{jsonMembers, embedded}
	case t.Keys != "words":
		checks = []func(*Trial) *finding{otherFormat, frontMatter, remarks, embedded, titleOrHeader}
	}
	for _, check := range append(checks, merged, extents, ruleMeanings) {
		if f := check(t); f != nil {
			return f
		}
	}
	return nil
}

// search looks for flags that cure a list.
type search struct {
	try    func(Flags) *Trial
	trials int // how many more it may make, which bounds its time
}

// Judge returns nil if a list seems to be read rightly. The function reads its sample
// with more flags, and returns nil if they cannot be given.
func Judge(try func(Flags) *Trial) *Verdict {
	t := try(nil)
	if t == nil {
		return nil
	}
	t.namesColumns = t.given("word-column") && t.given("value-column")
	t.confirmed = t.Flags["delimiter"] == "\t" || t.given("pattern") || t.namesColumns
	f := t.find()
	if f == nil {
		return nil
	}
	v := (&search{try: try, trials: 64}).cure(t, f, nil)
	v.Flags = slices.DeleteFunc(v.Flags, func(f Flag) bool { return f == Flag{"format", t.Format} || f == Flag{"keys", t.Keys} })
	return v
}

// cure returns a verdict on a finding, with the flags that leave the fewest bad rows.
func (s *search) cure(t *Trial, f *finding, flags Flags) *Verdict {
	best := &Verdict{untried: f.untried}
	for _, c := range f.cures {
		if s.trials--; s.trials < 0 || best.result != nil && best.result.Bad == 0 {
			break
		}
		v := &Verdict{Flags: flags.with(c)}
		next := s.try(v.Flags)
		if next == nil {
			continue
		}
		v.result, next.advised, next.confirmed = next, true, t.confirmed
		if left := next.find(); left != nil && left.problem == f.problem {
			continue
		} else if left != nil {
			v = s.cure(next, left, v.Flags)
		}
		switch r := v.result; {
		case r == nil && len(f.cures) == 1 && !next.given("pattern"): // what is left is worth telling, since the way to it was sure
			best = v
		case r == nil || r.Bad > 1+len(r.Rows)/20 || r.Bad >= len(r.Entries):
		case !slices.ContainsFunc(r.Entries, func(e Entry) bool { return strings.Contains(e.Text, f.keeps) }):
		case best.result == nil || r.Bad < best.result.Bad:
			best = v
		}
	}
	best.Line, best.problems = f.line, append([]string{f.problem}, best.problems...)
	return best
}

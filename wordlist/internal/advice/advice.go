// Package advice tells whether a wordlist was misread, and which flags read it rightly.
//
// It judges the outcome. A sample of the list is read as the user asked, and checks look
// at the entries and at the rows that are none. The first check that fails proposes
// flags. The sample is read again with each, and so on until it passes every check. Flags
// are offered only if that reading also loses no row and changes no rule's sense.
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

// rank orders flags by how much they presume: a known format checks each row, a delimiter
// keeps all of it, and a pattern may drop anything.
func (flags Flags) rank() int {
	switch {
	case slices.ContainsFunc(flags, func(f Flag) bool { return f.Name == "pattern" || f.Name == "extract" }):
		return 2
	case slices.ContainsFunc(flags, func(f Flag) bool { return f.Name == "format" && f.Value != "lines" }):
		return 0
	}
	return 1
}

// Finding is a check that a trial fails.
type Finding struct {
	Line int64

	problem  string
	cures    []Flags   // to try, the likeliest first
	mend     string    // what the user can do if none works, or nothing
	keeps    []string  // some word must still hold one of these once they are right
	readings []reading // that cure it and all that it hid
}

// reading is a trial that passes every check.
type reading struct {
	*Trial
	flags Flags
	also  string // the problems that were found on the way
}

// found returns a finding about a row, which the problem quotes at its %s.
func found(r Row, problem string, cures ...Flags) *Finding {
	return &Finding{Line: r.Number, problem: fmt.Sprintf(problem, cell.Quote(r.Text)), cures: cures}
}

func (f *Finding) or(mend string) *Finding {
	f.mend = mend
	return f
}

// Offer spells the flags that cure the finding, or is empty. Where several readings pass,
// it shows a word that tells each from the others.
func (f *Finding) Offer() string {
	var offers []string
	for i, r := range f.readings {
		if offers = append(offers, r.flags.String()); len(f.readings) > 1 {
			other := f.readings[(i+1)%len(f.readings)]
			own := slices.IndexFunc(r.Entries, func(e Entry) bool { return !slices.ContainsFunc(other.Entries, e.sameWord) })
			offers[i] += " (to read " + cell.Quote(r.Entries[max(0, own)].Text) + ")"
		}
	}
	return strings.Join(offers, ", or ")
}

func (f *Finding) String() string {
	switch {
	case f.readings != nil:
		return f.problem + f.readings[0].also + "; if so, give " + f.Offer()
	case f.mend != "":
		return f.problem + "; if so, " + f.mend
	}
	return f.problem
}

// find returns the first check that the trial fails. What is no row hides the shape of
// the rows, and that hides their header, so the order matters.
func (t *Trial) find() *Finding {
	checks := []func(*Trial) *Finding{otherFormat, frontMatter, remarks, noList, wordsInARow, embedded, annotated, framed, trailingRemarks, titleOrHeader, totalsRow}
	switch {
	case len(t.Rows) == 0 || !t.isGeneric() || t.given("extract"):
		return nil
	case t.Format == "json":
		checks = []func(*Trial) *Finding{jsonMembers, embedded}
	case t.Keys != "words":
		checks = []func(*Trial) *Finding{otherFormat, frontMatter, remarks, noList, embedded, titleOrHeader}
	}
	for _, check := range append(checks, merged, extents, ruleMeanings) {
		if f := check(t); f != nil {
			return f
		}
	}
	return nil
}

// These bound the time that judging takes, and the length of what it says.
const (
	maxTrials   = 64
	maxReadings = 4
)

// Judge returns nil if a list seems to be read rightly, given the trial of its own flags.
// The function reads its sample with more flags, and returns nil if they cannot be given.
func Judge(t *Trial, try func(Flags) *Trial) *Finding {
	t.namesColumns = t.given("word-column") && t.given("value-column")
	t.confirmed = t.Flags["delimiter"] == "\t" || t.given("pattern") || t.namesColumns
	f, trials := t.find(), maxTrials
	if f == nil {
		return nil
	}
	f.cure(nil, func(flags Flags) (next *Trial) {
		if trials--; trials >= 0 {
			next = try(flags)
		}
		if next != nil {
			next.advised, next.confirmed = true, t.confirmed
		}
		return next
	})
	for i, r := range f.readings {
		f.readings[i].flags = slices.DeleteFunc(r.flags, func(f Flag) bool { return f == Flag{"format", t.Format} || f == Flag{"keys", t.Keys} })
	}
	return f
}

// cure looks for more flags that pass every check, and do no harm.
func (f *Finding) cure(given Flags, try func(Flags) *Trial) {
	for _, c := range f.cures {
		flags := given.with(c)
		if c == nil || f.readings != nil && flags.rank() > f.readings[0].flags.rank() {
			continue
		}
		t := try(flags)
		if t == nil {
			continue
		}
		hidden := t.find()
		if hidden == nil && t.keepsRows() && t.keepsSense() {
			f.accept(reading{Trial: t, flags: flags})
		} else if hidden != nil && hidden.problem != f.problem {
			hidden.cure(flags, try)
			for _, r := range hidden.readings {
				r.also = ", and " + hidden.problem + r.also
				f.accept(r)
			}
			if hidden.readings == nil && len(f.cures) == 1 && flags.rank() < 2 { // what is left is worth telling
				f.problem, f.mend = f.problem+", and "+hidden.problem, hidden.mend
			}
		}
	}
}

// accept keeps the readings of the best rank that give different words.
func (f *Finding) accept(r reading) {
	kept := func(e Entry) bool {
		return f.keeps == nil || slices.ContainsFunc(f.keeps, func(key string) bool { return strings.Contains(e.Text, key) })
	}
	repeats := func(old reading) bool { return slices.EqualFunc(old.Entries, r.Entries, Entry.sameWord) }
	switch {
	case !slices.ContainsFunc(r.Entries, kept), f.keeps != nil && slices.ContainsFunc(r.Entries, Entry.missesKey):
	case f.readings == nil || r.flags.rank() < f.readings[0].flags.rank() && (f.readings[0].flags.rank() == 2 || !repeats(f.readings[0])):
		f.readings = []reading{r}
	case r.flags.rank() == f.readings[0].flags.rank() && len(f.readings) < maxReadings && !slices.ContainsFunc(f.readings, repeats):
		f.readings = append(f.readings, r)
	}
}

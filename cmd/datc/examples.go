package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
)

// examples keeps evenly spaced entries of lists whose length is not known beforehand.
// Whenever it is full, it drops every other one and doubles the spacing.
type examples struct {
	kept []string
	seen int64
	gaps int64 // the spacing less one; the spacing is a power of two
}

// maxExamples trades the cost of spelling entries for how near the last is to the end.
const maxExamples = 32

func (x *examples) offer(e *builder.Entry) {
	if x.seen&x.gaps == 0 {
		x.keep(e)
	}
	x.seen++
}

func (x *examples) keep(e *builder.Entry) {
	if len(x.kept) == maxExamples {
		for i := range maxExamples / 2 {
			x.kept[i] = x.kept[2*i]
		}
		x.kept, x.gaps = x.kept[:maxExamples/2], 2*x.gaps+1
	}
	x.kept = append(x.kept, describe(e))
}

// three returns an entry from the start, one from the middle and one from the end.
func (x *examples) three() []string {
	if n := len(x.kept); n > 3 {
		return []string{x.kept[0], x.kept[n/2], x.kept[n-1]}
	}
	return slices.Clone(x.kept)
}

// describe spells an entry so that its edges, and what cannot be seen, show on a terminal.
func describe(e *builder.Entry) string {
	const shownValues = 3
	parts := []string{quote(e.Word)}
	if e.HasWeight {
		parts = append(parts, fmt.Sprint("weight ", e.Weight))
	}
	for _, value := range e.Values[:min(len(e.Values), shownValues)] {
		parts = append(parts, "value "+quote(value))
	}
	if len(e.Values) > shownValues {
		parts = append(parts, "and "+count(int64(len(e.Values)-shownValues), "more value"))
	}
	return strings.Join(parts, ", ")
}

// quote shows the start of a user's text.
func quote(s string) string {
	const most = 60
	if utf8.RuneCountInString(s) > most {
		return fmt.Sprintf("%.*q...", most, s)
	}
	return strconv.Quote(s)
}

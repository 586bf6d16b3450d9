package hunspell

import (
	"errors"
	"fmt"
	"iter"

	"github.com/datdict/datdict/internal/textio"
)

// ErrTooManyForms is the error for a language that would give more forms than the limit.
var ErrTooManyForms = errors.New("the affixes give too many forms")

// Expander makes the forms of a dictionary's rows. Its memory holds the affixes and
// the forbidden rows, however many forms it makes. It is for one goroutine.
type Expander struct {
	walker
	// banned holds what the rows marked FORBIDDENWORD rule out, whichever stem gives it.
	banned      map[string]ban
	suggestible bool
	conversions
}

// omits reports whether a row gives no forms.
func (e *Expander) omits(flags flagSet) bool {
	return e.forbids(flags) || e.suggestible && flags.has(e.noSuggest)
}

// A ban says how far a word is ruled out. Hunspell looks a word up before it takes
// affixes off, and heeds the first row that has it.
type ban uint8

const (
	allowed   ban = iota
	asAffixed     // It is a form of a forbidden stem, but may have a row of its own.
	always        // Its first row is omitted.
)

// Expander reads the affixes, and goes through the dictionary for its forbidden rows.
// It returns [ErrTooManyForms] if there would be more than limit forms. The count is
// exact for the first million, and then taken from a sample, so that a refusal is quick.
// If only suggestible forms are wanted, it leaves out the rows marked NOSUGGEST.
func (l *Language) Expander(limit int64, suggestible bool) (*Expander, error) {
	if l.AffixFile == "" {
		return nil, fmt.Errorf("%s: its affixes are missing; put %s.aff beside it", l.dictionary, textio.Stem(l.dictionary))
	}
	prefixes, suffixes, err := l.readAffixes()
	if err != nil {
		return nil, err
	}
	e := &Expander{walker: walker{Language: l, stacked: suffixes, opposite: prefixes}, banned: map[string]ban{}, suggestible: suggestible}
	if l.complexPrefixes {
		e.stacked, e.opposite = prefixes, suffixes
	}
	if e.conversions, err = l.readConversions(); err != nil {
		return nil, err
	}
	if err := e.checkCount(limit); err != nil {
		return nil, err
	}
	return e, e.findBans()
}

// Forms yields the stem, if it is a word by itself, and every form that its affixes
// give. A form that can be made in two ways comes twice. One that texts spell unlike the
// dictionary, such as l’eau for l'eau, comes in both spellings, and counts once for the limit.
func (e *Expander) Forms(row Row) iter.Seq[string] {
	return func(yield func(string) bool) {
		stem, flags := e.dropIgnored(row.Stem), e.flagsOf(row.Flags)
		if e.omits(flags) {
			return
		}
		e.walk(stem, flags, func(form []byte, affixes int) bool {
			if b := e.banned[string(form)]; b == always || b == asAffixed && affixes > 0 {
				return true
			}
			word := string(form)
			other, has := e.otherSpelling(word)
			return yield(word) && (!has || yield(other))
		})
	}
}

// eachRow visits the dictionary's stems until visit returns false.
func (e *Expander) eachRow(visit func(stem string, flags flagSet) bool) error {
	first, stop := true, errors.New("stop")
	err := e.eachLine(e.dictionary, e.encoding, func(line string, _ int64) error {
		row, ok := ParseRow(line)
		if !ok {
			return nil
		}
		isCount := first && leadingNumber(row.Stem) >= 0 && row.Flags == ""
		if first = false; !isCount && !visit(e.dropIgnored(row.Stem), e.flagsOf(row.Flags)) {
			return stop
		}
		return nil
	})
	if errors.Is(err, stop) {
		return nil
	}
	return err
}

// exactForms is how many forms are counted before the sample of rows is halved, and
// between one halving and the next. More makes the count closer, and a refusal slower.
var exactForms int64 = 1 << 20

func (e *Expander) checkCount(limit int64) error {
	var rows, made, total int64
	err := e.eachRow(func(stem string, flags flagSet) bool {
		stride := int64(1) << min(made/exactForms, 20)
		if rows++; rows%stride == 0 && !e.omits(flags) {
			e.walk(stem, flags, func([]byte, int) bool {
				made++
				total += stride
				return total <= limit
			})
		}
		return total <= limit
	})
	if total > limit {
		return fmt.Errorf("%s: %w", e.dictionary, ErrTooManyForms)
	}
	return err
}

func (e *Expander) findBans() error {
	if e.forbidden == noFlag && !e.forbidWarned && !e.suggestible {
		return nil
	}
	unsettled := map[string]bool{} // omitted stems whose first row is still to be found
	err := e.eachRow(func(stem string, flags flagSet) bool {
		if e.omits(flags) {
			unsettled[stem] = true
		}
		if e.forbids(flags) {
			e.eachSimpleForm([]byte(stem), flags, func(form []byte) { e.banned[string(form)] = asAffixed })
		}
		return true
	})
	if err != nil {
		return err
	}
	return e.eachRow(func(stem string, flags flagSet) bool {
		if unsettled[stem] && e.omits(flags) {
			e.banned[stem] = always
		}
		delete(unsettled, stem)
		return len(unsettled) > 0
	})
}

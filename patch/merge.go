package patch

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist"
	"github.com/datdict/datdict/internal/content/entries"
	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/internal/text/symbols"
	"github.com/datdict/datdict/internal/text/wildcard"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// merger walks the old entries and the sorted changes side by side, and passes the result to a
// builder. On the way it computes the digests that the patches ask for.
type merger struct {
	*chain
	builder     *builder.Builder
	progress    func(stage string, done, total int64)
	done, total int64

	changes *extsort.Merger
	more    bool // changes stands at one
	checks  []check

	// conflict is the first change that did not fit, in the patch of that index. It waits for
	// the digests, which tell the cause better.
	conflict   error
	conflictIn int

	values []string
	folded []byte
}

// check computes the digest of the content after so many patches.
type check struct {
	after int
	*digester
}

func (m *merger) run(old *entries.Reader) (err error) {
	if err := m.planChecks(old.Matching); err != nil {
		return err
	}
	if m.changes, err = m.sorter.Sort(m.ctx); err != nil {
		return err
	}
	m.more = m.changes.Next()
	for {
		e, err := old.Next()
		if err != nil {
			return err
		}
		for m.more && (e == nil || bytes.Compare(m.changes.Key(), e.Key) < 0) {
			if err := m.pass(m.changes.Key(), nil); err != nil {
				return err
			}
		}
		if e == nil {
			return m.judge()
		}
		if err := m.pass(e.Key, e); err != nil {
			return err
		}
		if m.done++; m.done%trie.ReportEvery == 0 && m.progress != nil {
			m.progress("patching", m.done, m.total)
		}
	}
}

// planChecks chooses the digests to compute. Where one patch starts from the digest that the one
// before promises, the check of the later one's result covers both, so a long chain takes two.
func (m *merger) planChecks(matching entries.Matching) error {
	for after := range len(m.patches) + 1 {
		var promised, needed string
		if after > 0 {
			promised = m.patches[after-1].to
		}
		if after < len(m.patches) {
			needed = m.patches[after].from
		}
		switch {
		case promised != "" && needed != "" && promised != needed:
			return fmt.Errorf("%s: %w: it does not start from the result of %s; give every patch of the chain, in order", m.patches[after].name, ErrMismatch, m.patches[after-1].name)
		case promised != needed, needed != "" && m.patches[after].to == "":
			m.checks = append(m.checks, check{after, newDigester(matching)})
		}
	}
	return nil
}

// pass takes the entry with a key, which may be none, through its changes and on to the builder.
func (m *merger) pass(key []byte, e *entries.Entry) error {
	checks := m.checks
	for ; m.more && bytes.Equal(m.changes.Key(), key); m.more = m.changes.Next() {
		l := m.at(m.changes.Tag())
		for ; len(checks) > 0 && checks[0].after <= l.patch; checks = checks[1:] {
			if e != nil {
				checks[0].add(e)
			}
		}
		changed, err := m.apply(l, key, e)
		if stopped := m.ctx.Err(); stopped != nil {
			return stopped
		} else if err == nil {
			e = changed
		} else if m.conflict == nil || l.patch < m.conflictIn {
			m.conflict, m.conflictIn = fmt.Errorf("%s: line %d: %w", m.patches[l.patch].name, l.number, err), l.patch
		}
	}
	if e == nil {
		return nil
	}
	for _, c := range checks {
		c.add(e)
	}
	return m.build(e)
}

// apply returns what a change makes of an entry. Either may be none.
func (m *merger) apply(l logged, key []byte, e *entries.Entry) (*entries.Entry, error) {
	c, err := parseChange(m.ctx, l.line)
	if err != nil {
		return nil, err
	}
	if m.holdsRules() {
		c.word = blocklist.AppendRule(nil, key, m.folder.Kind)
	}
	switch {
	case c.op == opAdd && e != nil:
		return nil, fmt.Errorf("%w: %.60q is there already; change it with ~", ErrMismatch, e.Word)
	case c.op == opAdd:
		added := entries.Entry{Key: key, Word: c.word}
		if !c.new.hasCondition {
			added.Condition, err = m.patches[l.patch].defaultCondition(string(c.word), m.folder.Kind)
		}
		return c.new.put(added), err
	case e == nil:
		return nil, fmt.Errorf("%w: %.60q is not there", ErrMismatch, c.word)
	case !c.old.heldBy(e):
		return nil, fmt.Errorf("%w: %.60q does not hold what the line says that it did", ErrMismatch, c.word)
	case c.op == opChange:
		return c.new.put(*e), nil
	}
	return nil, nil
}

// defaultCondition returns what a word without stars would get in a list.
func (h *header) defaultCondition(word string, kind keys.Kind) (c format.Condition, _ error) {
	if h.wildcards {
		if word[0] == '*' || word[len(word)-1] == '*' {
			return 0, fmt.Errorf("%w: a star is no wildcard here; drop it and, after a tab, give ?start, ?end or ?anywhere, or keep it and give ?whole", ErrBadPatch)
		}
		c = format.WholeWord
	}
	if h.exactCapitals && wildcard.InCapitals(word, kind) {
		c |= format.Capitals
	}
	return c, nil
}

var errRefolded = errors.New("this release folds some word otherwise than the one that compiled the dictionary; fetch the whole file, or compile it again")

func (m *merger) build(e *entries.Entry) error {
	word := symbols.String(e.Word) // the builder keeps no reference
	// The digests are of what the builder is given. They are those of the file only if it
	// merges and reorders nothing, as it might after a change in Unicode's tables.
	if m.folder.Any() && slices.ContainsFunc(e.Word, func(c byte) bool { return c >= utf8.RuneSelf }) {
		if m.folded = m.folder.Append(m.folded[:0], word); !bytes.Equal(m.folded, e.Key) {
			return errRefolded
		}
	}
	m.values = m.values[:0]
	for _, value := range e.Values {
		m.values = append(m.values, symbols.String(value))
	}
	return m.builder.Add(builder.Entry{Word: word, Values: m.values, Weight: e.Weight, HasWeight: m.traits.weights, Condition: e.Condition, HasCondition: true})
}

// judge returns the earliest of the wrong digests and the changes that did not fit.
func (m *merger) judge() error {
	for _, c := range m.checks {
		if m.conflict != nil && m.conflictIn < c.after {
			break
		}
		sum := c.sum()
		if c.after > 0 {
			if p := m.patches[c.after-1]; p.to != "" && p.to != sum {
				return fmt.Errorf("%s: %w: the result has the digest %s, and should have %s; fetch the whole file", p.name, ErrBadPatch, sum, p.to)
			}
		}
		if c.after == len(m.patches) {
			break
		}
		switch p := m.patches[c.after]; {
		case p.from == "" || p.from == sum:
		case slices.ContainsFunc(m.patches[c.after:], func(later *header) bool { return later.to == sum }):
			return fmt.Errorf("%s: %w: it has been applied already", p.name, ErrMismatch)
		default:
			return fmt.Errorf("%s: %w: it starts from the digest %s, and the dictionary has %s; fetch the patch for that, or the whole file", p.name, ErrMismatch, p.from, sum)
		}
	}
	return m.conflict
}

package builder

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/memory/extsort"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/text/wildcard"
	"github.com/datdict/datdict/internal/trie"
	"github.com/datdict/datdict/internal/trie/keys"
)

// Add adds an entry. It keeps no reference to it. One whose word folds to nothing, or
// is only a wildcard, is skipped, with a warning.
func (b *Builder) Add(e Entry) error {
	if b.err != nil {
		return b.err
	}
	listed := e.Word
	if err := b.setCondition(&e); err != nil {
		return err
	}
	if e.Word == "" && listed != "" {
		b.stats.Rows++
		b.skip(listed, `a wildcard alone would match everything; write \* for a star`)
		return nil
	}
	if err := b.setKey(e.Word); err != nil {
		return err
	}
	if b.stats.Rows++; b.isVoid() {
		b.skip(listed, "folding and ignoring leave nothing of it")
		return nil
	}
	e.HasWeight = e.HasWeight || e.Weight != 0
	b.err = scratch.Guard(func() (err error) {
		tag := uint64(extsort.Plain)
		// Under folding even a bare word needs its place in the order: it may be
		// the first spelling. Under Only, the bare tag is taken.
		if b.folder.Any() || b.opts.Only || e.HasWeight || len(e.Values) > 0 || e.Condition != 0 {
			if b.opts.Keys != Words {
				e.Word = "" // a rule is spelled in one way
			}
			if tag, err = b.rows.add(&e, b.key); err != nil {
				return err
			}
		}
		return b.sort(tag)
	})
	return b.err
}

// Exclude leaves a word out of the dictionary, whether it is added before or
// after. It obeys folding. Under [Options.Wildcards] darn* names the word darn, however
// that was listed.
func (b *Builder) Exclude(word string) error { return b.mark(word, tagExcluded) }

// Keep lets a word stay under [Options.Only], whether it is added before or after.
// It reads the word as [Builder.Exclude] does.
func (b *Builder) Keep(word string) error {
	if !b.opts.Only {
		return errors.New("builder: Keep needs Options.Only")
	}
	return b.mark(word, tagKept)
}

func (b *Builder) mark(word string, tag uint64) error {
	if b.opts.Wildcards {
		word, _ = wildcard.Parse(word)
	}
	if err := b.setKey(word); err != nil || b.isVoid() {
		return err
	}
	b.err = scratch.Guard(func() error { return b.sort(tag) })
	return b.err
}

// setKey checks a word and folds it into b.key.
func (b *Builder) setKey(word string) error {
	if b.added%trie.ReportEvery == 0 && b.err == nil {
		b.err = b.ctx.Err()
	}
	switch {
	case b.err != nil:
		return b.err
	case word == "":
		return fmt.Errorf("%w: it is empty", ErrBadWord)
	case len(word) > format.MaxWordLen:
		return fmt.Errorf("%w: it has %d bytes, and the limit is %d", ErrBadWord, len(word), format.MaxWordLen)
	case b.opts.Keys != Words:
		return b.setRule(word)
	case b.folder.Kind == keys.Text && !utf8.ValidString(word):
		return fmt.Errorf("%w: it is not UTF-8; convert it, or compile the words as binary", ErrBadWord)
	}
	b.key = b.folder.Append(b.key[:0], word)
	if len(b.key) > format.MaxWordLen && (len(b.key) > 2*format.MaxWordLen || utf8.RuneCount(b.key) > format.MaxWordLen) {
		return fmt.Errorf("%w: folding makes it longer than the limit of %d characters", ErrBadWord, format.MaxWordLen)
	}
	b.added++
	return nil
}

func (b *Builder) setRule(rule string) error {
	if b.added++; b.opts.Keys == Addresses {
		return b.parseNetworks(rule)
	}
	name, kind, err := domainrule.Parse(rule)
	if err != nil {
		return fmt.Errorf("%w: %.60q %w", ErrBadWord, rule, err)
	}
	b.key = domain.AppendKey(b.key[:0], name, kind)
	return nil
}

// isVoid reports whether the last word folded to nothing.
func (b *Builder) isVoid() bool { return len(b.key) == 0 && b.opts.Keys == Words }

// sort passes the last word to the sort.
func (b *Builder) sort(tag uint64) error {
	if b.opts.Keys == Addresses {
		return b.sortNetworks(tag)
	}
	return b.sorter.Add(b.ctx, b.key, tag)
}

package builder

import (
	"crypto/sha256"
	"errors"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/layout/compact"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/text/symbols"
)

// compileNames returns the whole file, for names in a hash table.
func (b *Builder) compileNames(plan *format.Plan) ([]byte, error) {
	w := domain.NewWriter(b.pool)
	c, err := b.merge(w.Add)
	if err == nil {
		err = w.AddTo(plan, sha256.Sum256, b.report)
	}
	if err != nil {
		return nil, err
	}
	return b.createPacked(plan, c)
}

// compileTrie returns the whole file, for keys in a trie.
func (b *Builder) compileTrie(plan *format.Plan) ([]byte, error) {
	m, err := b.mergeIntoTrie()
	if err != nil {
		return nil, err
	}
	b.advise(m)
	a := newAlphabet(&m.chars, b.folder)
	m.list.Relabel(&a.folded)
	plan.Symbols = uint32(len(a.chars))
	if plan.FoldRules = b.folder.HasTables(); plan.FoldRules {
		if plan.Extra[symbols.FoldingSection], err = b.packFolding(a, m.list); err != nil {
			return nil, err
		}
	}
	if b.opts.Compact {
		return b.assembleCompact(plan, m, a)
	}
	return b.assembleArray(plan, m, a)
}

func (b *Builder) assembleArray(plan *format.Plan, m *merged, a *alphabet) ([]byte, error) {
	plan.Pages, plan.Scan = a.pages(), !b.opts.NoScan
	m.columns.plan(plan)
	array := darray.Writer{List: m.list, Pool: b.pool, Tuning: b.tuning.array, Report: b.report}
	if err := array.Plan(plan); err != nil {
		return nil, err
	}
	return b.create(plan, m.columns, func(f *format.File) error {
		a.writeTo(&f.Alphabet)
		if err := m.columns.moveTo(f); err != nil {
			return err
		}
		return array.Fill(f)
	})
}

func (b *Builder) assembleCompact(plan *format.Plan, m *merged, a *alphabet) (_ []byte, err error) {
	w := compact.Writer{List: m.list, Chars: a.chars, Pool: b.pool, Report: b.report, Tuning: b.tuning.compact}
	if err := w.AddTo(plan); err != nil {
		return nil, err
	}
	if plan.Extra[symbols.LettersSection], err = symbols.PackLetters(b.pool, a.chars, a.symbols); err != nil {
		return nil, err
	}
	return b.createPacked(plan, m.columns)
}

// createPacked returns a file whose layout is in the plan, with a packed payload.
func (b *Builder) createPacked(plan *format.Plan, c *columns) ([]byte, error) {
	w := c.packer()
	w.Words, w.Squeeze, w.Pool, w.Report = plan.Words, b.opts.Compact, b.pool, b.report
	if err := errors.Join(w.AddTo(plan.Extra), c.free()); err != nil {
		return nil, err
	}
	return b.create(plan, c, func(*format.File) error { return nil })
}

// create returns the planned file, once fill has written what the plan leaves empty.
func (b *Builder) create(plan *format.Plan, c *columns, fill func(*format.File) error) ([]byte, error) {
	if err := c.moveConditionsTo(plan, b.pool); err != nil {
		return nil, err
	}
	image, err := b.pool.New().Extend(plan.Size())
	if err != nil {
		return nil, err
	}
	f, err := plan.Create(image)
	if err != nil {
		return nil, err
	}
	if err := fill(f); err != nil {
		return nil, err
	}
	return image, format.Seal(image)
}

package builder

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/darray"
)

// assemble returns the whole file.
func (b *Builder) assemble(m *merged) ([]byte, error) {
	a := newAlphabet(&m.chars, b.rules)
	m.list.Relabel(&a.symbols)
	plan := &format.Plan{
		Header:        format.Header{FoldCase: b.opts.FoldCase, FoldWidth: b.opts.FoldWidth, Symbols: uint32(len(a.chars))},
		Pages:         a.pages(),
		Scan:          !b.opts.NoScan,
		Weights:       len(m.columns.weights.Bytes) > 0,
		ValueBytes:    int64(len(m.columns.values.bytes.Bytes)),
		SpellingBytes: int64(len(m.columns.spellings.bytes.Bytes)),
	}
	b.rules.Kind.Mark(&plan.Header)
	array := darray.Writer{List: m.list, Pool: b.pool, Tuning: b.tuning.array, Report: b.report}
	if err := array.Plan(plan); err != nil {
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
	a.writeTo(&f.Alphabet)
	if err := m.columns.moveTo(f); err != nil {
		return nil, err
	}
	if err := array.Fill(f); err != nil {
		return nil, err
	}
	return image, format.Seal(image)
}

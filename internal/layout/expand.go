package layout

import (
	"errors"
	"fmt"
	"math"

	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/layout/darray"
	"github.com/datdict/datdict/internal/memory/scratch"
	"github.com/datdict/datdict/internal/trie"
)

// ErrTooLarge is a dictionary beyond the memory that it may take.
var ErrTooLarge = errors.New("dictionary is too large")

// leastPerState is what a state takes in any double array that scans.
const leastPerState = 8

// Expand makes t the double array, with its fail links, of a compact trie. The array
// is in memory, and has at most limit bytes.
func (t *Trie) Expand(from *Trie, limit int64) (err error) {
	tooLarge := func(size int64) error {
		return fmt.Errorf("%w: expanded for scanning it takes at least %d bytes, and the limit is %d; raise the limit, or compile it without --compact", ErrTooLarge, size, limit)
	}
	if size := leastPerState * int64(from.File.States); size > limit {
		return tooLarge(size)
	}
	pool := scratch.NewPool("", math.MaxInt64)
	defer func() { err = errors.Join(err, pool.Close()) }()
	list, err := trie.NewList(pool)
	if err != nil {
		return err
	}
	if err := from.Compact.Unfold(list.Push); err != nil {
		return err
	}
	list.Finish()

	w := darray.Writer{List: list, Pool: pool, Tuning: darray.Tuned, Report: func(string, int64, int64) error { return nil }}
	stored := from.File
	header := format.Header{Binary: stored.Binary, FoldCase: stored.FoldCase, FoldWidth: stored.FoldWidth, FoldRules: stored.FoldRules, Symbols: stored.Symbols}
	plan := &format.Plan{Header: header, Pages: []uint16{0}, Scan: true}
	if err := w.Plan(plan); err != nil {
		return err
	}
	if plan.Size() > limit {
		return tooLarge(plan.Size())
	}
	f, err := plan.Create(make([]byte, plan.Size()))
	if err != nil {
		return err
	}
	if err := w.Fill(f); err != nil {
		return err
	}
	f.Alphabet = from.File.Alphabet
	*t = Trie{File: f, Symbols: from.Symbols}
	t.Array.Init(f, &t.Symbols)
	return nil
}

package darray

import (
	"github.com/datdict/datdict/format"
	"github.com/datdict/datdict/internal/trie"
)

// link writes the fail and output links, and then the threaded automaton if the
// file has one. Each needs only what shallower states hold.
func (w *Writer) link(f *format.File, byLayer []uint32) error {
	for i := 1; i < len(byLayer); i++ {
		if i%trie.ReportEvery == 1 {
			if err := w.Report("linking", int64(i), int64(len(byLayer))); err != nil {
				return err
			}
		}
		state := byLayer[i]
		fail, output := f.Links(state)
		f.Fail.Set(state, uint64(fail))
		f.Output.Set(state, uint64(output))
	}
	if len(f.Table.Cells) > 0 {
		for _, state := range byLayer {
			for symbol := range f.Symbols + 1 {
				f.Table.Set(state, symbol, f.Transition(state, symbol))
			}
		}
	}
	return nil
}

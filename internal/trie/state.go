// Package trie holds what all layouts share: the list of nodes that each is
// written from, and the terms in which each answers.
package trie

import (
	"fmt"

	"github.com/datdict/datdict/format"
)

// State is a prefix of some word. The zero State is none.
type State struct {
	// Node is the layout's own name for the state, and is not 0.
	Node uint64
	// Low and High bound the IDs below the state, where the layout keeps them here.
	Low, High uint32
}

// Edge is a child of a state.
type Edge struct {
	State
	Symbol uint32
}

// ErrStructure is what a query gives when it notices damage.
var ErrStructure = fmt.Errorf("%w: its structure is damaged; copy or compile it again", format.ErrCorrupt)

// Damaged describes what a verification found in a section.
func Damaged(section, what string, index uint32) error {
	return fmt.Errorf("%w: section %s: %s %d; compile it again", format.ErrCorrupt, section, what, index)
}

// Misshapen describes a section whose parts do not fit together.
func Misshapen(section string) error {
	return fmt.Errorf("%w: section %s: its parts do not fit; copy or compile it again", format.ErrCorrupt, section)
}

// Report is told how far a stage of a build has come. An error stops the build.
type Report func(stage string, done, total int64) error

// ReportEvery is how many steps of a stage pass between reports.
const ReportEvery = 1 << 14

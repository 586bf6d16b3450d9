package compact_test

import (
	"slices"
	"testing"

	"github.com/datdict/datdict/internal/check/layouts"
	"github.com/datdict/datdict/internal/layout/compact"
)

func TestEachWayOfStoringAState(t *testing.T) {
	const never = 1 << 30
	for name, tuning := range map[string]compact.Tuning{
		"tuned": compact.Tuned, "runs": {Directory: never, Table: never}, "directories": {Directory: 1, Table: never}, "tables": {Directory: never},
	} {
		t.Run(name, func(t *testing.T) {
			for _, words := range layouts.Lists() {
				layouts.Check(t, layouts.Compact(t, words, tuning), words)
			}
		})
	}
}

func TestSuffixesAreShared(t *testing.T) {
	stems := layouts.Lists()[4]
	var words []string
	for _, stem := range stems {
		words = append(words, stem+"-ed", stem+"-ing", stem+"-ization", stem+"-s")
	}
	slices.Sort(words)
	tr := layouts.Compact(t, words, compact.Tuned)
	layouts.Check(t, tr, words)
	if first, last := tr.Walk(stems[0]+"-i"), tr.Walk(stems[len(stems)-1]+"-i"); first.Node != last.Node || first.Low == last.Low {
		t.Errorf("the same endings lead to %+v and %+v", first, last)
	}
}

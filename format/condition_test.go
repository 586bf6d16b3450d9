package format

import "testing"

func TestConditionAllows(t *testing.T) {
	for _, starts := range []bool{false, true} {
		for _, ends := range []bool{false, true} {
			for c, want := range map[Condition]bool{0: true, WordStart: starts, WordEnd: ends, WordEdge: starts || ends, WholeWord: starts && ends} {
				if c.Allows(starts, ends) != want || (c|Capitals).Allows(starts, ends) != want {
					t.Errorf("%04b.Allows(%t, %t) is not %t", c, starts, ends, want)
				}
			}
		}
	}
}

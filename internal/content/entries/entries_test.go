package entries

import (
	"bytes"
	"testing"
)

func TestDistinct(t *testing.T) {
	for values, want := range map[string]string{"": "", "a": "a", "a a": "a", "b a": "b a", "b a b c a": "b a c"} {
		if got := bytes.Join(Distinct(bytes.Fields([]byte(values))), []byte(" ")); string(got) != want {
			t.Errorf("%q gives %q", values, got)
		}
	}
}

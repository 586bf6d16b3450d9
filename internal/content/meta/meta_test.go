package meta

import (
	"errors"
	"maps"
	"strings"
	"testing"

	"github.com/datdict/datdict/format"
)

func read(t *testing.T, section []byte) (map[string]string, error) {
	plan := format.Plan{Header: format.Header{Addresses: true}, Extra: map[string][]byte{Section: section}}
	f, err := plan.Create(make([]byte, plan.Size()))
	if err != nil {
		t.Fatal(err)
	}
	return Read(f)
}

func TestTheLimit(t *testing.T) {
	pairs := map[string]string{"k": strings.Repeat("v", MaxSize-2*lengthSize-1)}
	section, err := Pack(pairs)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := read(t, section); err != nil || !maps.Equal(got, pairs) {
		t.Errorf("the largest metadata did not come back: %v", err)
	}
	for _, bad := range []map[string]string{{"k": pairs["k"] + "v"}, {"k": "\xff"}, {"a\nb": "v"}, {"a=b": "v"}, {"": "v"}} {
		if _, err := Pack(bad); err == nil {
			t.Errorf("%.20q was packed", bad)
		}
	}
}

func TestAMisshapenSectionIsDamage(t *testing.T) {
	const a, b = "\x01\x00a", "\x01\x00b"
	for _, section := range []string{"\x01", a, a + "\x00\x00", a + "\x02\x00b", b + a + a + a, a + a + a + b, a + "\x01\x00\xff", "\x01\x00=" + a} {
		if got, err := read(t, []byte(section)); !errors.Is(err, format.ErrCorrupt) {
			t.Errorf("%q: got %q, %v", section, got, err)
		}
	}
}

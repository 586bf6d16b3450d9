package domainrule

import "testing"

func TestParse(t *testing.T) {
	for written, want := range map[string]string{
		"Bad.Test.":           "bad.test",
		".bad.test":           "bad.test",
		"*.bad.test":          "*.bad.test",
		"@@full:bad.test":     "@@full:bad.test",
		"bücher.test":         "xn--bcher-kva.test",
		"domain:bad.test":     "bad.test",
		"bad[.]test":          "bad.test",
		"a(.)b{.}test":        "a.b.test",
		"a[dot]b(DOT)test":    "a.b.test",
		"@@*[.]bücher[.]test": "@@*.xn--bcher-kva.test",
	} {
		name, kind, err := Parse(written)
		if got := kind.Prefix() + name; got != want || err != nil {
			t.Errorf("Parse(%q) = %q, %v; want %q", written, got, err, want)
		}
	}
	for _, written := range []string{"", "*.", "a..test", "a b.test", "a[.test", "a[.][.]test", "a[x]test", "a\xff.test", "@@@@a.test"} {
		if name, _, err := Parse(written); err == nil {
			t.Errorf("Parse(%q) = %q; want an error", written, name)
		}
	}
}

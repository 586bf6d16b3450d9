// Package domainrule reads a rule for domain names as a list writes it.
package domainrule

import (
	"errors"
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domain"
)

var errNoName = errors.New("is no domain name, which is labels of 1 to 63 letters, digits, hyphens and underscores, and at most 253 bytes")

// defanged matches the dots that threat feeds write so that a name is not made a link.
var defanged = strings.NewReplacer(
	"[.]", ".", "(.)", ".", "{.}", ".",
	"[dot]", ".", "(dot)", ".", "{dot}", ".",
	"[DOT]", ".", "(DOT)", ".", "{DOT}", ".",
)

// Refang gives a text's defanged dots their plain spelling.
func Refang(text string) string {
	if !strings.ContainsAny(text, "[({") {
		return text
	}
	return defanged.Replace(text)
}

// Parse returns a rule's name, in lower-case ASCII, and its kind. The error completes
// a sentence that starts with the rule.
func Parse(rule string) (name string, kind domain.Kind, err error) {
	name, excepts := strings.CutPrefix(Refang(rule), domain.Exception.Prefix())
	if rest, ok := strings.CutPrefix(name, domain.Below.Prefix()); ok {
		name, kind = rest, domain.Below
	} else if rest, ok := strings.CutPrefix(name, domain.Exact.Prefix()); ok {
		name, kind = rest, domain.Exact
	} else {
		name = strings.TrimPrefix(strings.TrimPrefix(name, "domain:"), ".")
	}
	if excepts {
		kind += domain.Exception
	}
	if !domain.IsASCII(name) {
		ascii, ok := domain.AppendASCII(nil, name)
		if name = string(ascii); !ok {
			return "", 0, errNoName
		}
	}
	if name = strings.TrimSuffix(name, "."); !domain.IsName(name) {
		return "", 0, errNoName
	}
	return strings.ToLower(name), kind, nil
}

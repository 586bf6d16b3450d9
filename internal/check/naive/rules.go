package naive

import (
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/net/idna"
)

var name = regexp.MustCompile(`^[a-z0-9_-]{1,63}(\.[a-z0-9_-]{1,63})*$`)

var browser = idna.New(idna.MapForLookup(), idna.StrictDomainName(false), idna.CheckHyphens(false))

// MapName returns the name that a query stands for, or "".
func MapName(query string) string {
	query = strings.TrimSpace(query)
	if utf8.RuneCountInString(query) < len(query) {
		ascii, err := browser.ToASCII(query)
		if err != nil || !utf8.ValidString(query) {
			return ""
		}
		query = ascii
	}
	if query = strings.TrimSuffix(strings.ToLower(query), "."); !name.MatchString(query) || len(query) > 253 {
		return ""
	}
	return query
}

// CoveringNames returns those of some rules, spelled as a dictionary lists them, that
// cover a query, widest first.
func CoveringNames(rules []string, query string) (covering []string) {
	if query = MapName(query); query == "" {
		return nil
	}
	for _, rule := range rules {
		plain, excepts := strings.CutPrefix(rule, "@@")
		covers := query == plain || strings.HasSuffix(query, "."+plain) || "full:"+query == plain ||
			strings.HasPrefix(plain, "*.") && strings.HasSuffix(query, plain[1:])
		if covers && excepts {
			return nil
		} else if covers {
			covering = append(covering, rule)
		}
	}
	// A wildcard counts as half a label, and so does being exact.
	width := func(rule string) int {
		return 2*strings.Count(rule, ".") - strings.Count(rule, "*") + strings.Count(rule, "full:")
	}
	slices.SortFunc(covering, func(a, b string) int { return width(a) - width(b) })
	return covering
}

// CoveringNetworks returns those of some networks that hold an address, widest first.
func CoveringNetworks(networks []netip.Prefix, addr netip.Addr) (covering []netip.Prefix) {
	for _, n := range networks {
		if n.Contains(addr.WithZone("").Unmap()) && !slices.Contains(covering, n) {
			covering = append(covering, n)
		}
	}
	slices.SortFunc(covering, func(a, b netip.Prefix) int { return a.Bits() - b.Bits() })
	return covering
}

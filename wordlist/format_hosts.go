package wordlist

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/entries"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// boilerplate are the names that a hosts file gives to the machine itself.
var boilerplate = []string{
	"localhost", "localhost.localdomain", "localhost4", "localhost4.localdomain4", "localhost6", "localhost6.localdomain6",
	"local", "broadcasthost", "ip6-localhost", "ip6-loopback", "ip6-localnet", "ip6-mcastprefix",
	"ip6-allnodes", "ip6-allrouters", "ip6-allhosts", "0.0.0.0",
}

var isHosts = mostRows(" \t\u00a0", `^\s*((0\.0\.0\.0|127\.0\.0\.1|::1?)[\s\xa0]+|(\d+(\.\d+){3}|[[:xdigit:]]*:[[:xdigit:]]*:[[:xdigit:]:]*(%\w+)?) +)[\pL\d_.-]*\pL[\pL\d_.-]*([\s#]|$)`)

// hosts reads a hosts file.
type hosts struct{ out *entries.Writer }

func readHosts(l *list) error { return l.in.Each(hosts{l.out}.row) }

// row reads an address and its names, or one name alone.
func (h hosts) row(text string) error {
	text, _, _ = strings.Cut(text, "#")
	first, names := cell.CutFirst(cell.Trim(strings.ReplaceAll(text, "\u00a0", " "))) // as copied from a web page
	switch {
	case first == "":
		return nil
	case isAddress(first) && names == "":
		h.out.Warnf(h.out.Line, "an address without a name adds no word; for a list of addresses give --format lines")
		return nil
	case names == "":
		names = first
	case !isAddress(first):
		return report.Badf("%s is not an IP address; check --format", cell.Quote(first))
	}
	if i := strings.IndexAny(names, `|^/\,;"<>=!@$[]`); i >= 0 {
		return report.Badf("%s holds %q, which no host name has; check --format", cell.Quote(names), names[i])
	}
	for names != "" {
		var name string
		name, names = cell.CutFirst(names)
		if slices.ContainsFunc(boilerplate, func(b string) bool { return len(b) == len(name) && strings.EqualFold(b, name) }) {
			continue
		}
		if err := h.out.Add(name, "", ""); err != nil {
			return err
		}
	}
	return nil
}

func isAddress(s string) bool {
	_, err := netip.ParseAddr(s)
	return err == nil || s == "0" // compact blocklists write 0.0.0.0 so
}

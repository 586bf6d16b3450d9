package wordlist

import (
	"net/netip"
	"slices"
	"strings"
)

// boilerplate are the names that a hosts file gives to the machine itself.
var boilerplate = []string{
	"localhost", "localhost.localdomain", "localhost4", "localhost4.localdomain4", "localhost6", "localhost6.localdomain6",
	"local", "broadcasthost", "ip6-localhost", "ip6-loopback", "ip6-localnet", "ip6-mcastprefix",
	"ip6-allnodes", "ip6-allrouters", "ip6-allhosts", "0.0.0.0",
}

// hostsRow reads an address and its names, or one name alone.
func (p *parser) hostsRow(text string) error {
	text, _, _ = strings.Cut(text, "#")
	first, names := cutFirst(trimBlanks(strings.ReplaceAll(text, "\u00a0", " "))) // as copied from a web page
	switch {
	case first == "":
		return nil
	case isAddress(first) && names == "":
		p.warnf(p.number, "an address without a name adds no word; for a list of addresses give --format lines")
		return nil
	case names == "":
		names = first
	case !isAddress(first):
		return badRowf("%s is not an IP address; check --format", quote(first))
	}
	if i := strings.IndexAny(names, `|^/\,;"<>=!@$[]`); i >= 0 {
		return badRowf("%s holds %q, which no host name has; check --format", quote(names), names[i])
	}
	for names != "" {
		var name string
		name, names = cutFirst(names)
		if slices.ContainsFunc(boilerplate, func(b string) bool { return len(b) == len(name) && strings.EqualFold(b, name) }) {
			continue
		}
		if err := p.emit(name, "", ""); err != nil {
			return err
		}
	}
	return nil
}

func cutFirst(text string) (first, after string) {
	if i := strings.IndexAny(text, " \t"); i >= 0 {
		return text[:i], strings.TrimLeft(text[i:], " \t")
	}
	return text, ""
}

func isAddress(s string) bool {
	_, err := netip.ParseAddr(s)
	return err == nil || s == "0" // compact blocklists write 0.0.0.0 so
}

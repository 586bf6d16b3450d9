package wordlist

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
)

// The types of local zone that answer for all their names, and those that resolve them
// as usual. The others treat only some queries.
var (
	blockingZones = strings.Fields(`deny refuse static redirect inform_deny inform_redirect
		always_deny always_refuse always_nxdomain always_nodata always_null`)
	allowingZones = strings.Fields("transparent typetransparent inform always_transparent")
)

// unbound reads the local-zone and local-data lines of Unbound's configuration.
type unbound struct {
	*policies
	inView bool   // the lines bind only some clients
	closed string // the last zone, after a dot, if it decides its names whatever their data
}

var isUnbound = mostRows(":", `^\s*(server:\s*)?local-(zone|data):`)

func readUnbound(l *list) error {
	u := &unbound{policies: newPolicies(l, narrowestWins)}
	return u.read(u.row, nil)
}

func (u *unbound) row(text string) error {
	statement, inServer := strings.CutPrefix(cell.Trim(text), "server:")
	u.inView = u.inView && !inServer
	option, rest, ok := strings.Cut(cell.Trim(statement), ":")
	switch rest = cell.Trim(rest); {
	case option == "":
		return nil
	case !ok || strings.Trim(option, "abcdefghijklmnopqrstuvwxyz0123456789-") != "":
		return report.Badf("%s is no Unbound option such as local-zone:; check --format", cell.Quote(text))
	case rest == "": // a clause starts
		u.inView = option == "view"
		return nil
	case u.inView || option != "local-zone" && option != "local-data":
		return u.out.Pass(undecidable, text)
	}
	fields := strings.FieldsFunc(strings.ToLower(rest), func(c rune) bool { return strings.ContainsRune(" \t\"'", c) })
	if len(fields) < 2 {
		return report.Badf("%s lacks a name or a type; mend it", cell.Quote(text))
	}
	name := strings.TrimSuffix(fields[0], ".")
	if name == "" || strings.Contains(name, "*") { // a star is no wildcard to Unbound
		return u.out.Pass(undecidable, text)
	}
	if option == "local-data" {
		if u.closed != "" && strings.HasSuffix("."+name, u.closed) {
			return nil
		}
		return u.holdName(domain.Exact.Prefix()+name, blocks, "")
	}
	blocking := slices.Contains(blockingZones, fields[1])
	if u.closed = ""; blocking || fields[1] == "always_transparent" {
		u.closed = "." + name
	}
	switch {
	case blocking:
		return u.holdName(name, blocks, "")
	case slices.Contains(allowingZones, fields[1]):
		return u.holdName(name, allows, "")
	}
	return u.out.Pass(undecidable, text)
}

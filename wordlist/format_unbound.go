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
	inView bool            // the lines bind only some clients
	closed string          // the last zone, after a dot, if it blocks its names whatever their data
	open   map[string]bool // the zones that allow, and whether each ignores its data
}

var isUnbound = mostRows(":", `^\s*(server:\s*)?local-(zone|data):`)

func readUnbound(l *list) error {
	u := &unbound{policies: newPolicies(l, narrowestWins), open: map[string]bool{}}
	u.void = u.isIgnoredData
	return u.read(u.row, nil)
}

// row reads each option on a line. An option's name ends in a colon.
func (u *unbound) row(text string) error {
	option, words := "", []string(nil)
	for rest := cell.Trim(text); rest != "" && rest[0] != '#'; {
		token, after, closed := cell.CutToken(rest, `"'`, "")
		name, _, named := strings.Cut(token, ":")
		named = named && name != "" && strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789-") == ""
		switch {
		case !closed:
			return report.Badf("a quote opens in %s and does not close on its line; close it", cell.Quote(text))
		case named && (option == "" || name+":" == token || strings.HasPrefix(name, "local-")):
			if err := u.statement(text, option, words); err != nil {
				return err
			}
			option, words, after = name, nil, cell.Trim(rest[len(name)+1:])
		case option == "":
			return report.Badf("%s is no Unbound option such as local-zone:; check --format", cell.Quote(text))
		default:
			words = append(words, strings.Fields(strings.ToLower(strings.Trim(token, `"'`)))...)
		}
		rest = after
	}
	return u.statement(text, option, words)
}

func (u *unbound) statement(text, option string, words []string) error {
	switch local := option == "local-zone" || option == "local-data"; {
	case option == "":
		return nil
	case words == nil && !local: // a clause starts
		u.inView = option == "view"
		return nil
	case u.inView || !local:
		return u.out.Pass(undecidable, text)
	case len(words) < 2:
		return report.Badf("%s lacks a name or a type; mend it", cell.Quote(text))
	}
	switch name, kind := strings.TrimSuffix(words[0], "."), words[1]; {
	case name == "" || strings.Contains(name, "*"): // a star is no wildcard to Unbound
	case option == "local-data" && u.closed != "" && strings.HasSuffix("."+name, u.closed):
		return nil
	case option == "local-data":
		return u.holdName(domain.Exact.Prefix()+name, blocks, "")
	case slices.Contains(blockingZones, kind):
		u.closed = "." + name
		return u.holdName(name, blocks, "")
	case slices.Contains(allowingZones, kind):
		u.closed, u.open[strings.Clone(name)] = "", kind == "always_transparent"
		return u.holdName(name, allows, "")
	}
	return u.out.Pass(undecidable, text)
}

// isIgnoredData reports whether a row is data in a zone that ignores it, wherever the zone's row stands.
func (u *unbound) isIgnoredData(r *policy) bool {
	for name, more := r.name, r.kind == domain.Exact; more; _, name, more = strings.Cut(name, ".") {
		if ignores, isZone := u.open[name]; isZone {
			return ignores
		}
	}
	return false
}

package wordlist

import (
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/blocklist/domainrule"
	"github.com/datdict/datdict/internal/blocklist/route"
)

// checkRule returns a rule as the builder should get it, or what is wrong with it.
func (p *parser) checkRule(rule string) (string, error) {
	if p.Keys == builder.Domains {
		if _, _, err := domainrule.Parse(rule); err != nil {
			return "", badRowf("%s %v; mend it, or check --format and --keys", quote(rule), err)
		}
		return rule, nil
	}
	r, cleared, err := route.ParseRule(rule)
	switch {
	case err == nil:
	case strings.HasPrefix(rule, "@@"):
		return "", badRowf("%s is an exception, which only names can have; subtract addresses with --exclude", quote(rule))
	case strings.Count(rule, ",") > 0 || isDigits(rule):
		return "", badRowf("%s %v; for a table of ranges give --format csv --end-column 2", quote(rule), err)
	default:
		return "", badRowf("%s %v; mend it, or check --delimiter and --keys", quote(rule), err)
	}
	if cleared {
		for n := range r.Networks() {
			p.warnf(p.number, "%s has host bits, so it is read as %s; any later such row is cleared too", quote(rule), n.Prefix())
			return n.Prefix().String(), nil
		}
	}
	return rule, nil
}

// commentMarks returns what starts a comment in a list of rules.
func (p *parser) commentMarks() string {
	switch {
	case p.Keys == builder.Addresses:
		return "#;"
	case p.Keys == builder.Domains && p.Format != Adblock: // there, # starts rules for pages
		return "#"
	}
	return ""
}

// cutComment drops a comment from a row of rules. A mark that touches a name or a value
// is part of it, so that "example.com##.ad" is not widened to the whole name.
func (p *parser) cutComment(text string) string {
	marks := p.commentMarks()
	if p.Format == CSV {
		if strings.Contains(text, `"`) {
			return text
		}
		marks = marks[:min(1, len(marks))] // a semicolon may be the delimiter
	}
	for i := 1; i < len(text); i++ {
		if strings.IndexByte(marks, text[i]) < 0 || p.Delimiter == text[i:i+1] {
			continue
		}
		if text[i-1] == ' ' || text[i-1] == '\t' || p.Keys == builder.Addresses && p.Format == Lines && p.Delimiter == "" && !strings.Contains(text[:i], "\t") {
			return strings.TrimRight(text[:i], " \t")
		}
	}
	return text
}

// detectRules chooses the format of a list of names by its rows, which under Lines would
// all be errors.
func (p *parser) detectRules() {
	if p.Keys != builder.Domains || p.Format != Lines || !p.formatByName && !p.Filter || p.WordColumn+p.Delimiter != "" || p.Split {
		return
	}
	rows := p.startRows()
	if format := blocklistFormat(rows); format != "" {
		p.Format = format
		p.warnf(rows[0].number, "the list is read as --format %s, which its rows look like", format)
	} else if areHosts(rows) {
		p.Format = Hosts
	}
}

// blocklistFormat returns the format that some rows plainly have, if it is one for names.
func blocklistFormat(rows []line) Format {
	isAdblock := func(l line) bool {
		return strings.HasPrefix(strings.TrimPrefix(l.text, "@@"), "||") && strings.ContainsAny(l.text, "^/") || strings.HasPrefix(l.text, "! ")
	}
	isDnsmasq := func(l line) bool { _, _, ok := dnsmasqNames(l.text); return ok || l.text[0] == '#' }
	some := func(fits func(line) bool, mark byte) bool {
		return share(rows, fits) > 0.5 && share(rows, func(l line) bool { return fits(l) && l.text[0] != mark }) > 0
	}
	switch {
	case len(rows) > 0 && strings.HasPrefix(strings.ToLower(rows[0].text), "[adblock"), some(isAdblock, '!'):
		return Adblock
	case some(isDnsmasq, '#'):
		return Dnsmasq
	}
	return ""
}

// blocklistRows finds a blocklist that was read as words.
func blocklistRows(t *trial) *finding {
	if format := blocklistFormat(t.rows); format != "" && t.Keys == builder.Words && t.Format != Hosts {
		return found(t.rows[0], "%s and the rows after it look like rules for domain names", cure{{"format", string(format)}})
	}
	return nil
}

func isRule(text string) bool { _, _, err := domainrule.Parse(text); return err == nil }

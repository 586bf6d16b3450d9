package wordlist

import (
	"slices"
	"strings"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/internal/blocklist/domain"
	"github.com/datdict/datdict/internal/blocklist/route"
	"github.com/datdict/datdict/wordlist/internal/cell"
	"github.com/datdict/datdict/wordlist/internal/report"
	"github.com/datdict/datdict/wordlist/internal/rows"
)

// clash reads the rules of Clash and of Surge: a rule set, as YAML or as text, or the
// rules of a whole configuration.
type clash struct {
	*policies
	elsewhere bool // the lines are of a section that holds no rules
	// plusDot says that the list writes +.name for a name and all below it, as Clash
	// does. Then .name is only those below, whereas to Surge it is the name too.
	plusDot bool
}

var hasClashRows = mostRows(",+", `^\s*(-\s+)?['"]?((DOMAIN|HOST)(-[A-Z]+)?,|IP6?-CIDR6?,|\+\.\w)`)

func isClash(first []rows.Row) bool {
	return cell.Trim(first[0].Text) == "payload:" || hasClashRows(first)
}

func readClash(l *list) error {
	c := &clash{policies: newPolicies(l, firstWins)}
	c.plusDot = rows.Share(l.in.First(), func(text string) bool { return strings.HasPrefix(cell.Trim(text), "+.") }) > 0
	return c.read(c.row, nil)
}

func (c *clash) row(text string) error {
	rule, _, _ := strings.Cut(cell.Trim(text), " //")
	rule, isItem := strings.CutPrefix(rule, "- ")
	key, inline, isKey := strings.Cut(rule+" ", ": ")
	switch {
	case rule == "" || rule == "---" || rule[0] == ';' || strings.HasPrefix(rule, "//"):
		return nil
	case rule[0] == '[' && strings.HasSuffix(rule, "]"):
		c.elsewhere = !strings.EqualFold(rule, "[Rule]")
		return nil
	case isKey && !isItem && !strings.ContainsAny(key, ",:"):
		if holdsRules := key == "payload" || key == "rules"; holdsRules || text[0] != ' ' {
			c.elsewhere = !holdsRules
		}
		if !c.elsewhere && cell.Trim(inline) != "" {
			return c.out.Pass(undecidable, text)
		}
		return nil
	case c.elsewhere:
		return nil
	}
	fields := strings.Split(strings.Trim(rule, " \t'\""), ",")
	for i := range fields {
		fields[i] = cell.Trim(fields[i])
	}
	if len(fields) == 1 {
		return c.bare(text, fields[0], isItem || c.plusDot)
	}
	switch subject, options := fields[1], fields[2:]; strings.ToUpper(fields[0]) {
	case "DOMAIN", "HOST":
		return c.add(text, builder.Domains, domain.Exact.Prefix()+subject, options)
	case "DOMAIN-SUFFIX", "HOST-SUFFIX":
		return c.add(text, builder.Domains, subject, options)
	case "IP-CIDR", "IP-CIDR6", "IP6-CIDR":
		return c.add(text, builder.Addresses, subject, options)
	}
	return c.out.Pass(c.undecidable(), text)
}

// bare reads a row of a set of names or of networks, which has no type.
func (c *clash) bare(text, rule string, inClash bool) error {
	if _, _, err := route.ParseRule(rule); err == nil {
		return c.add(text, builder.Addresses, rule, nil)
	}
	switch {
	case strings.Contains(rule, "*"): // it stands for exactly one label
		return c.out.Pass(c.undecidable(), text)
	case strings.HasPrefix(rule, "+."):
		rule = rule[len("+."):]
	case !strings.HasPrefix(rule, "."):
		rule = domain.Exact.Prefix() + rule
	case inClash:
		rule = "*" + rule
	}
	return c.add(text, builder.Domains, rule, nil)
}

// add holds a rule if it is of the kind that is being read. Its policy is its value.
func (c *clash) add(text string, keys builder.Keys, rule string, options []string) (err error) {
	switch {
	case keys != c.Keys && keys == builder.Domains:
		return c.out.Pass(report.Reason{Noun: "rule", Clause: "for names, which --keys domain reads"}, text)
	case keys != c.Keys:
		return c.out.Pass(report.Reason{Noun: "rule", Clause: "for networks, which --keys ip reads"}, text)
	case slices.Contains(options, "src"):
		return c.out.Pass(c.undecidable(), text)
	}
	v, policy := blocks, ""
	if len(options) > 0 && !slices.Contains([]string{"", "no-resolve", "extended-matching", "pre-matching", "force-remote-dns"}, options[0]) {
		policy = options[0]
		switch upper := strings.ToUpper(policy); {
		case upper == "DIRECT":
			v = allows
		case upper == "PASS": // it leaves the decision to later rules
			return c.out.Pass(c.undecidable(), text)
		case !strings.HasPrefix(upper, "REJECT"):
			v = forwards
		}
	}
	if keys == builder.Domains {
		return c.holdName(rule, v, policy)
	}
	if rule, err = c.out.CheckRule(rule); err != nil {
		return err
	}
	return c.hold(meaning{scope: scope{name: rule}, verdict: v}, policy)
}

func (c *clash) undecidable() report.Reason {
	if c.Keys == builder.Addresses {
		return report.Reason{Noun: "rule", Clause: "that an address alone cannot decide"}
	}
	return undecidable
}

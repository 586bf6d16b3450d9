package wordlist

import "strings"

// dnsmasqRow reads address=/name/…/target and its like. A server of # sends a name back to
// the usual ones, which is how these lists make an exception.
func (p *parser) dnsmasqRow(text string) error {
	if text = trimBlanks(text); text == "" {
		return nil
	}
	option, names, _ := strings.Cut(text, "=")
	names, ok := strings.CutPrefix(trimBlanks(names), "/")
	option = trimBlanks(option)
	ok = ok && (option == "address" || option == "server" || option == "local")
	last := strings.LastIndexByte(names, '/')
	switch {
	case !ok && strings.Trim(option, "abcdefghijklmnopqrstuvwxyz0123456789- ") == "":
		return p.pass(undecidable, text) // another option
	case !ok || last < 0:
		return badRowf("%s is no dnsmasq option such as address=/name/; check --format", quote(text))
	}
	v := forwards
	switch target := names[last+1:]; {
	case option == "address" || target == "" || target == "0.0.0.0" || target == "::": // no server answers at those
		v = blocks
	case target == "#":
		v = allows
	}
	for name := range strings.SplitSeq(names[:last], "/") {
		var err error
		if name == "" || name == "#" || strings.Contains(strings.TrimPrefix(name, "*."), "*") {
			err = p.pass(undecidable, text)
		} else {
			err = p.holdName(name, v, "")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

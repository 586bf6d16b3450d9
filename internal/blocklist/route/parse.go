package route

import (
	"errors"
	"math/big"
	"math/bits"
	"net/netip"
	"strconv"
	"strings"
)

var errNoRule = errors.New("is no IP address, network or range")

// ParseRule reads an address, a network or a range as a list writes it, and reports
// whether it cleared host bits. The error completes a sentence that starts with the rule.
func ParseRule(rule string) (r Range, cleared bool, err error) {
	if text, digits, isNetwork := strings.Cut(rule, "/"); isNetwork {
		addr, err := parseListed(text)
		if err != nil {
			return r, false, err
		}
		length, err := parseLength(digits, addr.BitLen())
		if err != nil {
			return r, false, err
		}
		masked := netip.PrefixFrom(addr, length).Masked().Addr()
		return Network{number(masked), uint8(length), addr.Is6()}.Range(), masked != addr, nil
	}
	addr, err := parseListed(rule)
	from, to, isRange := strings.Cut(rule, "-")
	if err == nil || !isRange {
		return between(addr, addr), false, err
	}
	first, last, err := parseEnds(strings.TrimSpace(from), strings.TrimSpace(to))
	switch {
	case err != nil:
		return r, false, err
	case first.Is4() != last.Is4():
		return r, false, errors.New("runs from one version of IP to the other")
	case last.Less(first):
		return r, false, errors.New("ends before it starts")
	}
	return between(first, last), false, nil
}

// parseLength reads what follows a network's slash: a prefix length or a netmask.
func parseLength(text string, width int) (int, error) {
	if length, err := strconv.ParseUint(text, 10, 8); err == nil && int(length) <= width && (text == "0" || text[0] != '0') {
		return int(length), nil
	}
	mask, err := parseListed(text)
	if err != nil || mask.BitLen() != width {
		return 0, errors.New("has no length of 0 to " + strconv.Itoa(width) + " bits after its slash")
	}
	n := number(mask)
	length := bits.OnesCount64(n.High) + bits.OnesCount64(n.Low)
	if h := hosts(length); n.High&h.High != 0 || n.Low&h.Low != 0 {
		return 0, errors.New("has a mask that is not ones and then zeros, as 255.255.255.0 is")
	}
	return length, nil
}

// number is AddrOf without its unmapping.
func number(addr netip.Addr) Addr {
	b := addr.As16()
	if addr.Is4() {
		return FromKey(append(append([]byte{0}, b[12:]...), 0)).Addr
	}
	return FromKey(append(append([]byte{1}, b[:]...), 0)).Addr
}

func between(first, last netip.Addr) Range {
	return Range{number(first), Network{Addr: number(last), Length: uint8(last.BitLen())}.last(), first.Is6()}
}

// parseEnds reads two addresses, or two whole numbers: IPv4 if both fit it.
func parseEnds(from, to string) (first, last netip.Addr, err error) {
	from, to = withoutFraction(from), withoutFraction(to)
	if strings.Contains(from+to, "E+") || strings.Contains(from+to, "e+") {
		return first, last, errors.New("has a number with an exponent, to which a spreadsheet may have rounded it")
	}
	if strings.Trim(from+to, "0123456789") != "" {
		if first, err = parseListed(from); err == nil {
			last, err = parseListed(to)
		}
		if first.Is4() != last.Is4() {
			first, last = first.Unmap(), last.Unmap()
		}
		return first, last, err
	}
	var low, high big.Int
	_, lowOK := low.SetString(from[:min(len(from), 50)], 10)
	_, highOK := high.SetString(to[:min(len(to), 50)], 10)
	width := max(low.BitLen(), high.BitLen())
	if !lowOK || !highOK || width > 128 || max(len(from), len(to)) > 50 {
		return first, last, errNoRule
	}
	size := 4 + 12*family(width > 32)
	first, _ = netip.AddrFromSlice(low.FillBytes(make([]byte, size))) // the size is right
	last, _ = netip.AddrFromSlice(high.FillBytes(make([]byte, size)))
	return first, last, nil
}

// withoutFraction drops the .0 that spreadsheets and data frames put after a whole number.
func withoutFraction(text string) string {
	if whole, fraction, _ := strings.Cut(text, "."); fraction != "" && strings.Trim(fraction, "0") == "" {
		return whole
	}
	return text
}

// parseListed reads an address. One whose four parts are all padded to three digits is decimal.
func parseListed(text string) (netip.Addr, error) {
	addr, err := netip.ParseAddr(text)
	if err == nil {
		return addr.WithZone(""), nil
	}
	parts := strings.Split(text, ".")
	padded := true
	for i, part := range parts {
		padded = padded && len(part) == 3
		if trimmed := strings.TrimLeft(part, "0"); trimmed != "" {
			parts[i] = trimmed
		} else {
			parts[i] = part[:min(1, len(part))]
		}
	}
	if addr, err = netip.ParseAddr(strings.Join(parts, ".")); err != nil || !addr.Is4() {
		return netip.Addr{}, errNoRule
	} else if !padded {
		return netip.Addr{}, errors.New("has a leading zero, which some programs read as octal")
	}
	return addr, nil
}

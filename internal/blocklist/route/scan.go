package route

// The readers here accept what netip.ParseAddr does, but for a zone. That allocates its
// error, and most of what looks like an address in a log is none.

// ScanFour reads an IPv4 address at the start of text, and returns its size, or 0.
func ScanFour(text string) (addr Addr, size int) {
	for part := range 4 {
		if part > 0 {
			if size == len(text) || text[size] != '.' {
				return Addr{}, 0
			}
			size++
		}
		start, value := size, uint64(0)
		for ; size < len(text) && text[size]-'0' < 10 && value <= 255; size++ {
			value = 10*value + uint64(text[size]-'0')
		}
		if size == start || value > 255 || text[start] == '0' && size > start+1 {
			return Addr{}, 0
		}
		addr.High = addr.High<<8 | value<<32
	}
	return addr, size
}

// hex holds one more than the value of each hexadecimal digit.
var hex = func() (table [256]uint8) {
	for i := range uint8(16) {
		table["0123456789abcdef"[i]], table["0123456789ABCDEF"[i]] = i+1, i+1
	}
	return table
}()

// ScanSix reads the longest IPv6 address at the start of text, and returns its size, or
// 0. An IPv4-mapped one is IPv4.
func ScanSix(text string) (_ Addr, six bool, size int) {
	var groups [8]uint16
	count, gap := 0, -1
	for at := 0; count < len(groups); {
		if gap < 0 && len(text) >= size+2 && text[size:size+2] == "::" {
			gap, size = count, size+2
			at = size
		} else if count > 0 {
			if at = size + 1; size == len(text) || text[size] != ':' {
				break
			}
		}
		end, value := at, uint16(0)
		for ; end < len(text) && hex[text[end]] != 0 && end-at <= 4; end++ {
			value = value<<4 | uint16(hex[text[end]]-1)
		}
		if end < len(text) && text[end] == '.' && count <= 6 {
			if four, n := ScanFour(text[at:]); n > 0 {
				groups[count], groups[count+1] = uint16(four.High>>48), uint16(four.High>>32)
				count, size = count+2, at+n
				break
			}
		}
		if end == at || end-at > 4 {
			break
		}
		groups[count], count, size = value, count+1, end
	}
	if (gap < 0) != (count == len(groups)) {
		return Addr{}, false, 0
	}
	var a Addr
	for i, group := range groups[:count] {
		if gap >= 0 && i >= gap {
			i += len(groups) - count
		}
		if i < 4 {
			a.High |= uint64(group) << (48 - 16*i)
		} else {
			a.Low |= uint64(group) << (112 - 16*i)
		}
	}
	a, six = a.unmapped()
	return a, six, size
}

// ParseQuery reads a text that is just an address, with a zone perhaps.
func ParseQuery(text string) (addr Addr, six, ok bool) {
	addr, size := ScanFour(text)
	if size > 0 {
		return addr, false, size == len(text)
	}
	addr, six, size = ScanSix(text)
	return addr, six, size > 0 && (size == len(text) || text[size] == '%' && size+1 < len(text))
}

//go:build (amd64 || arm64) && !purego

package bytefilter

// packing holds, for each set of eight bits, the lookup that packs those of eight bytes to the front.
var packing = func() (table [256]uint64) { //nolint:unused // read by the assembly
	for set := 1; set < len(table); set++ {
		// Its upper bits are an earlier set, moved on by a byte. Its lowest puts a 0 before them.
		table[set] = (table[set>>1] + ones) << (8 * (set & 1))
	}
	return table
}()

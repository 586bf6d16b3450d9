package scan

import (
	"github.com/datdict/datdict/internal/text/chars"
	"github.com/datdict/datdict/internal/text/symbols"
)

// The loops here pass on the characters that need no segment of their own.

// nextSpecialGo returns the index of the first symbol from 1 to most, or their number.
func nextSpecialGo(list []uint32, most uint32) (i int) {
	for ; i+8 <= len(list); i += 8 {
		l := (*[8]uint32)(list[i:])
		if min(l[0]-1, l[1]-1, l[2]-1, l[3]-1, l[4]-1, l[5]-1, l[6]-1, l[7]-1) < most {
			break
		}
	}
	for i < len(list) && list[i]-1 >= most {
		i++
	}
	return i
}

// copyRaw passes on the characters from i to stop, which are one symbol each.
func (s *Scanner) copyRaw(i, stop int) int {
	if f := s.folding; i < stop {
		copy(s.offsets[f.out:], f.rawOffsets[i:stop])
		copy(f.ends[f.out+1:], f.rawOffsets[i+1:stop+1])
		f.out += copy(s.symbols[f.out:], f.raw[i:stop])
		f.carry = carry{}
	}
	return stop
}

// squeeze is copyRaw for characters that may be dropped or merged. It returns early
// at the one that may make a run too long.
func (s *Scanner) squeeze(i, stop int) int {
	f, rules, squeeze := s.folding, s.symbolTable.Folding, s.kernel.squeeze
	if rules.EndsInSpace {
		squeeze = squeezeGo
	}
	for f.run > chars.MaxRun && i < stop && (f.raw[i]-1 < symbols.Reserved || f.afterSpace && f.raw[i] == rules.Space) {
		i++
	}
	for i < stop && f.run < chars.MaxRun {
		end := min(stop, i+chars.MaxRun-f.run)
		if last := squeeze(&s.work, f, i, end, rules.Space); last < 0 {
			f.run += end - i
		} else {
			f.run = bit(f.afterSpace) + end - 1 - last
		}
		i = end
	}
	return i
}

// squeezeGo takes at most 64 characters, and has no branch that depends on the text. It returns the index of the last
// character that it kept, or -1.
func squeezeGo(w *work, f *folding, i, end int, space uint32) (last int) {
	out, afterSpace, last := f.out, bit(f.afterSpace), -1
	_ = w.symbols[0] // the nil check, once
	for ; i < end; i++ {
		symbol := f.raw[i&(MaxWindow-1)]
		isSpace := bit(symbol == space)
		merged, dropped := isSpace&afterSpace, bit(symbol-1 < symbols.Reserved)
		w.symbols[wrap(out)], w.offsets[wrap(out)] = symbol, f.rawOffsets[i&(MaxWindow-1)]
		f.ends[wrap(out+1-merged)] = f.rawOffsets[i&(MaxWindow-1)+1]
		afterSpace = afterSpace&dropped | isSpace
		if out += 1 - merged - dropped; merged|dropped == 0 {
			last = i
		}
	}
	f.out, f.afterSpace = out, afterSpace != 0
	return last
}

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
func (f *finder) copyRaw(i, stop int) int {
	if memo := f.folding; i < stop {
		copy(f.offsets[memo.out:], memo.rawOffsets[i:stop])
		copy(memo.ends[memo.out+1:], memo.rawOffsets[i+1:stop+1])
		memo.out += copy(f.symbols[memo.out:], memo.raw[i:stop])
		memo.carry = carry{}
	}
	return stop
}

// squeeze is copyRaw for characters that may be dropped or merged. It returns early
// at the one that may make a run too long.
func (f *finder) squeeze(i, stop int) int {
	memo, tables, squeeze := f.folding, f.table.Folding, f.kernel.squeeze
	if tables.EndsInSpace {
		squeeze = squeezeGo
	}
	for memo.run > chars.MaxRun && i < stop && (memo.raw[i]-1 < symbols.Reserved || memo.afterSpace && memo.raw[i] == tables.Space) {
		i++
	}
	for i < stop && memo.run < chars.MaxRun {
		end := min(stop, i+chars.MaxRun-memo.run)
		if last := squeeze(&f.work, memo, i, end, tables.Space); last < 0 {
			memo.run += end - i
		} else {
			memo.run = bit(memo.afterSpace) + end - 1 - last
		}
		i = end
	}
	return i
}

// squeezeGo takes at most 64 characters, and has no branch that depends on the text. It returns the index of the last
// character that it kept, or -1.
func squeezeGo(w *work, memo *folding, i, end int, space uint32) (last int) {
	out, afterSpace, last := memo.out, bit(memo.afterSpace), -1
	_ = w.symbols[0] // the nil check, once
	for ; i < end; i++ {
		symbol := memo.raw[i&(MaxWindow-1)]
		isSpace := bit(symbol == space)
		merged, dropped := isSpace&afterSpace, bit(symbol-1 < symbols.Reserved)
		w.symbols[wrap(out)], w.offsets[wrap(out)] = symbol, memo.rawOffsets[i&(MaxWindow-1)]
		memo.ends[wrap(out+1-merged)] = memo.rawOffsets[i&(MaxWindow-1)+1]
		afterSpace = afterSpace&dropped | isSpace
		if out += 1 - merged - dropped; merged|dropped == 0 {
			last = i
		}
	}
	memo.out, memo.afterSpace = out, afterSpace != 0
	return last
}

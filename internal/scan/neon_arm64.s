//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Go's assembler lacks these. They take the numbers of registers, in Go's order, and set the
// lanes of d where n is greater than m: GT with a sign, HI without, and HS where it is no less.
#define VCMGT_B16(m, n, d) WORD $(0x4E203400 | (m)<<16 | (n)<<5 | (d))
#define VCMHI_B16(m, n, d) WORD $(0x6E203400 | (m)<<16 | (n)<<5 | (d))
#define VCMHS_B16(m, n, d) WORD $(0x6E203C00 | (m)<<16 | (n)<<5 | (d))
#define VCMHI_S4(m, n, d)  WORD $(0x6EA03400 | (m)<<16 | (n)<<5 | (d))

// VBIC_B16 sets d to the bits of n that m lacks.
#define VBIC_B16(m, n, d) WORD $(0x4E601C00 | (m)<<16 | (n)<<5 | (d))

// WEIGHTS gives the bytes of V31 a bit each. NEON cannot take a bit from each lane, so the lanes
// of a comparison are cut down to these, and added up in pairs until each sum holds eight.
#define WEIGHTS MOVD $0x8040201008040201, R8; VDUP R8, V31.D2

// ADDRESS sets out to a field that may be too far into its struct for one instruction to reach.
#define ADDRESS(field, base, out) MOVD $(field), out; ADD base, out

// NEXT_CHUNK jumps to end if a chunk at R5 would read too far, and else leaves the flags at
// "equal" if it is all ASCII. It sets R7 to the chunk, V0 to its bytes, and V6 and V7 to their offsets.
#define NEXT_CHUNK(end) \
	CMP   R4, R5                    \
	BGT   end                       \
	ADD   R5, R3, R7                \
	ADD   R5<<1, R19, R8            \
	FMOVQ (R7), F0                  \
	FLDPQ (R8), (F6, F7)            \
	LDP   (R7), (R8, R9)            \
	ORR   R8, R9                    \
	TST   $0x8080808080808080, R9

// PACK stores the characters and offsets, of eight, that the low byte of R8 keeps, and shifts that out.
#define PACK(chars, offsets) \
	AND   $0xFF, R8, R9                     \
	LSR   $8, R8                            \
	ADD   R9<<4, R20, R10                   \
	VLD1  (R10), [V3.B16]                   \
	MOVBU (R21)(R9), R9                     \
	VTBL  V3.B16, [chars.B16], V4.B16       \
	VTBL  V3.B16, [offsets.B16], V5.B16     \
	ADD   R6<<1, R15, R10                   \
	ADD   R6<<1, R14, R11                   \
	VST1  [V4.B16], (R10)                   \
	VST1  [V5.B16], (R11)                   \
	ADD   R9, R6

// SYMBOL sets out to the symbol of a character at R12.
#define SYMBOL(i, out) \
	MOVHU (2*(i))(R12), out   \
	LSR   $8, out, R10        \
	MOVBU (R1)(R10), R10      \
	BFI   $8, R10, $8, out    \
	MOVWU (R2)(out<<2), out

#define TWO_SYMBOLS(i) SYMBOL(i, R8); SYMBOL(i+1, R9); STPW (R8, R9), (4*(i))(R11)

// CONTINUES sets out to 1 if a byte of the text is a continuation byte, and else to 0.
#define CONTINUES(address, out) MOVB address, out; ADD $0x40, out; LSR $63, out

// A chunk is the characters that start in 16 bytes. Chunks follow at that distance even where a
// character runs past one, so that none waits for the one before it.
//
// func decodeChunksNEON(w *work, ascii *[128]uint8, pages *[256]uint8, cells *[4]byte, text []byte, at, n int) (atAfter, nAfter int)
TEXT ·decodeChunksNEON(SB), NOSPLIT, $0-88
	MOVD   w+0(FP), R0
	MOVD   ascii+8(FP), R7
	MOVD   pages+16(FP), R1
	MOVD   cells+24(FP), R2
	MOVD   text_base+32(FP), R3
	MOVD   text_len+40(FP), R4
	MOVD   at+56(FP), R5
	MOVD   n+64(FP), R6
	SUB    $const_chunkReach, R4
	ADDRESS(work_symbols, R0, R13)
	ADDRESS(work_offsets, R0, R14)
	ADDRESS(work_halves, R0, R15)  // the characters whose symbols are yet to be fetched
	MOVD   $·identity(SB), R19
	VLD1.P 64(R7), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1   (R7), [V20.B16, V21.B16, V22.B16, V23.B16]
	VMOVI  $0, V29.B16
	VMOVI  $0x40, V30.B16

chunk:
	NEXT_CHUNK(done)
	BNE enter

ascii:
	VEOR  V30.B16, V0.B16, V1.B16
	VTBL  V0.B16, [V16.B16, V17.B16, V18.B16, V19.B16], V0.B16
	VTBL  V1.B16, [V20.B16, V21.B16, V22.B16, V23.B16], V1.B16
	VORR  V1.B16, V0.B16, V0.B16
	VZIP2 V29.B16, V0.B16, V2.B16
	VZIP1 V29.B16, V0.B16, V0.B16
	VZIP2 V29.H8, V0.H8, V1.H8
	VZIP1 V29.H8, V0.H8, V0.H8
	VZIP2 V29.H8, V2.H8, V3.H8
	VZIP1 V29.H8, V2.H8, V2.H8
	ADD   R6<<2, R13, R8
	ADD   R6<<1, R14, R9
	FSTPQ (F0, F1), (R8)
	FSTPQ (F2, F3), 32(R8)
	FSTPQ (F6, F7), (R9)
	ADD   $16, R5
	ADD   $16, R6
	B     chunk

enter:
	// The continuation bytes must be exactly those that the lead bytes call for. A chunk checks that
	// from its third byte to the second of the next, which leaves the first two of a run.
	CONTINUES((R7), R8)
	CBNZ  R8, done
	CONTINUES(1(R7), R8)
	MOVBU (R7), R9
	CMP   R9>>7, R8
	BNE   done
	MOVD  $·leastSecond(SB), R8
	VLD1  (R8), [V24.B16, V25.B16, V26.B16, V27.B16]
	MOVD  $·packing(SB), R20
	MOVD  $·packed(SB), R21
	VMOVI $0x80, V13.B16
	VMOVI $0xC0, V14.B16
	VMOVI $0xE0, V15.B16
	WEIGHTS

multibyte:
	FMOVQ 1(R7), F1
	FMOVQ 2(R7), F2
	VCMHS_B16(15, 0, 8)            // leads of three bytes
	VCMHS_B16(14, 1, 9)
	VORR  V8.B16, V9.B16, V9.B16
	VCMGT_B16(2, 14, 10)
	VEOR  V10.B16, V9.B16, V9.B16
	VSUB  V14.B16, V0.B16, V10.B16
	VTBL  V10.B16, [V24.B16, V25.B16, V26.B16, V27.B16], V10.B16
	VCMHI_B16(1, 10, 10)
	VORR  V10.B16, V9.B16, V9.B16  // faults
	VCMGT_B16(0, 14, 10)
	VBIC_B16(10, 31, 10)           // starts
	VADDP V9.B16, V10.B16, V10.B16
	VADDP V10.B16, V10.B16, V10.B16
	VADDP V10.B16, V10.B16, V10.B16
	VMOV  V10.S[0], R8
	TST   $0xFFFF0000, R8
	BNE   leave

	// With its last two bytes in V1 and V2, a character's low byte goes to V2 and its high one to V1.
	VBIF   V8.B16, V1.B16, V2.B16
	VBIF   V8.B16, V0.B16, V1.B16
	VSLI   $6, V1.B16, V2.B16
	VUSHR  $2, V1.B16, V1.B16
	VAND   V0.B16, V8.B16, V8.B16
	VSLI   $4, V8.B16, V1.B16
	VCMTST V13.B16, V0.B16, V8.B16
	VBIF   V8.B16, V0.B16, V2.B16
	VAND   V8.B16, V1.B16, V1.B16
	VZIP1  V1.B16, V2.B16, V0.B16
	VZIP2  V1.B16, V2.B16, V1.B16
	MOVD   R6, R7
	PACK(V0, V6)
	PACK(V1, V7)

fetch:
	// Six are all that a chunk of Chinese has. Any 16 bits have a cell, so it is safe to take too many.
	ADD R7<<1, R15, R12
	ADD R7<<2, R13, R11
	TWO_SYMBOLS(0)
	TWO_SYMBOLS(2)
	TWO_SYMBOLS(4)
	ADD $6, R7
	CMP R6, R7
	BLT fetch

	ADD $16, R5
	NEXT_CHUNK(leave)
	BNE multibyte
	B   ascii

leave:
	// Pass the rest of the last character, which is at most two bytes.
	CONTINUES((R3)(R5), R8)
	ADD R8, R5
	CONTINUES((R3)(R5), R8)
	ADD R8, R5

done:
	MOVD R5, atAfter+72(FP)
	MOVD R6, nAfter+80(FP)
	RET

// func narrowNEON(w *work, n int)
TEXT ·narrowNEON(SB), NOSPLIT, $0-16
	MOVD w+0(FP), R0
	MOVD n+8(FP), R1
	ADDRESS(work_symbols, R0, R2)
	ADDRESS(work_bytes, R0, R3)

next:
	VLD1.P 64(R2), [V0.S4, V1.S4, V2.S4, V3.S4]
	VUZP1  V1.H8, V0.H8, V0.H8
	VUZP1  V3.H8, V2.H8, V2.H8
	VUZP1  V2.B16, V0.B16, V0.B16
	VST1.P [V0.B16], 16(R3)
	SUBS   $16, R1
	BGT    next
	RET

// SPECIAL sets the lanes of register number n, which is v, that hold a symbol from 1 to V29. Taking
// the 1 of V30 away makes symbol 0 the greatest.
#define SPECIAL(n, v) VSUB V30.S4, v.S4, v.S4; VCMHI_S4(n, 29, n)

#define SPECIAL_UP_TO(most) VDUP most, V29.S4; MOVD $1, R7; VDUP R7, V30.S4

// func nextSpecialNEON(list []uint32, most uint32) (i int)
TEXT ·nextSpecialNEON(SB), NOSPLIT, $0-40
	MOVD  list_base+0(FP), R0
	MOVD  list_len+8(FP), R1
	MOVWU most+24(FP), R2
	SPECIAL_UP_TO(R2)
	WEIGHTS
	MOVD  ZR, R3

next:
	VLD1.P 64(R0), [V0.S4, V1.S4, V2.S4, V3.S4]
	SPECIAL(0, V0)
	SPECIAL(1, V1)
	SPECIAL(2, V2)
	SPECIAL(3, V3)
	VUZP1  V1.H8, V0.H8, V0.H8
	VUZP1  V3.H8, V2.H8, V2.H8
	VUZP1  V2.B16, V0.B16, V0.B16
	VADDP  V0.B16, V0.B16, V1.B16
	FMOVD  F1, R4
	CBNZ   R4, found
	ADD    $16, R3
	CMP    R1, R3
	BLT    next
	MOVD   R1, i+32(FP)
	RET

found:
	VAND  V31.B16, V0.B16, V0.B16
	VADDP V0.B16, V0.B16, V0.B16
	VADDP V0.B16, V0.B16, V0.B16
	VADDP V0.B16, V0.B16, V0.B16
	FMOVD F0, R4
	RBIT  R4, R4
	CLZ   R4, R4
	ADD   R4, R3
	CMP   R1, R3
	CSEL  LT, R3, R1, R3
	MOVD  R3, i+32(FP)
	RET

// func squeezeNEON(w *work, f *folding, i, end int, space uint32) (last int)
TEXT ·squeezeNEON(SB), NOSPLIT, $0-48
	MOVD  w+0(FP), R0
	MOVD  f+8(FP), R1
	MOVD  i+16(FP), R2
	MOVD  end+24(FP), R3
	MOVWU space+32(FP), R4
	VDUP  R4, V28.S4
	MOVD  $const_reserved, R4
	SPECIAL_UP_TO(R4)
	WEIGHTS
	ADDRESS(work_symbols, R0, R12)
	ADDRESS(work_offsets, R0, R13)
	ADDRESS(folding_ends+2, R1, R14)
	ADDRESS(folding_raw, R1, R15)
	ADDRESS(folding_rawOffsets, R1, R19)
	ADDRESS(folding_carry+carry_afterSpace, R1, R22)
	ADD   R2<<2, R15
	ADD   R2<<1, R19
	MOVD  $·packing(SB), R20
	MOVD  $·packed(SB), R21
	MOVD  folding_out(R1), R4
	MOVBU (R22), R5
	MOVD  $-1, R6                  // the last that is kept
	MOVD  $8, R23
	MOVD  $-1, R24
	SUB   R2, R3

eight:
	FLDPQ.P 32(R15), (F0, F1)
	VUZP1   V1.H8, V0.H8, V4.H8    // the symbols' low halves
	VUZP2   V1.H8, V0.H8, V5.H8    // and their high ones
	FMOVQ   2(R19), F7
	FMOVQ.P 16(R19), F6
	VCMEQ   V28.S4, V0.S4, V2.S4
	VCMEQ   V28.S4, V1.S4, V3.S4
	SPECIAL(0, V0)
	SPECIAL(1, V1)
	VUZP1   V1.H8, V0.H8, V0.H8
	VUZP1   V3.H8, V2.H8, V2.H8
	VUZP1   V2.B16, V0.B16, V0.B16
	VAND    V31.B16, V0.B16, V0.B16
	VADDP   V0.B16, V0.B16, V0.B16
	VADDP   V0.B16, V0.B16, V0.B16
	VADDP   V0.B16, V0.B16, V0.B16
	VMOV    V0.H[0], R7

	// What lies past the end counts as dropped.
	CMP  $8, R3
	CSEL LT, R3, R23, R8
	LSL  R8, R24, R8
	LSR  $8, R7, R9
	BIC  R8, R9                    // spaces
	ORR  R8, R7
	AND  $0xFF, R7                 // dropped

	// Adding carries each space past the dropped characters after it, and out into the ninth bit.
	ADD R9<<1, R5
	AND R7, R5, R8
	ADD R7, R8
	ORR R8, R5
	AND R5, R9                     // merged
	LSR $8, R5
	ORR R9, R7
	EOR $0xFF, R7                  // kept

	CLZ  R7, R8
	SUB  R8, R2, R8
	ADD  $63, R8
	CMP  $0, R7
	CSEL NE, R8, R6, R6

	ADD   R7<<4, R20, R8
	VLD1  (R8), [V3.B16]
	MOVBU (R21)(R7), R7
	VTBL  V3.B16, [V4.B16], V4.B16
	VTBL  V3.B16, [V5.B16], V5.B16
	VTBL  V3.B16, [V6.B16], V6.B16
	VTBL  V3.B16, [V7.B16], V7.B16
	VZIP1 V5.H8, V4.H8, V0.H8
	VZIP2 V5.H8, V4.H8, V1.H8
	ADD   R4<<2, R12, R8
	ADD   R4<<1, R13, R9
	ADD   R4<<1, R14, R10
	FSTPQ (F0, F1), (R8)
	VST1  [V6.B16], (R9)
	VST1  [V7.B16], (R10)
	ADD   R7, R4
	ADD   $8, R2
	SUBS  $8, R3
	BGT   eight

	MOVD R4, folding_out(R1)
	MOVB R5, (R22)
	MOVD R6, last+40(FP)
	RET

// CLASSES turns 16 bytes into their classes.
#define CLASSES(v) \
	VEOR  V23.B16, v.B16, v.B16     \
	VUSHR $4, v.B16, V4.B16         \
	VAND  V30.B16, v.B16, v.B16     \
	VTBL  V4.B16, [V29.B16], V4.B16 \
	VTBL  v.B16, [V28.B16], v.B16   \
	VAND  V4.B16, v.B16, v.B16

#define IN(set, classes, out) VCMTST set.B16, classes.B16, out.B16; VAND V31.B16, out.B16, out.B16

// PLANE sets out to the bits of 64 bytes that are in a set, four to a lane.
#define PLANE(set, out) \
	IN(set, V0, V4)               \
	IN(set, V1, V5)               \
	IN(set, V2, V6)               \
	IN(set, V3, V7)               \
	VADDP V5.B16, V4.B16, V4.B16  \
	VADDP V7.B16, V6.B16, V6.B16  \
	VADDP V6.B16, V4.B16, out.B16

// func classifyBlocksNEON(out []block, text []byte, c *classifier)
TEXT ·classifyBlocksNEON(SB), NOSPLIT, $0-56
	MOVD  out_base+0(FP), R0
	MOVD  out_len+8(FP), R1
	CBZ   R1, done
	MOVD  text_base+24(FP), R2
	MOVD  c+48(FP), R3
	VLD1  (R3), [V28.B16, V29.B16]
	ADD   $classifier_sets, R3
	VLD4R (R3), [V24.B16, V25.B16, V26.B16, V27.B16]
	ADD   $(classifier_flip-classifier_sets), R3
	VLD1R (R3), [V23.B16]
	VMOVI $15, V30.B16
	WEIGHTS

next:
	VLD1.P  64(R2), [V0.B16, V1.B16, V2.B16, V3.B16]
	CLASSES(V0)
	CLASSES(V1)
	CLASSES(V2)
	CLASSES(V3)
	PLANE(V24, V8)
	PLANE(V25, V9)
	PLANE(V26, V10)
	PLANE(V27, V11)
	VADDP   V9.B16, V8.B16, V8.B16
	VADDP   V11.B16, V10.B16, V9.B16
	FSTPQ.P (F8, F9), 32(R0)
	SUBS    $1, R1
	BNE     next

done:
	RET

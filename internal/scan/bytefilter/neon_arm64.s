//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Go's assembler lacks these. They take the numbers of registers, in Go's order.
#define VMUL_S4(m, n, d)   WORD $(0x4EA09C00 | (m)<<16 | (n)<<5 | (d))
#define VUSHL_B16(m, n, d) WORD $(0x6E204400 | (m)<<16 | (n)<<5 | (d))
#define VUSHL_H8(m, n, d)  WORD $(0x6E604400 | (m)<<16 | (n)<<5 | (d))

// The routines that mark take their tables in R0, the marks in R1, how many in R2, and the text in R3.
// R4 is the bit of the block in hand, and R5 gathers the bits of those that are used.
#define ARGUMENTS(tables) \
	MOVD tables, R0           \
	MOVD marks_base+8(FP), R1 \
	MOVD marks_len+16(FP), R2 \
	MOVD text_base+32(FP), R3 \
	MOVD $1, R4               \
	MOVD ZR, R5

// NOTE counts a block with these marks. It leaves the flags at "equal" after the last block.
#define NOTE(set) \
	CMP  $0, set         \
	CSEL NE, R4, ZR, R6  \
	ORR  R6, R5          \
	LSL  $1, R4          \
	SUBS $1, R2

// WEIGHTS gives the bytes of V31 a bit each, for BITS.
#define WEIGHTS MOVD $0x8040201008040201, R6; VDUP R6, V31.D2

// BITS sets R7 to a bit for each byte of V24 to V27, which is 0 or 0xFF. NEON cannot take a bit
// from each lane, so each is cut down to its weight, and they are added up in pairs.
#define BITS \
	VAND  V31.B16, V24.B16, V24.B16 \
	VAND  V31.B16, V25.B16, V25.B16 \
	VAND  V31.B16, V26.B16, V26.B16 \
	VAND  V31.B16, V27.B16, V27.B16 \
	VADDP V25.B16, V24.B16, V24.B16 \
	VADDP V27.B16, V26.B16, V26.B16 \
	VADDP V26.B16, V24.B16, V24.B16 \
	VADDP V24.B16, V24.B16, V24.B16 \
	FMOVD F24, R7

// INDEXES loads the low five bits of 64 bytes of the text, and moves on.
#define INDEXES(from, a, b, c, d) \
	VLD1.P 64(from), [a.B16, b.B16, c.B16, d.B16] \
	VAND   V30.B16, a.B16, a.B16                  \
	VAND   V30.B16, b.B16, b.B16                  \
	VAND   V30.B16, c.B16, c.B16                  \
	VAND   V30.B16, d.B16, d.B16

// GROUP loads the tables of the group at R7, and moves on.
#define GROUP \
	VLD1.P 64(R7), [V16.B16, V17.B16, V18.B16, V19.B16] \
	VLD1.P 64(R7), [V20.B16, V21.B16, V22.B16, V23.B16]

// ALLOWED sets out to the buckets that allow 16 starts, given the bytes at their four places.
#define ALLOWED(a, b, c, d, out) \
	VTBL a.B16, [V16.B16, V17.B16], V28.B16 \
	VTBL b.B16, [V18.B16, V19.B16], V29.B16 \
	VAND V29.B16, V28.B16, V28.B16          \
	VTBL c.B16, [V20.B16, V21.B16], V29.B16 \
	VAND V29.B16, V28.B16, V28.B16          \
	VTBL d.B16, [V22.B16, V23.B16], V29.B16 \
	VAND V29.B16, V28.B16, out.B16

#define ALSO_ALLOWED(a, b, c, d, out) ALLOWED(a, b, c, d, V28); VORR V28.B16, out.B16, out.B16

// A lookup in 32 bytes costs what one in 16 does, so this kernel tells bytes apart by their low
// five bits, with one lookup where nibbles need two. Those bits differ for all of a to z.
//
// func shuffleNEON(s *shuffle, marks []uint64, text []byte) (used uint64)
TEXT ·shuffleNEON(SB), 0, $1024-64
	ARGUMENTS(s+0(FP))
	MOVD  (shuffle_offsets+8)(R0), R8
	MOVD  (shuffle_offsets+16)(R0), R9
	MOVD  (shuffle_offsets+24)(R0), R10
	ADD   R3, R8
	ADD   R3, R9
	ADD   R3, R10
	VMOVI $31, V30.B16
	WEIGHTS

	// The frame, from R11 to R12, gets 32 bytes for each place of each of up to eight groups.
	MOVD shuffle_groups(R0), R6
	ADD  $shuffle_lowSix, R0
	MOVD $lowFive-1024(SP), R11
	MOVD R11, R7
	ADD  R6<<7, R11, R12

halve:
	VLD1.P 64(R0), [V0.B16, V1.B16, V2.B16, V3.B16]
	VLD1.P 64(R0), [V4.B16, V5.B16, V6.B16, V7.B16]
	VORR   V2.B16, V0.B16, V0.B16
	VORR   V3.B16, V1.B16, V1.B16
	VORR   V6.B16, V4.B16, V2.B16
	VORR   V7.B16, V5.B16, V3.B16
	VST1.P [V0.B16, V1.B16, V2.B16, V3.B16], 64(R7)
	CMP    R12, R7
	BLO    halve

block:
	INDEXES(R3, V0, V1, V2, V3)
	INDEXES(R8, V4, V5, V6, V7)
	INDEXES(R9, V8, V9, V10, V11)
	INDEXES(R10, V12, V13, V14, V15)
	MOVD R11, R7
	GROUP
	ALLOWED(V0, V4, V8, V12, V24)
	ALLOWED(V1, V5, V9, V13, V25)
	ALLOWED(V2, V6, V10, V14, V26)
	ALLOWED(V3, V7, V11, V15, V27)
	CMP  R12, R7
	BHS  store

group:
	GROUP
	ALSO_ALLOWED(V0, V4, V8, V12, V24)
	ALSO_ALLOWED(V1, V5, V9, V13, V25)
	ALSO_ALLOWED(V2, V6, V10, V14, V26)
	ALSO_ALLOWED(V3, V7, V11, V15, V27)
	CMP R12, R7
	BLO group

store:
	VCMTST V24.B16, V24.B16, V24.B16
	VCMTST V25.B16, V25.B16, V25.B16
	VCMTST V26.B16, V26.B16, V26.B16
	VCMTST V27.B16, V27.B16, V27.B16
	BITS
	MOVD.P R7, 8(R1)
	NOTE(R7)
	BNE    block
	MOVD   R5, used+56(FP)
	RET

// HASH sets register number n, which is v, to the products of four probes, and moves on in the text.
#define HASH(n, v) \
	VLD1.P (R3)(R9), [v.B16]        \
	VTBL   V24.B16, [v.B16], v.B16  \
	VORR   V25.B16, v.B16, v.B16    \
	VMUL_S4(26, n, n)

// INDEX sets V0 to the indexes of eight cells, from the products in two registers.
#define INDEX(a, b) VUZP2 b.H8, a.H8, V0.H8; VUSHL_H8(27, 0, 0)

// CELLS fetches the four cells whose indexes are in a half of V0, one by one, since NEON has no
// gather. It sets out to their first bytes, then their second ones, and so on.
#define CELLS(half, out) \
	VMOV  V0.D[half], R13         \
	AND   $0xFFFF, R13, R10       \
	UBFX  $16, R13, $16, R11      \
	UBFX  $32, R13, $16, R12      \
	LSR   $48, R13                \
	FMOVS (R7)(R10<<2), F4        \
	FMOVS (R7)(R11<<2), F5        \
	FMOVS (R7)(R12<<2), F6        \
	FMOVS (R7)(R13<<2), F7        \
	VZIP1 V5.B16, V4.B16, V4.B16  \
	VZIP1 V7.B16, V6.B16, V6.B16  \
	VZIP1 V6.H8, V4.H8, out.H8

// BYTE takes one byte of the cells of 16 probes, from two halves. The probes are four ahead of
// the starts in hand, so it sets out to those that are skip-12 ahead, with the help of the last.
#define BYTE(zip, a, b, skip, last, out) \
	zip  b.D2, a.D2, V4.D2                 \
	VEXT $skip, V4.B16, last.B16, out.B16  \
	VMOV V4.B16, last.B16

// func gramsNEON(t *grams, marks []uint64, text []byte) (used uint64)
TEXT ·gramsNEON(SB), NOSPLIT, $0-64
	ARGUMENTS(t+0(FP))
	MOVD  grams_cells(R0), R7
	MOVD  grams_stride(R0), R8
	LSL   $2, R8, R9
	ADD   R8, R3
	SUB   $1, R3
	ADD   $grams_pick, R0, R6
	VLD1  (R6), [V24.B16]
	VLD4  (R6), [V0.B16, V1.B16, V2.B16, V3.B16]
	VMOVI $7, V28.B16
	VAND  V0.B16, V28.B16, V28.B16    // where in a byte of the marks each probe's starts go
	MOVWU grams_blind(R0), R6
	VDUP  R6, V25.S4
	MOVD  $const_gramMultiplier, R6
	VDUP  R6, V26.S4
	MOVWU grams_shift(R0), R6
	NEG   R6, R6
	ADD   $16, R6
	VDUP  R6, V27.H8                  // an index has at most 16 bits
	FMOVQ grams_starts(R0), F29
	VMOVI $15, V30.B16
	VMOVI $0, V31.B16

	HASH(0, V0)
	INDEX(V0, V0)
	CELLS(0, V8)
	VDUP V8.S[0], V20.S4
	VDUP V8.S[1], V21.S4
	VDUP V8.S[2], V22.S4
	VDUP V8.S[3], V23.S4

block:
	MOVD ZR, R14 // the marks
	MOVD ZR, R15 // how many starts they cover so far

sixteen:
	HASH(0, V0)
	HASH(1, V1)
	HASH(2, V2)
	HASH(3, V3)
	INDEX(V0, V1)
	CELLS(0, V8)
	CELLS(1, V9)
	INDEX(V2, V3)
	CELLS(0, V10)
	CELLS(1, V11)

	// Each probe's first byte, with the second of the next, and so on.
	VZIP1 V9.S4, V8.S4, V12.S4
	VZIP1 V11.S4, V10.S4, V13.S4
	VZIP2 V9.S4, V8.S4, V14.S4
	VZIP2 V11.S4, V10.S4, V15.S4
	BYTE(VZIP1, V12, V13, 12, V20, V16)
	BYTE(VZIP2, V12, V13, 13, V21, V17)
	BYTE(VZIP1, V14, V15, 14, V22, V18)
	BYTE(VZIP2, V14, V15, 15, V23, V19)
	VAND  V17.B16, V16.B16, V16.B16
	VAND  V19.B16, V18.B16, V18.B16
	VAND  V18.B16, V16.B16, V16.B16

	// A stride is 1, 2 or 4, so buckets that are four apart have the same start.
	VUSHR $4, V16.B16, V17.B16
	VORR  V17.B16, V16.B16, V16.B16
	VAND  V30.B16, V16.B16, V16.B16
	VTBL  V16.B16, [V29.B16], V16.B16
	VUSHL_B16(28, 16, 16)
	VADDP V31.B16, V16.B16, V16.B16
	TBNZ  $2, R8, packed
	VADDP V31.B16, V16.B16, V16.B16
	TBNZ  $1, R8, packed
	VADDP V31.B16, V16.B16, V16.B16

packed:
	FMOVD F16, R6
	LSL   R15, R6
	ORR   R6, R14
	ADD   R8<<4, R15
	TBZ   $6, R15, sixteen

	MOVD   (R1), R6
	ORR    R14, R6
	MOVD.P R6, 8(R1)
	NOTE(R14)
	BNE    block
	MOVD   R5, used+56(FP)
	RET

// LEADS looks up 16 bytes in the table of those from 0xC0 on. Any other gives 0.
#define LEADS(v) VSUB V30.B16, v.B16, v.B16; VTBL v.B16, [V16.B16, V17.B16, V18.B16, V19.B16], v.B16

// func leadsBlocksNEON(s *sketcher, marks []uint64, text []byte) (used uint64)
TEXT ·leadsBlocksNEON(SB), NOSPLIT, $0-64
	ARGUMENTS(s+0(FP))
	ADD   $(sketcher_leads+0xC0), R0
	VLD1  (R0), [V16.B16, V17.B16, V18.B16, V19.B16]
	VMOVI $0x80, V29.B16
	VMOVI $0xC0, V30.B16
	WEIGHTS

block:
	VLD1.P 64(R3), [V24.B16, V25.B16, V26.B16, V27.B16]
	VORR   V25.B16, V24.B16, V0.B16
	VORR   V27.B16, V26.B16, V1.B16
	VORR   V1.B16, V0.B16, V0.B16
	VCMTST V29.B16, V0.B16, V0.B16
	VADDP  V0.B16, V0.B16, V0.B16
	FMOVD  F0, R7
	CBZ    R7, store // the block is ASCII
	LEADS(V24)
	LEADS(V25)
	LEADS(V26)
	LEADS(V27)
	BITS

store:
	MOVD.P R7, 8(R1)
	NOTE(R7)
	BNE    block
	MOVD   R5, used+56(FP)
	RET

// BECOME turns 16 bytes into what they are in the sketch, and sets skipped to those that it leaves out.
#define BECOME(v, skipped) \
	VEOR   V28.B16, v.B16, V5.B16                               \
	VTBL   v.B16, [V16.B16, V17.B16, V18.B16, V19.B16], V4.B16  \
	VTBL   V5.B16, [V20.B16, V21.B16, V22.B16, V23.B16], V5.B16 \
	VORR   V5.B16, V4.B16, V4.B16                               \
	VCMTST V29.B16, v.B16, V5.B16                               \
	VBIF   V5.B16, V4.B16, v.B16                                \
	VCMEQ  V30.B16, v.B16, skipped.B16

// PACK writes the kept among the low eight bytes of v, which are the block's eighth number i. The
// bytes of R7 tell which are kept in each eighth, and those of R8 how many are kept before it.
#define PACK(i, v) \
	UBFX  $(8*(i)), R7, $8, R10 \
	UBFX  $(8*(i)), R8, $8, R11 \
	FMOVD (R5)(R10<<3), F4      \
	VTBL  V4.B8, [v.B16], V4.B8 \
	FMOVD F4, (R0)(R11)

#define PACK_BOTH(i, v) PACK(i, v); VEXT $8, v.B16, v.B16, v.B16; PACK(i+1, v)

// func squeezeBlocksNEON(s *sketcher, out []byte, kept []uint64, text []byte) (n int)
TEXT ·squeezeBlocksNEON(SB), NOSPLIT, $0-88
	MOVD   s+0(FP), R4
	MOVD   out_base+8(FP), R0
	MOVD   kept_base+32(FP), R1
	MOVD   kept_len+40(FP), R2
	MOVD   text_base+56(FP), R3
	ADD    $sketcher_becomes, R4
	VLD1.P 64(R4), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1   (R4), [V20.B16, V21.B16, V22.B16, V23.B16]
	MOVD   $·packing(SB), R5
	MOVD   $const_ones, R4
	VMOVI  $0x40, V28.B16
	VMOVI  $0x80, V29.B16
	VMOVI  $const_skip, V30.B16
	WEIGHTS

block:
	VLD1.P 64(R3), [V0.B16, V1.B16, V2.B16, V3.B16]
	BECOME(V0, V24)
	BECOME(V1, V25)
	BECOME(V2, V26)
	BECOME(V3, V27)
	BITS
	MVN    R7, R7
	MOVD.P R7, 8(R1)
	VEOR   V30.B8, V24.B8, V24.B8
	VCNT   V24.B8, V24.B8
	FMOVD  F24, R9
	MUL    R4, R9                 // the running sums of the counts
	LSL    $8, R9, R8
	PACK_BOTH(0, V0)
	PACK_BOTH(2, V1)
	PACK_BOTH(4, V2)
	PACK_BOTH(6, V3)
	ADD    R9>>56, R0
	SUBS   $1, R2
	BNE    block
	MOVD   out_base+8(FP), R1
	SUB    R1, R0
	MOVD   R0, n+80(FP)
	RET

//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "marks_amd64.h"

// PART loads the bytes of the text from an offset on, with zeros past its end, which is
// near. It needs 0 in CX and all ones in R15, and overwrites AX.
#define PART(offset, z) \
	MOVQ       DX, AX            \
	SUBQ       offset, AX        \
	CMOVQLT    CX, AX            \
	BZHIQ      AX, R15, AX       \
	KMOVQ      AX, K1            \
	VMOVDQU8.Z (SI)(offset*1), K1, z

// func shuffleAVX512(s *shuffle, marks []uint64, text []byte) (used uint64)
TEXT ·shuffleAVX512(SB), NOSPLIT, $0-64
	ARGUMENTS(s+0(FP))
	MOVQ      shuffle_offsets+8(DI), BX
	MOVQ      shuffle_offsets+16(DI), R12
	MOVQ      shuffle_offsets+24(DI), R13
	MOVQ      shuffle_groups(DI), R14
	SHLQ      $8, R14
	VMOVDQU64 shuffle_lowSix(DI), Z16
	VMOVDQU64 shuffle_lowSix+64(DI), Z17
	VMOVDQU64 shuffle_lowSix+128(DI), Z18
	VMOVDQU64 shuffle_lowSix+192(DI), Z19
	CMPQ      DX, $72
	JL        last
	PCALIGN   $32

block:
	PREFETCHT0 4096(SI)               // the processor's own stops at each page
	VMOVDQU64  (SI), Z0
	VMOVDQU64  (SI)(BX*1), Z1
	VMOVDQU64  (SI)(R12*1), Z2
	VMOVDQU64  (SI)(R13*1), Z3

loaded:
	VPERMB     Z16, Z0, Z4
	VPERMB     Z17, Z1, Z5
	VPERMB     Z18, Z2, Z6
	VPERMB     Z19, Z3, Z7
	VPTERNLOGD $0x80, Z6, Z5, Z4
	CMPL       R14, $256
	JA         groups

tested:
	VPTESTMB Z7, Z4, K1
	KMOVQ    K1, AX
	MOVQ     AX, (R8)(R10*8)
	NOTE(AX)
	ADDQ     $64, SI
	SUBQ     $64, DX
	CMPQ     R10, R9
	JAE      done
	CMPQ     DX, $72
	JGE      block

last:
	XORL      CX, CX
	MOVQ      $-1, R15
	PART(CX, Z0)
	CMPQ      DX, $64
	JG        parts
	VMOVDQU64 shuffle_shifts(DI), Z1     // the text is all in Z0; bytes that wrap around only mark more
	VMOVDQU64 shuffle_shifts+64(DI), Z2
	VMOVDQU64 shuffle_shifts+128(DI), Z3
	VPERMB    Z0, Z1, Z1
	VPERMB    Z0, Z2, Z2
	VPERMB    Z0, Z3, Z3
	JMP       loaded

parts:
	PART(BX, Z1)
	PART(R12, Z2)
	PART(R13, Z3)
	JMP loaded

groups:
	VPANDD Z7, Z4, Z4
	MOVL   $256, CX

group:
	VPERMB     shuffle_lowSix(DI)(CX*1), Z0, Z8
	VPERMB     shuffle_lowSix+64(DI)(CX*1), Z1, Z5
	VPERMB     shuffle_lowSix+128(DI)(CX*1), Z2, Z6
	VPERMB     shuffle_lowSix+192(DI)(CX*1), Z3, Z7
	VPTERNLOGD $0x80, Z6, Z5, Z8
	VPTERNLOGD $0xF8, Z7, Z8, Z4      // Z4 | Z8 & Z7
	ADDL       $256, CX
	CMPL       CX, R14
	JB         group
	VMOVDQA64  Z4, Z7
	JMP        tested

done:
	RETURN

// PROBE sets Z1 to the cells of sixteen probes, and moves on in the text. It skips the
// loads once too little is left for a gram.
#define PROBE(whole, loaded, over) \
	VMOVDQA64  Z22, Z1                \
	CMPQ       DX, $64                \
	JGE        whole                  \
	CMPQ       DX, $const_gramSize    \
	JL         over                   \
	MOVQ       $-1, AX                \
	BZHIQ      DX, AX, AX             \
	KMOVQ      AX, K1                 \
	VMOVDQU8.Z (SI), K1, Z2           \
	JMP        loaded                 \
whole:                                    \
	PREFETCHT0 4096(SI)               \
	VMOVDQU64  (SI), Z2               \
loaded:                                   \
	VPERMB     Z2, Z16, Z2            \
	VPORD      Z19, Z2, Z2            \
	VPMULLD    Z20, Z2, Z2            \
	VPSRLVD    Z21, Z2, Z2            \
	KXNORW     K0, K0, K1             \
	VPGATHERDD (R12)(Z2*4), K1, Z1    \
over:                                     \
	ADDQ       BX, SI                 \
	SUBQ       BX, DX

// func gramsAVX512(t *grams, marks []uint64, text []byte) (used uint64)
TEXT ·gramsAVX512(SB), NOSPLIT, $0-64
	ARGUMENTS(t+0(FP))
	VMOVDQU64    grams_pick(DI), Z16
	VMOVDQU64    grams_spread(DI), Z17
	VMOVDQU64    grams_buckets(DI), Z18
	VPBROADCASTD grams_blind(DI), Z19
	MOVL         $const_gramMultiplier, AX
	VPBROADCASTD AX, Z20
	VPBROADCASTD grams_shift(DI), Z21
	VPBROADCASTD grams_passes(DI), Z22
	MOVQ         grams_cells(DI), R12
	MOVQ         grams_stride(DI), BX
	LEAQ         -1(SI)(BX*1), SI
	SUBQ         BX, DX
	INCQ         DX
	SHLQ         $4, BX               // the starts that sixteen probes decide
	PROBE(firstWhole, firstLoaded, firstOver)

block:
	XORL CX, CX
	XORL R13, R13

part:
	VMOVDQA64 Z1, Z0
	PROBE(whole, loaded, over)

	// Each probe's first byte, with the second of the next, and so on.
	VALIGND    $1, Z0, Z1, Z3
	VALIGND    $2, Z0, Z1, Z4
	VALIGND    $3, Z0, Z1, Z5
	VPSRLD     $8, Z3, Z3
	VPSRLD     $16, Z4, Z4
	VPSRLD     $24, Z5, Z5
	VPTERNLOGD $0x80, Z4, Z3, Z0
	VPANDD     Z5, Z0, Z0
	VPERMB     Z0, Z17, Z0
	VPTESTMB   Z18, Z0, K2
	KMOVQ      K2, AX
	SHLXQ      CX, AX, AX
	ORQ        AX, R13
	ADDL       BX, CX
	CMPL       CX, $64
	JB         part

	ORQ  R13, (R8)(R10*8)
	NOTE(R13)
	CMPQ R10, R9
	JB   block
	RETURN

//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "marks_amd64.h"

// NIBBLES splits 32 bytes of the text.
#define NIBBLES(address, low, high) \
	VMOVDQU address, low   \
	VPSRLW  $4, low, high  \
	VPAND   Y15, low, low  \
	VPAND   Y15, high, high

// ALLOWED leaves in Y9 the buckets of the group at CX that allow the bytes at a place.
#define ALLOWED(place, low, high) \
	VBROADCASTI128 (shuffle_nibbles+32*place)(DI)(CX*1), Y9     \
	VBROADCASTI128 (shuffle_nibbles+32*place+16)(DI)(CX*1), Y10 \
	VPSHUFB        low, Y9, Y9                                  \
	VPSHUFB        high, Y10, Y10                               \
	VPAND          Y10, Y9, Y9

// HALF sets out to a bit for each of 32 starts that is not marked.
#define HALF(at, group, out) \
	NIBBLES(at(SI), Y0, Y1)        \
	NIBBLES(at(SI)(BX*1), Y2, Y3)  \
	NIBBLES(at(SI)(R12*1), Y4, Y5) \
	NIBBLES(at(SI)(R13*1), Y6, Y7) \
	VPXOR     Y8, Y8, Y8           \
	XORL      CX, CX               \
group:                                 \
	ALLOWED(0, Y0, Y1)             \
	VMOVDQA   Y9, Y11              \
	ALLOWED(1, Y2, Y3)             \
	VPAND     Y9, Y11, Y11         \
	ALLOWED(2, Y4, Y5)             \
	VPAND     Y9, Y11, Y11         \
	ALLOWED(3, Y6, Y7)             \
	VPAND     Y9, Y11, Y11         \
	VPOR      Y11, Y8, Y8          \
	ADDL      $128, CX             \
	CMPL      CX, R14              \
	JB        group                \
	VPCMPEQB  Y14, Y8, Y8          \
	VPMOVMSKB Y8, out

// func shuffleAVX2(s *shuffle, marks []uint64, text []byte) (used uint64)
TEXT ·shuffleAVX2(SB), NOSPLIT, $0-64
	ARGUMENTS(s+0(FP))
	MOVQ         shuffle_offsets+8(DI), BX
	MOVQ         shuffle_offsets+16(DI), R12
	MOVQ         shuffle_offsets+24(DI), R13
	MOVQ         shuffle_groups(DI), R14
	SHLQ         $7, R14
	MOVL         $15, AX
	VMOVD        AX, X15
	VPBROADCASTB X15, Y15
	VPXOR        Y14, Y14, Y14
	CMPQ         DX, $32
	JG           block
	HALF(0, only, AX)
	NOTL         AX
	JMP          marked

block:
	PREFETCHT0 4096(SI)
	HALF(0, first, AX)
	HALF(32, second, DX)
	SHLQ $32, DX
	ORQ  DX, AX
	NOTQ AX

marked:
	MOVQ AX, (R8)(R10*8)
	NOTE(AX)
	ADDQ $64, SI
	CMPQ R10, R9
	JB   block
	RETURN

// PROBE sets Y1 to the cells of eight probes, and moves on in the text.
#define PROBE \
	VMOVDQU     (SI), X2                \
	VINSERTI128 $1, (SI)(R14*1), Y2, Y2 \
	VPSHUFB     Y8, Y2, Y2              \
	VPOR        Y11, Y2, Y2             \
	VPMULLD     Y12, Y2, Y2             \
	VPSRLVD     Y13, Y2, Y2             \
	VPCMPEQD    Y3, Y3, Y3              \
	VPXOR       Y1, Y1, Y1              \
	VPGATHERDD  Y3, (R12)(Y2*4), Y1     \
	LEAQ        (SI)(R14*2), SI

// func gramsAVX2(t *grams, marks []uint64, text []byte) (used uint64)
TEXT ·gramsAVX2(SB), NOSPLIT, $0-64
	ARGUMENTS(t+0(FP))
	VBROADCASTI128 grams_pick(DI), Y8
	VBROADCASTI128 grams_spread(DI), Y9
	VBROADCASTI128 grams_buckets(DI), Y10
	VPBROADCASTD   grams_blind(DI), Y11
	MOVL           $const_gramMultiplier, AX
	VMOVD          AX, X12
	VPBROADCASTD   X12, Y12
	VPBROADCASTD   grams_shift(DI), Y13
	VPXOR          Y14, Y14, Y14
	MOVQ           grams_cells(DI), R12
	MOVQ           grams_stride(DI), R14
	LEAQ           -1(SI)(R14*1), SI
	SHLQ           $2, R14            // the starts that half a vector decides
	PROBE

block:
	PREFETCHT0 4096(SI)
	XORL       CX, CX
	XORL       R13, R13
	MOVL       $64, DI
	CMPQ       DX, DI
	CMOVQLT    DX, DI             // the starts of this block that lie in the text
	SUBQ       $64, DX

part:
	VMOVDQA Y1, Y0
	PROBE

	// Each probe's first byte, with the second of the next, and so on.
	VPERM2I128 $0x21, Y1, Y0, Y2
	VPALIGNR   $5, Y0, Y2, Y3
	VPALIGNR   $10, Y0, Y2, Y4
	VPALIGNR   $15, Y0, Y2, Y5
	VPAND      Y3, Y0, Y0
	VPAND      Y5, Y4, Y4
	VPAND      Y4, Y0, Y0
	VPSHUFB    Y9, Y0, Y0
	VPAND      Y10, Y0, Y0
	VPCMPEQB   Y14, Y0, Y0
	VPMOVMSKB  Y0, AX
	NOTL       AX
	BZHIL      R14, AX, BX
	SHRL       $16, AX
	BZHIL      R14, AX, AX
	SHLXL      R14, AX, AX
	ORL        BX, AX
	SHLXQ      CX, AX, AX
	ORQ        AX, R13
	LEAL       (CX)(R14*2), CX
	CMPQ       CX, DI
	JL         part

	ORQ  R13, (R8)(R10*8)
	NOTE(R13)
	CMPQ R10, R9
	JB   block
	RETURN
